"""The headings of a table as people write them, with the unit beside the name or under it."""

import re

from isokin.office.tables import Row

EMPTY = {"", "-", "--", "—", "n/a", "na"}
_SUMMARIES = {
    *("mean", "average", "avg", "total", "sum"),
    *("平均", "平均值", "合計", "合计", "總計", "总计"),
}
_HEADING = re.compile(r"(.*?)(?:[(\[](.*)[)\]])?", re.DOTALL)


def squeeze(name: str) -> str:
    """A name without what varies between typists."""
    return re.sub(r"[\s_.:\-]", "", name.lower())


def split(cell: str) -> tuple[str, str]:
    """A heading's squeezed name and its unit, from "dp (Pa)", "dp [Pa]" or "dp/Pa"."""
    found = _HEADING.fullmatch(cell[:200].strip())
    name, unit = (found[1], found[2]) if found else (cell, None)
    if unit is None and "/" in name:
        name, _, unit = name.partition("/")
    return squeeze(name), (unit or "").strip()


def is_summary(cells: list[str]) -> bool:
    """Whether a row is a total or a mean of the others."""
    return next(filter(None, cells)).lower().rstrip(":") in _SUMMARIES


def units_below(header: list[str], row: Row) -> list[str]:
    """A row of units, as one for each heading."""
    return ([cell.strip("()[]") for cell in row[1]] + [""] * len(header))[: len(header)]
