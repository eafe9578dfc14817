"""Exchanges the project's names for ones that MicroPython has in flash. It frees no other."""

import ast
import itertools
import string
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from isokin.bundle.tree import Definition, Reference

BUILT_IN = (
    Path(__file__).with_name("built_in_names.txt").read_text("ascii").partition("\n")[2].split()
)
_PORT_MODULES = {"machine", "rp2", "esp32"}
# What MicroPython calls on any object that has it.
_PROTOCOLS = {"ioctl", "readblocks", "writeblocks", "close", "send", "throw", "keys"}
_COMPILER_WORDS = {"const", "micropython", "native", "viper", "bytecode", "range", "super", "self"}


def spare(taken: Collection[str], first: Iterable[str] = ()) -> Iterator[str]:
    """Names that cost nothing, and then short ones."""
    made_up = map("".join, itertools.product(string.ascii_uppercase, string.ascii_letters))
    names = dict.fromkeys([*first, *BUILT_IN, *made_up])
    return (name for name in names if name not in taken and name not in _COMPILER_WORDS)


def variables(definitions: Iterable[Definition]) -> set[str]:
    """Every name that these use for anything but a global or an attribute."""
    found = set()
    for each in definitions:
        outermost = {*each.statements, *_methods(each)}
        for node in each.nodes:
            if isinstance(node, ast.Name) and not isinstance(node, Reference):
                found.add(node.id)
            elif isinstance(node, ast.arg):
                found.add(node.arg)
            elif isinstance(node, ast.alias):
                found.add(node.asname or node.name)
            elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler):
                found.add("" if node in outermost else node.name or "")
    return found


def members(definitions: Iterable[Definition]) -> set[str]:
    """The methods' names, which hide globals from the rest of their class's body."""
    return {method.name for each in definitions for method in _methods(each)}


def shorten(definitions: Sequence[Definition], words: set[str]) -> None:
    """Renames attributes and parameters. The earlier definitions have the first pick.

    `words` may be looked up by their spelling, and so keep it.
    """
    nodes = [node for each in definitions for node in each.nodes]
    keywords = {node.arg or "" for node in nodes if isinstance(node, ast.keyword)}
    _shorten_attributes(definitions, {*words, *keywords, *BUILT_IN})
    free = list(itertools.islice(spare(variables(definitions) | keywords), 64))
    for each in definitions:
        for function in [*each.statements, *_methods(each)]:
            if isinstance(function, ast.FunctionDef):
                _shorten_parameters(function, keywords, free)


def _shorten_attributes(definitions: Sequence[Definition], fixed: set[str]) -> None:
    used: dict[str, dict[str, None]] = {each.module: {} for each in definitions}
    defined: dict[str, set[str]] = {module: set() for module in used}
    inheriting = set()
    for each in definitions:
        attributes = [node for node in each.nodes if isinstance(node, ast.Attribute)]
        defined[each.module] |= {a.attr for a in attributes if isinstance(a.ctx, ast.Store)}
        defined[each.module] |= members([each])
        used[each.module] |= dict.fromkeys([a.attr for a in attributes] + sorted(members([each])))
        # A port's own API, such as the words of a PIO program, is not all among the built-in names.
        if _PORT_MODULES & {symbol.module for symbol in each.uses()}:
            fixed |= {a.attr for a in attributes if getattr(a.value, "id", "") != "self"}
        for node in _classes(each):
            inheriting |= {each.module} if node.bases else set()
            # Plain data, such as a Run, is filled and read by names that are put together.
            data = (part for part in node.body if not isinstance(part, ast.FunctionDef))
            fixed |= {n.id for part in data for n in ast.walk(part) if type(n) is ast.Name}
    ours = {name for names in defined.values() for name in names - fixed if name[:2] != "__"}
    # A private name is reached from another module only through inheritance. Those that are not
    # can all be drawn from one small set, module by module.
    shared = {
        name: None
        for module, names in used.items()
        for name in names
        if name in ours and (name[0] != "_" or module in inheriting or name not in defined[module])
    }
    own = {m: [n for n in names if n in ours and n not in shared] for m, names in used.items()}
    in_use = {name for names in used.values() for name in names}
    free = spare(in_use | variables(definitions) | fixed - set(BUILT_IN) | _PROTOCOLS)
    reused = list(itertools.islice(free, max(map(len, own.values()))))
    everywhere = dict(zip(shared, free, strict=False))
    for each in definitions:
        new = everywhere | dict(zip(own[each.module], reused, strict=False))
        for method in _methods(each):
            method.name = new.get(method.name, method.name)
        for node in each.nodes:
            if isinstance(node, ast.Attribute):
                node.attr = new.get(node.attr, node.attr)


def _shorten_parameters(function: ast.FunctionDef, keywords: set[str], free: list[str]) -> None:
    """Of a function's variables, only these have their names in the compiled file."""
    parameters = [node for node in ast.walk(function.args) if isinstance(node, ast.arg)]
    names = [node.arg for node in parameters if node.arg not in keywords | {"self"}]
    new = dict(zip(names, free, strict=False))
    for node in [*parameters, *(n for statement in function.body for n in ast.walk(statement))]:
        if isinstance(node, ast.arg):
            node.arg = new.get(node.arg, node.arg)
        elif type(node) is ast.Name:
            node.id = new.get(node.id, node.id)


def _classes(definition: Definition) -> Iterator[ast.ClassDef]:
    return (node for node in definition.statements if isinstance(node, ast.ClassDef))


def _methods(definition: Definition) -> Iterator[ast.FunctionDef]:
    parts = (part for node in _classes(definition) for part in node.body)
    return (part for part in parts if isinstance(part, ast.FunctionDef))
