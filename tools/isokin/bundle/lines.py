"""Where each line of a linked file came from.

The table goes to the board too, where storage/crash.py reads it. Each row says that from a line of
a file onward, the lines are those of a module from one of its lines onward.
"""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from isokin.bundle.tree import Definition


class Row(NamedTuple):
    file: str
    line: int
    module: str
    source_line: int


def text_of(file: str, head: list[str], definitions: list[Definition], rows: list[Row]) -> str:
    """The source of a linked file. Its rows are added to `rows`."""
    lines = list(head)
    for each in definitions:
        shift = None
        for text, source_line in _lines(each.statements):
            if shift is not None and source_line:
                lines += [""] * (source_line + shift - len(lines) - 1)
            lines.append(text)
            if source_line and shift != len(lines) - source_line:
                shift = len(lines) - source_line
                rows.append(Row(file, len(lines), each.module, source_line))
    return "\n".join(lines) + "\n"


def _lines(statements: list[ast.stmt]) -> Iterator[tuple[str, int]]:
    """Each line of text, with the source's line if a statement begins there; else with 0."""
    tree = ast.Module(statements, [])
    text = ast.unparse(tree)
    lines = [(line, 0) for line in text.split("\n")]
    for written, source in zip(_statements(ast.parse(text)), _statements(tree), strict=True):
        line = _without_tuple(written) or lines[written.lineno - 1][0]
        lines[written.lineno - 1] = line, source.lineno
    return ((line, source_line) for line, source_line in lines if line)


def _without_tuple(statement: ast.stmt) -> str | None:
    """`a, b = c, d` takes no heap, but only as long as it has no brackets."""
    match statement:
        case ast.Assign([ast.Tuple([_, _, *_] as names)], ast.Tuple([_, _, *_] as values)):
            sides = (", ".join(map(ast.unparse, side)) for side in (names, values))
            return " " * statement.col_offset + " = ".join(sides)
    return None


def _statements(tree: ast.AST) -> Iterator[ast.stmt]:
    return (node for node in ast.walk(tree) if isinstance(node, ast.stmt))


def dump(rows: Iterable[Row]) -> bytes:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def origin(table: bytes, file: str, line: int) -> tuple[str, int]:
    """The module and line that a traceback's file and line stand for."""
    found = file, line
    for row in table.decode().splitlines():
        name, first, module, source_line = row.split()
        if name == file and int(first) <= line:
            found = module, int(source_line) + line - int(first)
    return found
