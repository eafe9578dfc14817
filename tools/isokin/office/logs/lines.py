"""From a file's bytes to the lines that the console wrote, and what is wrong with the others."""

import csv
import re
from binascii import crc32
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from isocalc import record
from isokin.errors import InputError
from isokin.office.logs import resaved
from isokin.office.text import decode

MAX_LOG_BYTES = 32 * 2**20
MAX_LINES = 400_000
# A failing card does not respect the ends of lines, so these are a person's doing.
TAMPERING = ("changed", "removed", "moved", "added")

_CHECK = re.compile(r"#([0-9a-fA-F]{8})")
_BEFORE_CHECK = re.compile(rb'([,;\t|]) ?"?#[0-9a-fA-F]{8}')
_HEAD = re.compile(r"[a-z_-]{1,30},(\d{1,7}),\d{1,9}(?:\.\d+)?(?:,[^\x00-\x1f\x7f]*)?", re.ASCII)
_NUMBERS = re.compile(r"reading[-\d.,]*", re.ASCII)
_LONGEST_LINE = 4000


class Fault(NamedTuple):
    """Lines by the console's numbering. `kind` is one of TAMPERING, "lost" or "stray"."""

    first: int
    last: int
    kind: str


@dataclass
class Lines:
    """`kept` are in the console's own form and order, without line ends."""

    kept: list[bytes]
    faults: list[Fault] = field(default_factory=list)
    first_rewritten: int | None = None  # by a program that kept its values
    unproven: set[bytes] = field(default_factory=set)  # kept, but failing their checksum


@dataclass
class _Row:
    number: int
    cells: list[str]
    columns: list[str]
    check: int
    check_above: int | None
    after_junk: bool
    body: bytes = b""
    proven: bool = False


def looks_like_log(head: bytes) -> bool:
    """Whether a file that starts with `head` is a log, even one whose first lines are gone."""
    head = head.replace(b"\0", b"").lower()
    if record.SETTINGS.encode() in head[:200]:
        return False
    return record.LOG.encode() in head or len(_BEFORE_CHECK.findall(head)) > 2


