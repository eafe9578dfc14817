"""Which module-level values are worth writing out at each use. A name costs more than they do."""

import ast

Value = int | float | str | bytes

_LONGEST = 24
_ARITHMETIC = (ast.Constant, ast.BinOp, ast.UnaryOp, ast.Tuple, ast.operator, ast.unaryop, ast.Load)


def of(statement: ast.stmt) -> list[Value]:
    """The values that an assignment gives its names, or nothing unless all are such constants."""
    match statement:
        case ast.Assign([ast.Name()], value):
            values = [_evaluate(value)]
        case ast.Assign([ast.Tuple()], ast.Call(ast.Name("range"), bounds)):
            found = _evaluate(ast.Tuple(bounds, ast.Load()))
            values = list(range(*found)) if isinstance(found, tuple) else []
        case ast.Assign([ast.Tuple()], ast.Tuple(parts)):
            values = [_evaluate(part) for part in parts]
        case _:
            values = []
    short = [
        value
        for value in values
        if isinstance(value, int | float)
        or (isinstance(value, str | bytes) and len(value) <= _LONGEST)
    ]
    return short if len(short) == len(values) else []


def literal(value: Value) -> ast.expr:
    return ast.parse(repr(value), mode="eval").body


def _evaluate(expression: ast.expr) -> object:
    if all(isinstance(node, _ARITHMETIC) for node in ast.walk(expression)):
        return eval(ast.unparse(expression))
    return None
