"""Named values and the formulas between them.

A formula is written once, in a spreadsheet's syntax with `{key}` for each value. The page prints
it in symbols and in numbers, and the workbook puts cells in. The value beside it always comes from
isocalc, so a spreadsheet's own recalculation is a check on both.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from isokin.office.quantities import format_number

_KEY = re.compile(r"\{([^{}]+)\}")
_PRINTED = {
    "SQRT": "√",
    "PI()": "π",
    "AVERAGE": "mean",
    "SUM": "Σ",
    "MAX": "max",
    "MIN": "min",
    "^2": "²",
    "*": " × ",
    "/": " / ",
    "+": " + ",
    "-": " − ",
    ",": ", ",
}
_OPERATORS = re.compile("|".join(map(re.escape, _PRINTED)))
_MOST_LISTED = 4


@dataclass(frozen=True)
class Term:
    """One value, or a column with one for each point. `label` is a key of the language files."""

    key: str
    label: str
    symbol: str
    unit: str
    values: Sequence[float | None]
    is_column: bool = False
    formula: str | None = None
    source: str = "calculated"
    clause: str = ""
    subject: str = ""  # the pollutant that it is of

    @property
    def value(self) -> float:
        return self.values[0] or 0.0


def keys_in(formula: str) -> list[str]:
    return _KEY.findall(formula)


def fill(formula: str, text_of: Callable[[str], str]) -> str:
    return _KEY.sub(lambda found: text_of(found[1]), formula)


def in_symbols(term: Term, terms: dict[str, Term]) -> str:
    return fill(_printed(term), lambda key: terms[key].symbol)


def in_numbers(term: Term, terms: dict[str, Term]) -> str:
    """A column's formula is worked for the first point."""

    def number(key: str) -> str:
        values = terms[key].values[:1] if term.is_column else terms[key].values
        texts = [format_number(value or 0.0, 6) for value in values]
        if len(texts) > _MOST_LISTED:
            texts[_MOST_LISTED - 1 : -1] = ["…"]
        text = ", ".join(texts).replace("-", "−")
        return f"({text})" if text[0] == "−" and len(texts) == 1 else text

    return fill(_printed(term), number)


def _printed(term: Term) -> str:
    parts = _KEY.split(re.sub(r"COS\(RADIANS\((.*?)\)\)", r"cos(\1)", term.formula or ""))
    parts[::2] = [_OPERATORS.sub(lambda found: _PRINTED[found[0]], part) for part in parts[::2]]
    parts[1::2] = [f"{{{key}}}" for key in parts[1::2]]
    return "".join(parts)
