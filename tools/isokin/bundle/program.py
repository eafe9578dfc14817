"""Reads the board's modules as one program: what each defines, and what each definition needs.

In the trees that come out, a global is a `Reference`, an import inside a function is a `Fetch`, and
short constants stand in place of their names. Annotations and docstrings are gone.
"""

import ast
import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from isokin.bundle import constants
from isokin.errors import Failure


class Symbol(NamedTuple):
    module: str
    name: str
    """Empty for a module as a whole."""


class Reference(ast.Name):
    symbol: Symbol


class Fetch(ast.Pass):
    symbols: dict[str, Symbol]
    """By the local name that each gets."""


@dataclass(eq=False)
class Definition:
    module: str
    names: list[str]
    statements: list[ast.stmt] = field(default_factory=list)
    nodes: list[ast.AST] = field(default_factory=list)

    def set(self, statements: list[ast.stmt]) -> None:
        self.statements = statements
        self.nodes = [node for statement in statements for node in ast.walk(statement)]

    def uses(self) -> list[Symbol]:
        return [node.symbol for node in self.nodes if isinstance(node, Reference)]

    def loads(self) -> list[Symbol]:
        loads = (node for node in self.nodes if isinstance(node, Fetch))
        return [symbol for load in loads for symbol in load.symbols.values()]


class Program:
    """`sources` and `scripts` are by module name. A script's statements all stay, in order."""

    def __init__(self, sources: Mapping[str, str], scripts: Mapping[str, str]) -> None:
        self.modules = set(sources)
        self.definitions: dict[Symbol, Definition] = {}
        """Each comes after those that it needs in order to be made."""
        self.globals: dict[str, dict[str, Symbol]] = {}
        self.constants: dict[Symbol, constants.Value] = {}
        self._trees = {name: _parse(name, text) for name, text in sources.items()}
        for module in sorted(sources):
            self._read(module)
        for definition in dict.fromkeys(self.definitions.values()):
            resolver = _Resolver(self, definition.module)
            definition.set([resolver.visit(node) for node in definition.statements])
        self.scripts: list[Definition] = []
        for name, text in scripts.items():
            self.globals[name] = {}
            script = _Resolver(self, name).visit(_parse(name, text))
            self.scripts.append(Definition(name, []))
            self.scripts[-1].set(script.body)

    def imported(self, statement: ast.Import | ast.ImportFrom) -> dict[str, Symbol]:
        """What a statement binds. A module that is not the program's is MicroPython's."""
        if isinstance(statement, ast.Import):
            return {a.asname or a.name: Symbol(a.name, "") for a in statement.names}
        module = statement.module or ""
        return {a.asname or a.name: self.member(module, a.name) for a in statement.names}

    def member(self, module: str, name: str) -> Symbol:
        if f"{module}.{name}" in self.modules:
            return Symbol(f"{module}.{name}", "")
        if module not in self.modules:
            return Symbol(module, name)
        self._read(module)
        if name not in self.globals[module]:
            raise Failure(f"{module} has no {name}")
        return self.globals[module][name]

    def is_module(self, symbol: Symbol) -> bool:
        return not symbol.name and symbol.module in self.modules

    def _constants(self, module: str, statement: ast.stmt) -> list[constants.Value]:
        if not isinstance(statement, ast.Assign):
            return []
        return constants.of(_Resolver(self, module).visit(copy.deepcopy(statement)))

    def _read(self, module: str) -> None:
        if module in self.globals:
            return
        known = self.globals[module] = {}
        last = None
        for statement in self._trees[module].body:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                known |= self.imported(statement)
                for symbol in filter(self.is_module, list(known.values())):
                    self._read(symbol.module)
            elif names := _defined(statement):
                known |= {name: Symbol(module, name) for name in names}
                if found := self._constants(module, statement):
                    self.constants |= {
                        Symbol(module, n): v for n, v in zip(names, found, strict=True)
                    }
                else:
                    last = Definition(module, names, [statement])
                    self.definitions |= {Symbol(module, name): last for name in names}
            elif last and any(getattr(n, "id", "") in last.names for n in ast.walk(statement)):
                last.statements.append(statement)
                for name in _bound([statement]):
                    known[name] = Symbol(module, name)
                    self.definitions[known[name]] = last
                    last.names.append(name)
            else:
                raise Failure(
                    f"{module}, line {statement.lineno}: a statement at the top of a module must"
                    " define something, or complete the definition before it"
                )


def _defined(statement: ast.stmt) -> list[str]:
    is_definition = isinstance(statement, ast.FunctionDef | ast.ClassDef | ast.Assign)
    return _bound([statement]) if is_definition else []


def _bound(body: list[ast.stmt]) -> list[str]:
    """The names that these statements bind in their own scope, imports aside."""
    names = []
    for node in _in_scope(body):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.append(node.id)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler) and node.name:
            names.append(node.name)
    return list(dict.fromkeys(names))


