"""Reads TOML tables against a list of fields, refusing what is unknown or impossible by name.

A field is declared by its SI name (`nozzle_m`); its key in the file drops the unit (`nozzle`).
"""

import difflib
import tomllib
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from isocalc import limits, settings
from isokin.errors import InputError
from isokin.office import quantities
from isokin.office.text import plain, read_text

MAX_TOML_BYTES = 2**20
_MOST_ITEMS = 1000
# What a word processor or a Chinese keyboard puts for TOML's own marks.
_TYPED_MARKS = str.maketrans("\u00a0\u3000“”＂＝［］｛｝＃", '  """=[]{}#')


class Field:
    """One key of a table."""

    def __init__(self, name: str, key: str | None = None, required: bool = False) -> None:
        self.name = name
        self.key = key or name
        self.required = required

    def parse(self, raw: object) -> Any:  # noqa: ANN401
        """The value of `raw`. Raises ValueError naming the cause. As it stands, takes anything."""
        return raw

    def read(self, raw: object, source: object, where: str) -> Any:  # noqa: ANN401
        """The same, but raises InputError naming the file and the field too."""
        try:
            return self.parse(raw)
        except ValueError as error:
            raise InputError(source, where, str(error)) from error


class Quantity(Field):
    """A number in any unit of `unit`'s dimension, from `low` to `high` of `unit`."""

    def __init__(
        self,
        name: str,
        unit: str,
        low: float,
        high: float,
        *,
        key: str | None = None,
        required: bool = False,
        whole: bool = False,
    ) -> None:
        scale = quantities.parse_unit(unit)
        super().__init__(name, key or name.removesuffix("_" + scale.dimension), required)
        self.unit = unit
        self.low, self.high = scale.to_si(low), scale.to_si(high)
        self.whole = whole

    def parse(self, raw: object) -> Any:  # noqa: ANN401
        return self.bounded(quantities.parse_quantity(raw, self.unit))

    def bounded(self, value: float) -> float:
        """An SI `value`, if it is possible."""
        if not limits.within(value, self.low, self.high):
            low, high, given = (
                quantities.format_quantity(x, self.unit, 6) for x in (self.low, self.high, value)
            )
            raise ValueError(f"must be from {low} to {high}, not {given}")
        if self.whole and value != int(value):
            raise ValueError("must be a whole number")
        # Anything so small is a zero, and would overflow whatever is divided by it.
        return int(value) if self.whole else value if abs(value) > 1e-30 else 0.0


class Text(Field):
    """One line of the user's own words."""

    def parse(self, raw: object) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int):
            raise ValueError("must be text in quotes")
        text = " ".join(str(raw).split())
        if not 0 < len(text) <= 200 or any(unicodedata.category(c) == "Cc" for c in text):
            raise ValueError("must be 1 to 200 characters, none of them a control code")
        return text


class Choice(Field):
    """One of `options`, in any letter case."""

    def __init__(self, name: str, options: Sequence[str], required: bool = False) -> None:
        super().__init__(name, required=required)
        self.options = options

    def parse(self, raw: object) -> str:
        for option in self.options:
            if isinstance(raw, str) and plain(raw).lower() == option.lower():
                return option
        given = quantities.shown(str(raw))
        raise ValueError(f"must be one of {', '.join(self.options)}, not {given}")


class Flag(Field):
    def parse(self, raw: object) -> bool:
        if not isinstance(raw, bool):
            raise ValueError("must be true or false, without quotes")
        return raw


class Day(Field):
    """A date, read as (year, month, day)."""

    def parse(self, raw: object) -> tuple[int, int, int]:
        date = quantities.parse_date(raw)
        if not 1970 <= date.year <= 2199:
            raise ValueError("must be in the years 1970 to 2199")
        return date.year, date.month, date.day


class Many(Field):
    """A list of `item`. A single one needs no brackets."""

    def __init__(self, item: Field, least: int = 1) -> None:
        super().__init__(item.name, item.key, item.required)
        self.item = item
        self.least = least

    def read(self, raw: object, source: object, where: str) -> list[Any]:
        items = raw if isinstance(raw, list) else [raw]
        if not self.least <= len(items) <= _MOST_ITEMS:
            raise InputError(source, where, f"needs {self.least} to {_MOST_ITEMS} values")
        if not isinstance(raw, list):
            return [self.item.read(raw, source, where)]
        return [self.item.read(x, source, f"{where}[{n}]") for n, x in enumerate(items, 1)]


