"""Makes the firmware's source cheaper to hold in a board's heap, without changing what it does.

A stock MicroPython runs code from its heap, and keeps there for good every name that it has met and
does not have in flash. So, on the way to mpy-cross:

- imports made only for the type checker are dropped;
- private whole-number constants become `const()`, which the compiler folds away;
- names that the project defines are exchanged for ones that MicroPython has already.

Every line stays where it was, so a traceback's file and line number are those of the source.
"""

import ast
import io
import itertools
import re
import string
import tokenize
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

_BUILT_IN = (
    Path(__file__).with_name("built_in_names.txt").read_text("ascii").partition("\n")[2].split()
)
_PORT_MODULES = {"machine", "rp2", "esp32"}
_COMPILER_WORDS = {"const", "micropython", "native", "viper", "bytecode", "range", "super", "self"}


class _Module:
    """One file, and the names in it by the part that they play."""

    def __init__(self, text: str) -> None:
        self.tree = ast.parse(text)
        self.text = _fold(text, self.tree)
        self.words = set(re.findall(r"\w+", text))
        self.defined: set[str] = set()
        self.exposed: set[str] = set()  # reached from outside a function: attributes and globals
        self.fixed: set[str] = set()  # may be looked up by their spelling
        self.inherits = False
        for statement in self.tree.body:
            if not isinstance(statement, ast.FunctionDef | ast.ClassDef):
                self.exposed |= _names(statement)
        for node in _running_nodes(self.tree):
            self._note(node)
        # A port's own API, such as the words of a PIO program, is not all among the built-in names.
        if _PORT_MODULES & set(_tokens(self.text)):
            self.fixed |= {name for name in _tokens(self.text) if name[0] != "_"}

    def _note(self, node: ast.AST) -> None:
        match node:
            case ast.Constant(str() as text):
                self.fixed |= set(re.findall(r"\w+", text))
            case ast.keyword(str() as name):
                self.fixed.add(name)
            case ast.ClassDef(name, bases, _, body):
                self.defined.add(name)
                self.exposed.add(name)
                self.inherits |= bool(bases)
                # Plain data, such as a Run, is filled and read by names that are put together.
                for statement in body:
                    if isinstance(statement, ast.Assign | ast.AnnAssign):
                        self.fixed |= _names(statement)
            case ast.FunctionDef(name):
                self.defined.add(name)
                self.exposed.add(name)
            case ast.Attribute(_, name, context):
                self.exposed.add(name)
                if isinstance(context, ast.Store):
                    self.defined.add(name)
            case ast.alias(name):
                self.exposed.add(name)
            case ast.arg(name) | ast.Name(name, ast.Store()):
                self.defined.add(name)


def shrink(sources: Mapping[str, str], untouched: Iterable[str]) -> dict[str, str]:
    """The text of each source, by the same key. Names in `untouched` texts keep their spelling."""
    modules = {path: _Module(text) for path, text in sources.items()}
    outside = {word for text in (*untouched, *sources) for word in re.findall(r"\w+", text)}
    fixed = outside.union(_BUILT_IN, _COMPILER_WORDS, *(m.fixed for m in modules.values()))
    renamed = {
        name
        for module in modules.values()
        for name in module.defined - fixed
        if not name.startswith("__")
    }
    # A name means the same in every file if another file can reach it. That is so of a private
    # one only through inheritance. The others can all be drawn from one small set, file by file.
    shared = {
        name
        for module in modules.values()
        for name in module.exposed & renamed
        if name[0] != "_" or module.inherits or name not in module.defined
    }
    own = {path: sorted(m.defined & renamed - shared) for path, m in modules.items()}

    taken = {token for m in modules.values() for token in _tokens(m.text)}
    spare = _spare_names(taken | fixed - set(_BUILT_IN) | outside | _COMPILER_WORDS)
    reused = list(itertools.islice(spare, max(map(len, own.values()))))
    # MicroPython's own names run out, so the code that is always loaded has the first pick.
    ranked = sorted(modules, key=lambda path: ("/procedures/" in path, path))
    in_order = dict.fromkeys(n for path in ranked for n in sorted(modules[path].words & shared))
    everywhere = dict(zip(in_order, spare, strict=False))
    return {
        path: _rename(module.text, everywhere | dict(zip(own[path], reused, strict=False)))
        for path, module in modules.items()
    }


def _running_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Every node that is compiled: all but annotations and docstrings."""
    yield node
    for field, value in ast.iter_fields(node):
        if field not in ("annotation", "returns"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and not _is_docstring(child):
                    yield from _running_nodes(child)


def _is_docstring(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _names(node: ast.AST) -> set[str]:
    return {child.id for child in ast.walk(node) if isinstance(child, ast.Name)}


def _fold(text: str, tree: ast.Module) -> str:
    """Blank what only the type checker reads, and mark private integers as constants."""
    lines = text.split("\n")
    stores = [n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and type(n.ctx) is ast.Store]
    for statement in tree.body:
        first, last = statement.lineno - 1, statement.end_lineno or 0
        match statement:
            case ast.If(ast.Name("TYPE_CHECKING"), _, []) | ast.Assign([ast.Name("TYPE_CHECKING")]):
                lines[first:last] = [""] * (last - first)
            case ast.Assign([ast.Name(name)], ast.Constant(value)) if (
                type(value) is int and name[0] == "_" and stores.count(name) == 1
            ):
                lines[first] = f"{name} = const({value})"
    return "\n".join(lines)


def _tokens(text: str) -> Iterator[str]:
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return (token.string for token in tokens if token.type == tokenize.NAME)


def _spare_names(taken: set[str]) -> Iterator[str]:
    made_up = map("".join, itertools.product(string.ascii_uppercase, string.ascii_letters))
    return (name for name in dict.fromkeys([*_BUILT_IN, *made_up]) if name not in taken)


def _rename(text: str, new_names: Mapping[str, str]) -> str:
    lines = text.split("\n")
    constants = set(re.findall(r"^(_\w+) = const\(", text, re.MULTILINE))
    # A constant leaves no trace as long as its name begins with an underscore.
    changing = new_names.keys() - constants
    for token in reversed(list(tokenize.generate_tokens(io.StringIO(text).readline))):
        if token.type == tokenize.NAME and token.string in changing:
            row, start = token.start
            line = lines[row - 1]
            lines[row - 1] = line[:start] + new_names[token.string] + line[token.end[1] :]
    return "\n".join(lines)