def _in_scope(nodes: list[ast.stmt] | list[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        yield node
        if isinstance(node, ast.comprehension):
            yield from _in_scope([node.iter, *node.ifs])
        elif not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
            yield from _in_scope(list(ast.iter_child_nodes(node)))


def _parse(module: str, text: str) -> ast.Module:
    try:
        return _Running().visit(ast.parse(text))
    except SyntaxError as error:
        raise Failure(f"{module}, line {error.lineno}: {error.msg}") from None


class _Running(ast.NodeTransformer):
    """Drops what is there only for readers and the type checker."""

    def visit(self, node: ast.AST) -> ast.Module:
        match node:
            case (
                ast.Expr(ast.Constant())
                | ast.AnnAssign(value=None)
                | ast.If(ast.Name("TYPE_CHECKING"), _, [])
                | ast.Assign([ast.Name("TYPE_CHECKING")])
                | ast.ImportFrom("micropython", [ast.alias("const")])
            ):
                return None  # pyright: ignore[reportReturnType]
            case ast.AnnAssign(target, _, ast.expr() as value):
                node = ast.copy_location(ast.Assign([target], value), node)
            case ast.Call(ast.Name("const"), [value]):
                node = value
            case ast.arg():
                node.annotation = None
            case ast.FunctionDef():
                node.returns = None
        self.generic_visit(node)
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.body:
            node.body = [ast.copy_location(ast.Pass(), node)]
        return node  # pyright: ignore[reportReturnType]


@dataclass
class _Scope:
    names: set[str]
    is_class: bool = False
    modules: dict[str, tuple[str, Fetch]] = field(default_factory=dict)
    """The program's modules that a function imports, by their local names."""


class _Resolver(ast.NodeTransformer):
    def __init__(self, program: Program, module: str) -> None:
        self._program = program
        self._module = module
        self._scopes: list[_Scope] = []

    def visit_Module(self, node: ast.Module) -> ast.AST:
        node.body = self._body(node.body, _Scope(set()))
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        node.bases = [self.visit(base) for base in node.bases]
        node.body = self._body(node.body, _Scope(set(), is_class=True))
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.decorator_list = [self.visit(decorator) for decorator in node.decorator_list]
        node.body = self._body(node.body, self._parameters(node.args))
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self._scopes.append(self._parameters(node.args))
        node.body = self.visit(node.body)
        self._scopes.pop()
        return node

    def visit_GeneratorExp(self, node: ast.GeneratorExp) -> ast.AST:
        first = node.generators[0]
        outside, first.iter = self.visit(first.iter), ast.Constant(None)
        targets = (n for each in node.generators for n in ast.walk(each.target))
        self._scopes.append(_Scope({n.id for n in targets if isinstance(n, ast.Name)}))
        self.generic_visit(node)
        self._scopes.pop()
        first.iter = outside
        return node

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp  # pyright: ignore

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> ast.AST:
        program, scope = self._program, self._scopes[-1]
        imported = program.imported(node)
        if all(symbol.module not in program.modules for symbol in imported.values()):
            return node
        load = ast.copy_location(Fetch(), node)
        load.symbols = {name: s for name, s in imported.items() if not program.is_module(s)}
        for name in imported.keys() - load.symbols.keys():
            scope.modules[name] = imported[name].module, load
        return load

    visit_ImportFrom = visit_Import  # pyright: ignore

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        match node.value:
            case ast.Call(ast.Name("__import__"), [ast.Constant(str() as module)]):
                load = ast.copy_location(Fetch(), node)
                ours = (s for s in self._program.definitions if s.module == module)
                load.symbols = {f"_{s.name}": s for s in ours if s.name[0] != "_"}
                return load
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        program, known = self._program, self._program.globals[self._module]
        if isinstance(node.value, ast.Name) and isinstance(node.ctx, ast.Load):
            name, scope = node.value.id, self._scope_of(node.value.id)
            if scope and name in scope.modules:
                local, (module, load) = f"{name}__{node.attr}", scope.modules[name]
                load.symbols[local] = program.member(module, node.attr)
                return ast.Name(local, node.ctx)
            if not scope and name in known and program.is_module(known[name]):
                return self._global(program.member(known[name].module, node.attr), node)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        scope, symbol = self._scope_of(node.id), self._program.globals[self._module].get(node.id)
        if scope and node.id in scope.modules:
            raise self._not_a_value(node)
        return node if scope or not symbol else self._global(symbol, node)

    def _global(self, symbol: Symbol, node: ast.Name | ast.Attribute) -> ast.AST:
        if self._program.is_module(symbol):
            raise self._not_a_value(node)
        if symbol in self._program.constants and isinstance(node.ctx, ast.Load):
            return constants.literal(self._program.constants[symbol])
        found = Reference(symbol.name, node.ctx)
        found.symbol = symbol
        return found

    def _not_a_value(self, node: ast.expr) -> Failure:
        return Failure(
            f"{self._module}, line {node.lineno}: `{ast.unparse(node)}` is a module, which is no"
            " value once modules are linked. Name one of its members."
        )

    def _scope_of(self, name: str) -> _Scope | None:
        visible = [s for s in self._scopes if not s.is_class or s is self._scopes[-1]]
        return next((scope for scope in reversed(visible) if name in scope.names), None)

    def _parameters(self, arguments: ast.arguments) -> _Scope:
        self.generic_visit(arguments)
        every = (*arguments.args, *arguments.kwonlyargs, arguments.vararg, arguments.kwarg)
        return _Scope({argument.arg for argument in every if argument})

    def _body(self, body: list[ast.stmt], scope: _Scope) -> list[ast.stmt]:
        scope.names.update(_bound(body))
        for node in _in_scope(body):
            if isinstance(node, ast.Import | ast.ImportFrom):
                scope.names.update(self._program.imported(node))
        self._scopes.append(scope)
        body = [self.visit(statement) for statement in body]
        self._scopes.pop()
        return body
