"""Undoes what a spreadsheet does to a log's line.

Each function offers guesses at what the console wrote. The line's checksum then picks the right
one, so even 1/2/2026 and the choice between Big5 and GBK are settled by proof.
"""

import contextlib
import re
from collections.abc import Iterator, Sequence

from isocalc import record
from isokin.office.quantities import parse_date
from isokin.office.text import plain

_ENCODINGS = ("utf-8", "cp950", "gb18030", "cp1252")
_DECIMALS = {"reading": dict(record.READING_COLUMNS), "point": dict(record.POINT_COLUMNS)}
_DIGITS = {"set": 6, "constant": 7, "fact": 12}
_DATE = re.compile(
    r"(?:民[國国])?(\d{1,4})[-/.年](\d{1,2})[-/.月](\d{1,4})日?"
    r"(?:[ T]+(\d{1,2}):(\d\d)(?::(\d\d))?)?",
    re.ASCII,
)


def bodies(cells: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
    """What a line may have been before its checksum, the likeliest first.

    `cells` are bytes read as Latin-1. `columns` name the values of a reading or a point.
    """
    for texts in _decodings(cells):
        # The console escapes commas in text, so any that is left is a decimal comma.
        fields = [text.replace(",", ".") for text in texts]
        kind = fields[0].lower()
        head = [kind, _fixed(fields[1], 0), _fixed(fields[2], 2)]
        for rest in _restorations(kind, fields[3:], columns):
            yield ",".join(head + rest)
        yield ",".join(fields)


def _decodings(cells: Sequence[str]) -> Iterator[Sequence[str]]:
    if all(cell.isascii() for cell in cells):
        yield cells
        return
    for encoding in _ENCODINGS:
        try:
            texts = [cell.encode("latin-1").decode(encoding) for cell in cells]
        except UnicodeError:
            continue
        yield texts
        yield [plain(text) for text in texts]


def _restorations(kind: str, fields: list[str], columns: Sequence[str]) -> Iterator[list[str]]:
    if kind in _DECIMALS and len(fields) == len(columns):
        decimals = _DECIMALS[kind]
        yield [
            _fixed(field, decimals[name]) if name in decimals else field
            for name, field in zip(columns, fields, strict=True)
        ]
        return
    if kind in _DIGITS and len(fields) > 1:
        for value in _values(fields[1], _DIGITS[kind]):
            yield [fields[0], value, *fields[2:]]
    yield fields
    yield [field.lower() for field in fields]


def _fixed(field: str, decimals: int) -> str:
    try:
        return record.number(float(field), decimals)
    except ValueError:
        return field


def _values(field: str, digits: int) -> Iterator[str]:
    yield field
    if found := _DATE.fullmatch(field):
        first, middle, last = map(int, found.group(1, 2, 3))
        for year, month, day in (
            (first, middle, last),
            (last, first, middle),
            (last, middle, first),
        ):
            year += 2000 if year < 100 else 1911 if year < 1000 else 0
            date = f"{year:04d}-{month:02d}-{day:02d}"
            yield date
            if found[4]:
                seconds = [int(found[6])] if found[6] else range(60)
                yield from (f"{date}T{int(found[4]):02d}:{found[5]}:{s:02d}" for s in seconds)
        return
    with contextlib.suppress(ValueError):
        yield parse_date(field).isoformat()
    with contextlib.suppress(ValueError):
        yield f"{float(field):.{digits}g}"
