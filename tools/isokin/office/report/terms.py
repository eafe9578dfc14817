"""Collects a run's values in the method's own units, each with where it came from."""

from collections.abc import Sequence

from isocalc import settings
from isocalc.office.evaluate import Evaluation
from isokin.office.quantities import parse_unit
from isokin.office.report.entry import Entry
from isokin.office.report.formulas import Term, keys_in

_PLAIN_UNITS = ("", "K", "g/mol", "eq/L")  # kept as they are given


class Terms:
    """`by_key` is in the order of the working. What has no value is left out."""

    def __init__(self, entry: Entry, evaluation: Evaluation) -> None:
        self.entry = entry
        self.evaluation = evaluation
        self.method, self.run, self.field = evaluation.method, evaluation.run, evaluation.field
        self.by_key: dict[str, Term] = {}
        self.subject = ""
        self.head_unit = self.method.dp_unit
        # GB/T shows kilopascals, but its equations take pascals.
        self.pressure_unit = "Pa" if self.head_unit == "Pa" else self.method.pressure_unit
        self.pressure_pa = parse_unit(self.pressure_unit).factor
        self.head_pa = parse_unit(self.head_unit).factor
        self.read = "measured" if entry.log else "typed"

    def __contains__(self, key: str) -> bool:
        return key in self.by_key

    def key(self, name: str) -> str:
        """A pollutant's values are kept apart by its place among the pollutants."""
        place = list(self.evaluation.pollutants).index(self.subject) if self.subject else None
        return name if place is None else f"{name}.{place}"

    def add(
        self,
        name: str,
        symbol: str,
        unit: str,
        value: float | None,
        formula: str | None = None,
        source: str = "calculated",
    ) -> None:
        """`value` is SI. `source` counts where there is no formula, or it lacks an input."""
        if value is not None:
            self._add(name, symbol, unit, [value], formula, source, is_column=False)

    def column(
        self,
        name: str,
        symbol: str,
        unit: str,
        values: Sequence[float | None],
        formula: str | None = None,
        source: str | None = None,
    ) -> None:
        if any(value is not None for value in values):
            self._add(name, symbol, unit, values, formula, source or self.read, is_column=True)

    def setting(self, name: str, symbol: str, unit: str, setting: str) -> None:
        """A value that was told to the console or typed on the sheet."""
        self.add(name, symbol, unit, getattr(self.run, setting), source=self.source_of(setting))

    def constant(self, name: str, symbol: str, unit: str, value: float) -> None:
        self.add(name, symbol, unit, value, source="constant")

    def source_of(self, setting: str) -> str:
        entry = self.entry
        if any(setting in amendment.values for amendment in entry.amendments):
            return "amended"
        if getattr(entry.run, setting) != getattr(self.run, setting):
            return "calculated"
        declared = settings.BY_NAME.get(setting)
        written = entry.log and declared and entry.log.settings.get(declared.key)
        return written.source if written else self.read

    def _add(
        self,
        name: str,
        symbol: str,
        unit: str,
        values: Sequence[float | None],
        formula: str | None,
        source: str,
        is_column: bool,
    ) -> None:
        if unit not in _PLAIN_UNITS:
            scale = parse_unit(unit)
            values = [None if value is None else scale.from_si(value) for value in values]
        inputs = [self.by_key.get(key) for key in keys_in(formula or "")]
        if not all(one and None not in one.values for one in inputs):
            formula = None
        self.by_key[self.key(name)] = Term(
            self.key(name),
            "term." + name.partition(":")[0],  # several of a kind are numbered after a colon
            symbol,
            unit,
            values,
            is_column,
            formula,
            "calculated" if formula else source,
            self.evaluation.rules.equations.get(name, ""),
            self.subject,
        )
