"""Writes the board's modules out again as fewer, smaller ones. See docs/architecture.md."""

import ast
import builtins
import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from isokin.bundle import constants, names
from isokin.bundle.lines import Row, text_of
from isokin.bundle.placement import Placement, package_of
from isokin.bundle.program import Program
from isokin.bundle.tree import Definition, Fetch, Reference, Symbol
from isokin.errors import Failure

FOLDER = "app"

# Code refers to a file's first 128 names in one byte, and to the rest in two.
_CHEAP_NAMES = 128
_OFTEN = 5


@dataclass(frozen=True)
class Linked:
    units: dict[str, str]
    """The source of each file of FOLDER, by its module name."""
    scripts: dict[str, str]
    rows: list[Row]


def link(
    sources: Mapping[str, str], scripts: Mapping[str, str], resident: Sequence[Sequence[str]]
) -> Linked:
    """Takes texts by module name. Each group of `resident` modules becomes one file."""
    program = Program(sources, scripts)
    return _Linker(program, Placement(program, resident), resident).run()


class _Linker(ast.NodeTransformer):
    def __init__(
        self, program: Program, placement: Placement, resident: Sequence[Sequence[str]]
    ) -> None:
        self._program = program
        self._placement = placement
        self._core = resident[-1][0]
        first = [modules[0] for modules in resident]
        units = {symbol.module: [] for symbol in placement.by_name} | placement.units()
        self._units = dict(sorted(units.items(), key=lambda unit: (unit[0] not in first, unit[0])))
        self._resident = set(first)
        live = [each for unit in self._units.values() for each in unit]
        names.shorten([*live, *program.scripts], placement.words)
        self._files = self._name_files()
        self._globals = {unit: self._name_globals(unit) for unit in self._units}
        self._unit = ""
        self._short_lived: set[str] = set()

    def run(self) -> Linked:
        linked = Linked({}, {}, [])
        for unit, definitions in self._units.items():
            self._unit, file = unit, self._files[unit]
            head = [ast.unparse(statement) for statement in self._imports()]
            for each in definitions:
                for statement in each.statements:
                    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                        statement.name = self._global(Symbol(each.module, statement.name))
                each.set(_flat([self.visit(statement) for statement in each.statements]))
            if self._unit == self._core:
                head += _built_ins_as_globals(definitions, self._globals[self._unit].values())
            head.insert(0, _commonest_first(definitions, set(self._globals[self._unit].values())))
            linked.units[file] = text_of(file, head, definitions, linked.rows)
        self._unit = ""
        for script in self._program.scripts:
            script.set(_flat([self.visit(statement) for statement in script.statements]))
            head = [f"import sys; sys.path[:] = [{FOLDER!r}, '.frozen', '']"]
            file = script.module + ".py"
            linked.scripts[script.module] = text_of(file, head, [script], linked.rows)
        return linked

    def _name_files(self) -> dict[str, str]:
        files = {s.module: s.module.rpartition(".")[2] for s in self._placement.by_name}
        for name, count in Counter(files.values()).items():
            if count > 1:
                raise Failure(f"two modules that are imported by their names are both {name}")
        # No module of MicroPython's own has a capital in its name.
        free = sorted((name for name in names.BUILT_IN if name.isupper()), key=len)
        unnamed = [unit for unit in self._units if unit not in files]
        return files | dict(zip(unnamed, names.spare((), free), strict=False))

    def _name_globals(self, unit: str) -> dict[Symbol, str]:
        definitions = self._units[unit]
        spelt = {s: s.name for s in self._placement.by_name if s.module == unit}
        taken = names.variables(definitions) | set(spelt.values())
        own = [Symbol(each.module, name) for each in definitions for name in each.names]
        uses = Counter([*own, *(symbol for each in definitions for symbol in each.uses())])
        # A name that the file has already, as an attribute's, costs nothing more.
        at_hand = [name for name, _ in _name_counts(definitions).most_common() if name[:2] != "__"]
        free = names.spare(taken | names.members(definitions), at_hand)
        return {symbol: spelt.get(symbol) or next(free) for symbol, _ in uses.most_common()} | spelt

    def _global(self, symbol: Symbol) -> str:
        return self._globals[self._unit][symbol]

    def _home(self, symbol: Symbol) -> str | None:
        """None for what MicroPython itself has to be asked for."""
        if symbol in self._program.definitions:
            return self._placement.unit_of[self._program.definitions[symbol]]
        # Importing a built-in module searches the flash first, which takes long.
        is_lent = self._unit not in self._resident and symbol in self._globals[self._core]
        return self._core if is_lent else None

    def _imports(self) -> Iterator[ast.stmt]:
        wanted = self._globals[self._unit].items()
        yield from self._fetch({name: s for s, name in wanted if self._home(s) != self._unit})

    def _fetch(self, symbols: Mapping[str, Symbol]) -> Iterator[ast.stmt]:
        """Statements that bind each symbol to its name."""
        aliases: dict[str, list[ast.alias]] = {}
        for name, symbol in symbols.items():
            home = self._home(symbol)
            if symbol in self._program.constants:
                yield _assign(name, constants.literal(self._program.constants[symbol]))
            elif home == self._unit:
                yield _assign(name, ast.Name(self._global(symbol)))
            elif home:
                alias = ast.alias(self._globals[home][symbol], name)
                aliases.setdefault(self._files[home], []).append(alias)
            elif symbol.name:
                aliases.setdefault(symbol.module, []).append(ast.alias(symbol.name, name))
            else:
                yield ast.Import([ast.alias(symbol.module, name)])
        yield from (ast.ImportFrom(module, found, 0) for module, found in aliases.items())

    def visit_Reference(self, node: Reference) -> ast.AST:
        return ast.Name(self._global(node.symbol), node.ctx)

    def visit_Fetch(self, node: ast.AST) -> ast.AST | list[ast.stmt]:
        if not isinstance(node, Fetch):
            return node
        found = [ast.copy_location(statement, node) for statement in self._fetch(node.symbols)]
        return found or ast.copy_location(ast.Pass(), node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer, self._short_lived = self._short_lived, _short_lived(node)
        self.generic_visit(node)
        self._short_lived = outer
        return node

    def visit_With(self, node: ast.With) -> list[ast.stmt]:
        """A name that was imported inside would keep its file's code after `OnDemand` has ended."""
        done = [name for name in _fetched(node) if name in self._short_lived]
        self.generic_visit(node)
        return [node, *(_assign(name, ast.Constant(None)) for name in done)]

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if package_of(node) and isinstance(node.args[0], ast.BinOp):
            node.args = [node.args[0].right]
        return self.generic_visit(node)


def _assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name)], value, lineno=0)