class Table(Field):
    """A table of `fields`, handed to `build` by name. A bare value stands for the key `short`.

    `build` may raise ValueError about values that do not fit together.
    """

    def __init__(
        self,
        name: str,
        fields: Sequence[Field],
        build: Callable[..., Any] = dict,
        *,
        short: str | None = None,
        key: str | None = None,
        required: bool = False,
    ) -> None:
        super().__init__(name, key, required)
        self.fields = fields
        self.build = build
        self.short = short

    def read(self, raw: object, source: object, where: str) -> Any:  # noqa: ANN401
        if self.short and not isinstance(raw, dict):
            field = next(field for field in self.fields if field.key == self.short)
            values = {field.name: field.read(raw, source, where)}
        else:
            values = read_table(raw, self.fields, source, where)
        try:
            return self.build(**values)
        except ValueError as error:
            raise InputError(source, where, str(error)) from error


def setting(name: str, required: bool = False) -> Field:
    """The field for a value that the console knows too, with the console's bounds."""
    declared = settings.BY_NAME[name]
    if isinstance(declared, settings.Word):
        return Choice(name, declared.options, required) if declared.options else Text(name)
    scale = quantities.parse_unit(declared.unit)
    low, high = scale.from_si(declared.low), scale.from_si(declared.high)
    return Quantity(name, declared.unit, low, high, required=required, whole=declared.whole)


def read_table(
    raw: object, fields: Iterable[Field], source: object, where: str = ""
) -> dict[str, Any]:
    """The values that the table `raw` gives, in SI by field name. `where` is the table's name."""
    if not isinstance(raw, dict):
        raise InputError(source, where, "must be a table of keys and values")
    by_key = {field.key: field for field in fields}
    prefix = where + "." if where else ""
    values = {}
    for typed, given in raw.items():
        key = plain(typed).lower()
        place = prefix + (
            typed if typed.isprintable() and len(typed) < 60 else quantities.shown(typed)
        )
        if key not in by_key:
            raise InputError(source, place, "is not a known key" + _advice(key, by_key))
        if by_key[key].name in values:
            raise InputError(source, place, "is given twice")
        values[by_key[key].name] = by_key[key].read(given, source, place)
    for field in by_key.values():
        if field.required and field.name not in values:
            raise InputError(source, prefix + field.key, "is missing")
    return values


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    known = list(known)
    near = difflib.get_close_matches(word[:60], known, 1)
    return f"; did you mean {near[0]}?" if near else f"; known are {', '.join(known)}"


def load_toml(path: Path) -> dict[str, Any]:
    """The TOML document in `path`. Raises InputError naming the line and the cause."""
    text = read_text(path, MAX_TOML_BYTES)
    try:
        return _parse_toml(text)
    except RecursionError:
        raise InputError(path, None, "is nested too deeply") from None
    except ValueError as error:
        hint = '; a quantity goes in quotes, as in nozzle = "6.35 mm"'
        quoting = "Expected newline" in str(error) or "Invalid value" in str(error)
        raise InputError(path, None, f"is not valid TOML: {error}{hint * quoting}") from error


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Only a file that is not TOML as it stands is mended, so a name keeps its own marks.
        return tomllib.loads(text.translate(_TYPED_MARKS))


def _advice(key: str, by_key: dict[str, Field]) -> str:
    for table in by_key.values():
        if isinstance(table, Table) and any(field.key == key for field in table.fields):
            return f" here; it belongs under [{table.key}]"
    return suggestion(key, by_key)


def only_one(values: dict[str, Any], **keys: str) -> None:
    """Raises ValueError if `values` has more than one of the names, which `keys` maps to keys."""
    given = [key for name, key in keys.items() if name in values]
    if len(given) > 1:
        raise ValueError(f"takes either {given[0]} or {given[1]}, not both")


def together(values: dict[str, Any], **keys: str) -> None:
    """Raises ValueError if `values` has some of the names but not all."""
    absent = [key for name, key in keys.items() if name not in values]
    if 0 < len(absent) < len(keys):
        given = next(key for key in keys.values() if key not in absent)
        raise ValueError(f"needs {absent[0]} beside {given}")