def read_lines(data: bytes, source: object) -> Lines:
    """All that can be saved of `data`. Raises InputError if that is nothing."""
    if max(data.count(b"\n"), data.count(b"\r") // 2) > MAX_LINES:
        raise InputError(source, None, f"has more than the limit of {MAX_LINES} lines")
    *whole, rest = data.split(b"\n")
    if whole and not rest and b"\r" not in data and _chained(whole):
        return Lines(whole)
    if not _BEFORE_CHECK.search(data):
        lines = _salvage(decode(data, source).encode(), source)
        lines.first_rewritten = 1
        return lines
    return _salvage(data, source)


def number_of(line: bytes) -> int:
    """The console's number of a line that was kept."""
    return int(line.split(b",", 2)[1])


def _chained(lines: list[bytes]) -> bool:
    """As `record.Chain.follow`, without splitting every line, and with its number checked."""
    check = 0
    for number, line in enumerate(lines, 1):
        check = crc32(line[:-10], check)
        if line[-10:] != b",#%08x" % check or not line.startswith(
            b",%d," % number, line.find(b",")
        ):
            return False
    return True


def _salvage(data: bytes, source: object) -> Lines:
    rows, junk_at_end = _rows(data)
    _prove(rows)
    lines = Lines([])
    chosen = _choose(rows, lines.faults)
    if not chosen:
        raise InputError(source, None, "has no line of an isokin log")
    _order(chosen, lines.faults)
    for row in sorted(chosen, key=lambda row: row.number):
        lines.kept.append(b"%s,#%08x" % (row.body, row.check))
        if not row.proven:
            lines.unproven.add(lines.kept[-1])
    if junk_at_end:
        after = max(row.number for row in chosen) + 1
        closed = [line.partition(b",")[0] for line in lines.kept[-2:]] == [b"end", b"seal"]
        lines.faults.append(Fault(after, after, "stray" if closed else "lost"))
    lines.faults = _merged(lines.faults)
    if not lines.faults:
        pairs = enumerate(zip(lines.kept, data.split(b"\n"), strict=False), 1)
        differing = (number for number, (kept, found) in pairs if kept != found)
        lines.first_rewritten = next(differing, len(lines.kept))
    return lines


def _rows(data: bytes) -> tuple[list[_Row], bool]:
    """The rows that end in a checksum and start like a line, and whether junk follows the last."""
    separators = Counter(_BEFORE_CHECK.findall(data[: 2**20]))
    separator = separators.most_common(1)[0][0].decode() if separators else ","
    columns = {
        "reading": [name for name, _ in record.READING_COLUMNS],
        "point": [name for name, _ in record.POINT_COLUMNS],
    }
    rows: list[_Row] = []
    junk, check_above = False, None
    for line in data.removeprefix(b"\xef\xbb\xbf").removesuffix(b"\x1a").splitlines():
        cells = _cells(line[-_LONGEST_LINE:].decode("latin-1"), separator)
        if not cells:
            continue
        found = _CHECK.fullmatch(cells.pop())
        check = int(found[1], 16) if found else None
        number = _line_number(cells)
        if check is None or number is None:
            junk = True
        else:
            kind = cells[0].lower()
            if kind.removesuffix("_columns") in columns and kind not in columns:
                columns[kind.removesuffix("_columns")] = [cell.lower() for cell in cells[3:]]
            rows.append(_Row(number, cells, columns.get(kind, []), check, check_above, junk))
            junk = False
        check_above = check
    return rows, junk


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    while cells and not cells[-1].strip(" \t"):
        cells.pop()
    return [cell.strip(" \t") for cell in cells]


def _line_number(cells: list[str]) -> int | None:
    heads = map(_HEAD.fullmatch, resaved.bodies(cells[:3], ())) if len(cells) > 2 else ()
    head = next(filter(None, heads), None)
    return (int(head[1]) or None) if head else None


def _prove(rows: list[_Row]) -> None:
    """Gives each row the body that meets its checksum, or else the likeliest one."""
    printed: dict[int, list[int]] = defaultdict(list, {0: [0]})
    for row in rows:
        printed[row.number].append(row.check)
    computed = 0  # differs from the check printed above only where that was itself changed
    for row in rows:
        starts = [*printed.get(row.number - 1, ())[:2], computed]
        starts += [] if row.check_above is None else [row.check_above]
        for text in resaved.bodies(row.cells, row.columns):
            body = text.encode()
            row.proven = any(crc32(body, start) == row.check for start in starts)
            if row.proven or not row.body:
                row.body = body
            if row.proven:
                break
        computed = row.check if row.proven else crc32(row.body, starts[0])


def _plausible(row: _Row) -> bool:
    text = row.body.decode()
    if row.cells[0].lower() == "reading":
        return bool(_NUMBERS.fullmatch(text)) and len(row.cells) == len(row.columns) + 3
    return bool(_HEAD.fullmatch(text))


def _choose(rows: list[_Row], faults: list[Fault]) -> list[_Row]:
    """One row for each line number, in the order of the file."""
    numbers = {row.number for row in rows} | {0}
    proven = {row.number for row in rows if row.proven}
    chosen: dict[int, _Row] = {}
    junk, previous = False, 0
    for row in rows:
        neighbours = row.number - 1 in numbers or row.number + 1 in numbers
        if not row.proven and not (neighbours and _plausible(row)):
            junk = True
        elif row.number in chosen or (not row.proven and row.number in proven):
            faults.append(Fault(previous + 1, previous + 1, "added"))
        else:
            row.after_junk |= junk
            chosen[row.number], junk, previous = row, False, row.number
            if not row.proven and row.number - 1 in numbers:
                faults.append(Fault(row.number, row.number, "changed"))
    if junk:
        faults.append(Fault(previous + 1, previous + 1, "lost"))
    return list(chosen.values())


def _order(rows: list[_Row], faults: list[Fault]) -> None:
    """Finds the lines that are out of place, and those that are gone."""
    for above, row in pairwise(rows):
        if row.number < above.number:
            faults.append(Fault(row.number, row.number, "moved"))
    previous = 0
    for row in sorted(rows, key=lambda row: row.number):
        if row.number > previous + 1:
            kind = "lost" if row.after_junk or not previous else "removed"
            faults.append(Fault(previous + 1, row.number - 1, kind))
        elif row.after_junk and previous:  # above the first line, it is a title
            faults.append(Fault(row.number, row.number, "stray"))
        previous = row.number


def _merged(faults: list[Fault]) -> list[Fault]:
    """In order, with neighbours of one kind joined."""
    merged: list[Fault] = []
    for fault in sorted(faults):
        if merged and merged[-1].kind == fault.kind and fault.first <= merged[-1].last + 1:
            merged[-1] = merged[-1]._replace(last=max(fault.last, merged[-1].last))
        else:
            merged.append(fault)
    return merged