def _fetched(node: ast.AST) -> list[str]:
    return [name for part in ast.walk(node) if isinstance(part, Fetch) for name in part.symbols]


def _short_lived(function: ast.FunctionDef) -> set[str]:
    """The imported names that are used only within the `with` blocks that import them."""
    names = set(_fetched(function))
    if not names:
        return names
    blocks = [(node, _fetched(node)) for node in ast.walk(function) if isinstance(node, ast.With)]
    within = {n for block, own in blocks for n in ast.walk(block) if getattr(n, "id", "") in own}
    return names - {n.id for n in ast.walk(function) if type(n) is ast.Name and n not in within}


def _flat(visited: list[ast.stmt | list[ast.stmt]]) -> list[ast.stmt]:
    return list(itertools.chain(*(v if isinstance(v, list) else [v] for v in visited)))


def _name_counts(definitions: list[Definition]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for each in definitions:
        for node in each.nodes:
            if isinstance(node, ast.Attribute):
                counts[node.attr] += 1
    return counts


def _built_ins_as_globals(definitions: list[Definition], globals_: Collection[str]) -> list[str]:
    """MicroPython turns to its built-ins only after a search of the globals, and these are many."""
    nodes = (node for each in definitions for node in each.nodes)
    called = Counter(getattr(node.func, "id", "") for node in nodes if isinstance(node, ast.Call))
    common = (name for name, count in called.items() if count >= _OFTEN and name not in globals_)
    return [f"{name} = {name}" for name in common if hasattr(builtins, name) and name != "super"]


def _commonest_first(definitions: list[Definition], globals_: set[str]) -> str:
    """A line that never runs. The compiler numbers names in the order in which it meets them."""
    counts = _name_counts(definitions)
    for node in (node for each in definitions for node in each.nodes):
        if isinstance(node, ast.arg):
            counts[node.arg] += 1
        elif isinstance(node, ast.Name) and (node.id in globals_ or hasattr(builtins, node.id)):
            counts[node.id] += 1
    common = [name for name, _ in counts.most_common(_CHEAP_NAMES - 1)]
    return "if 0: " + ".".join(common) if len(counts) > _CHEAP_NAMES // 2 else ""
