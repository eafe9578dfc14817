"""Decides which file each definition goes into. What nothing can reach goes into none.

A unit is the content of one compiled file, and is known here by the name of a module:

- all that a resident module needs is one unit, however many modules it came from;
- what a function imports stays in the unit of its own module, to be loaded at that moment;
- anything else joins the one unit that needs it, or stays in its module's if several do.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence

from isokin.bundle.names import BUILT_IN
from isokin.bundle.program import Program
from isokin.bundle.tree import Definition, Symbol


class Placement:
    """`resident` has the modules of each unit that is never unloaded, in order of loading."""

    def __init__(self, program: Program, resident: Sequence[Sequence[str]]) -> None:
        self._program = program
        everything = [*dict.fromkeys(program.definitions.values()), *program.scripts]
        self.words = _words(everything)
        _drop_unused_methods(everything, self.words)
        self._uses = {each: self._defining(each.uses()) for each in everything}
        self.by_name = list(self._looked_up(everything))
        """What `__import__` and `getattr` may ask for by its spelling."""

        def needs(each: Definition) -> list[Definition]:
            return self._uses[each] + self._defining(each.loads())

        looked_up = self._defining(self.by_name)
        live = _reach([*program.scripts, *looked_up], needs)
        entries = [*looked_up, *(d for each in live for d in self._defining(each.loads()))]
        self.unit_of: dict[Definition, str] = {}
        for modules in resident:
            roots = [entry for entry in entries if entry.module in modules]
            reached = _reach(roots, self._uses.__getitem__, self.unit_of)
            self.unit_of |= dict.fromkeys(reached, modules[0])
        self.unit_of = {entry: entry.module for entry in entries} | self.unit_of
        self._place_the_rest()

    def units(self) -> dict[str, list[Definition]]:
        units = defaultdict(list)
        for each in dict.fromkeys(self._program.definitions.values()):
            if each in self.unit_of:
                units[self.unit_of[each]].append(each)
        return units

    def _defining(self, symbols: Iterable[Symbol]) -> list[Definition]:
        known = self._program.definitions
        return list(dict.fromkeys(known[symbol] for symbol in symbols if symbol in known))

    def _looked_up(self, everything: list[Definition]) -> Iterator[Symbol]:
        """For `__import__("package." + x)`: what the caller's module spells out both the module and
        the name of, and what any text gives as "module.name".
        """
        for module in dict.fromkeys(each.module for each in everything):
            own = [each for each in everything if each.module == module]
            words = _words(own)
            spelt = {word.replace("-", "_") for word in words}
            for package in {p for each in own for n in each.nodes if (p := package_of(n))}:
                for symbol in self._program.definitions:
                    parent, _, child = symbol.module.rpartition(".")
                    is_spelt = child in spelt and symbol.name in words
                    if parent == package and (is_spelt or f"{child}.{symbol.name}" in self.words):
                        yield symbol

    def _place_the_rest(self) -> None:
        while True:
            needed_by: dict[Definition, set[str]] = defaultdict(set)
            for placed, unit in self.unit_of.items():
                for each in _reach(self._uses[placed], self._uses.__getitem__, self.unit_of):
                    needed_by[each].add(unit)
            shared = {each for each, units in needed_by.items() if len(units) > 1}
            if not shared:
                self.unit_of |= {each: units.pop() for each, units in needed_by.items()}
                return
            # The outermost first, as what only they need can then join them.
            users = [*self.unit_of, *(each for each in needed_by if each not in shared)]
            self.unit_of |= {d: d.module for user in users for d in self._uses[user] if d in shared}


def package_of(node: ast.AST) -> str | None:
    """The package, if this is `__import__("package." + ...)`."""
    match node:
        case ast.Call(ast.Name("__import__"), [ast.BinOp(ast.Constant(str() as start)), *_]):
            return start.removesuffix(".")
    return None


def _reach(
    roots: Iterable[Definition],
    needs: Callable[[Definition], list[Definition]],
    barred: Container[Definition] = (),
) -> list[Definition]:
    found: dict[Definition, None] = {}
    unread = list(roots)
    while unread:
        each = unread.pop()
        if each not in found and each not in barred:
            found[each] = None
            unread += needs(each)
    return list(found)


def _words(definitions: list[Definition]) -> set[str]:
    nodes = (node for each in definitions for node in each.nodes)
    texts = (n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))
    text = " ".join(texts)
    return {word for shape in (r"\w+", r"[\w-]+", r"[\w.]+") for word in re.findall(shape, text)}


def _drop_unused_methods(everything: list[Definition], words: set[str]) -> None:
    """Such as those of lib/ that only the office calls."""
    nodes = [node for each in everything for node in each.nodes]
    named = {getattr(node, "attr", None) or getattr(node, "id", None) for node in nodes}
    named |= words | set(BUILT_IN)

    def is_used(part: ast.stmt) -> bool:
        return not isinstance(part, ast.FunctionDef) or part.name in named or part.name[:2] == "__"

    for each in everything:
        for node in each.statements:
            if isinstance(node, ast.ClassDef) and not all(map(is_used, node.body)):
                node.body = [*filter(is_used, node.body)] or [ast.copy_location(ast.Pass(), node)]
                each.set(each.statements)
