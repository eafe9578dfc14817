"""Rows of text cells from typed text, a CSV file or an XLSX workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from isokin.errors import InputError
from isokin.office.text import decode, plain, read_bytes

MAX_TABLE_BYTES = 5 * 2**20
MAX_ROWS = 5000
MAX_COLUMNS = 100
_MAX_UNPACKED_BYTES = 30 * 2**20
_MAX_WORKSHEETS = 30
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"

# The line or row number from 1, and its cells. Rows with nothing in them are dropped.
Row = tuple[int, list[str]]
# How much a row looks like the header: 0 for not at all.
HeaderScore = Callable[[list[str]], int]


def read_rows(path: Path, score: HeaderScore, words: Iterable[str] = ()) -> list[Row]:
    """The rows of the table in `path`, header first. The content tells CSV from XLSX."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(_OLD_OR_LOCKED_WORKBOOK):
        raise InputError(path, None, "is an XLS or password-protected workbook; save it as XLSX")
    if not data.startswith(b"PK\x03\x04"):
        return split_rows(decode(data, path, words), score, path)
    tables = {name: _from_header(rows, score) for name, rows in _worksheets(data, path).items()}
    found = [name for name, rows in tables.items() if rows]
    if len(found) > 1:
        raise InputError(path, None, f"has a table on several worksheets: {', '.join(found)}")
    return tables[found[0]] if found else []


def split_rows(text: str, score: HeaderScore, source: object) -> list[Row]:
    """The rows of `text`, header first, split at whichever separator gives the best header."""
    if text.count("\n") > MAX_ROWS:
        text = re.sub(r"\n[,;\t]+(?=\n)", "\n", text).rstrip()
        if text.count("\n") > MAX_ROWS:
            raise InputError(source, None, f"has more than the limit of {MAX_ROWS} rows")
    text = text.replace("，", ",").replace("；", ";")
    best: list[Row] = []
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = _from_header([(reader.line_num, cells) for cells in reader], score)
        except csv.Error as error:
            raise InputError(source, f"line {reader.line_num}", f"is not CSV: {error}") from error
        if rows and (not best or score(rows[0][1]) > score(best[0][1])):
            best = rows
    return best


def decimal_mark(rows: Iterable[Row]) -> str | None:
    """The decimal mark that the numbers in `rows` show beyond doubt, if they agree on one."""
    sure = re.compile(r"[-+<]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,}))")
    found = [sure.fullmatch(cell) for _, cells in rows for cell in cells]
    marks = {match[1] or match[2] for match in found if match}
    return marks.pop() if len(marks) == 1 else None


def _from_header(rows: list[Row], score: HeaderScore) -> list[Row]:
    """Drops the titles above the header, comments, empty rows and trailing empty cells."""
    kept = []
    for number, raw_cells in rows:
        cells = [plain(cell) for cell in raw_cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith("# "):
            kept.append((number, cells))
    scores = [score(cells) for _, cells in kept[:50]]
    return kept[scores.index(max(scores)) :] if any(scores) else []


def _worksheets(data: bytes, path: Path) -> dict[str, list[Row]]:
    import openpyxl  # slow to import, and most sheets have no workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise InputError(path, None, "unpacks to more than the limit of 30 MiB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if len(sheets) > _MAX_WORKSHEETS:
                raise InputError(path, None, f"has more than {_MAX_WORKSHEETS} worksheets")
            found = {}
            for sheet in sheets:
                sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
                found[sheet.title] = _filled(sheet.iter_rows(max_col=MAX_COLUMNS), path)
            return found
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in openpyxl in any number of ways
        raise InputError(path, None, f"is not a readable XLSX workbook: {error}") from error


def _filled(rows: Iterable[Iterable[Any]], path: Path) -> list[Row]:
    filled = []
    for number, row in enumerate(rows, 1):
        cells = ["" if cell.value is None else _shown(cell) for cell in row]
        if any(cells):
            if number > MAX_ROWS:
                raise InputError(path, None, f"has more than the limit of {MAX_ROWS} rows")
            filled.append((number, cells))
    return filled


def _shown(cell: Any) -> str:  # noqa: ANN401
    """A cell typed as 98% holds 0.98. A quoted or escaped sign in its format scales nothing."""
    signs = re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format or "")
    if type(cell.value) in (int, float) and "%" in signs:
        return f"{cell.value * 100:.12g} %"
    return str(cell.value)
