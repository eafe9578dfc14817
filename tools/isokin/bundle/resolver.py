"""Finds what each name in a module stands for, by Python's rules of scope."""

import ast
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from isokin.bundle import constants
from isokin.bundle.tree import Fetch, Reference, Symbol, bound, in_scope
from isokin.errors import Failure

if TYPE_CHECKING:
    from isokin.bundle.program import Program


@dataclass
class _Scope:
    names: set[str]
    is_class: bool = False
    modules: dict[str, tuple[str, Fetch]] = field(default_factory=dict)
    """The program's modules that a function imports, by their local names."""


class Resolver(ast.NodeTransformer):
    """Makes each global a `Reference` or a constant, and each inner import a `Fetch`."""

    def __init__(self, program: "Program", module: str) -> None:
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
        scope.names.update(bound(body))
        for node in in_scope(body):
            if isinstance(node, ast.Import | ast.ImportFrom):
                scope.names.update(self._program.imported(node))
        self._scopes.append(scope)
        body = [self.visit(statement) for statement in body]
        self._scopes.pop()
        return body
