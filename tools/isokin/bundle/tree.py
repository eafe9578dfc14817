"""The syntax trees that the linker works on. Annotations and docstrings are gone from them."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from isokin.errors import Failure


class Symbol(NamedTuple):
    module: str
    name: str
    """Empty for a module as a whole."""


class Reference(ast.Name):
    """A use of a global."""

    symbol: Symbol


class Fetch(ast.Pass):
    """An import inside a function."""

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


def bound(body: list[ast.stmt]) -> list[str]:
    """The names that these statements bind in their own scope, imports aside."""
    names = []
    for node in in_scope(body):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.append(node.id)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler) and node.name:
            names.append(node.name)
    return list(dict.fromkeys(names))


def in_scope(nodes: list[ast.stmt] | list[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        yield node
        if isinstance(node, ast.comprehension):
            yield from in_scope([node.iter, *node.ifs])
        elif not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
            yield from in_scope(list(ast.iter_child_nodes(node)))


def parse(module: str, text: str) -> ast.Module:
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
