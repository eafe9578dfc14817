"""Runs grouped into tests, their means, and the means against emission limits."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from isocalc import limits, methods
from isocalc.office import rules
from isokin.office import quantities
from isokin.office.report.entry import Entry
from isokin.office.text import plain

FIGURES = ("mg_m3", "corrected_mg_m3", "ppm", "kg_h")
_LONGEST_BREAK_DAYS = 2
_RUN_NUMBER = re.compile(
    r"[\s,:_#(-]*(?:(?<![a-z])(?:run|r)[\s#_.-]*\d+|第\s*[\d一二三四五六七八九十]+\s*[次組组])\)?$",
    re.IGNORECASE,
)
# The dimension of a limit: the figure that it is held against, that one's unit, and SI to it.
_LIMITED = {"kg_m3": ("mg_m3", "mg/m3"), "frac": ("ppm", "ppm"), "kg_s": ("kg_h", "kg/h")}


@dataclass(frozen=True)
class EmissionLimit:
    pollutant: str
    figure: str
    value: float
    unit: str


def parse_limit(text: str) -> EmissionLimit:
    """From "hcl=10 mg/m3". Raises ValueError naming the cause."""
    name, _, amount = plain(text).partition("=")
    if not name.strip() or not amount.strip():
        raise ValueError('must be like "hcl=10 mg/m3"')
    if quantities.dimension(amount) not in _LIMITED:
        raise ValueError("needs a unit like mg/m3, ppm or kg/h")
    figure, unit = _LIMITED[quantities.dimension(amount)]
    value = quantities.parse_unit(unit).from_si(quantities.parse_quantity(amount, unit))
    if value <= 0:
        raise ValueError("must be above zero")
    return EmissionLimit(name.strip().lower(), figure, value, unit)


class Series:
    """A test: the runs of one job on one duct, by one method, within days of each other."""

    def __init__(self, entries: list[Entry], emission_limits: Sequence[EmissionLimit]) -> None:
        self.entries = entries
        for entry in entries:
            entry.evaluate()
        self.counted = [entry for entry in entries if _counts(entry)]
        if len(self.counted) > 1:
            for entry in entries:
                entry.evaluate(len(self.counted))
        first = entries[0]
        self.name = _test_name(first)
        pollutants = self._pollutants()
        self.document: dict[str, Any] = {
            "name": self.name,
            "method": first.run.method,
            "procedure": first.procedure,
            "verdict": self._verdict(),
            "simulated": any(entry.simulated for entry in entries),
            "samples": [entry.sample for entry in entries],
            "averaged": [entry.sample for entry in self.counted],
            "results": _means([entry.document["results"] for entry in self.counted]),
            "pollutants": pollutants,
        }
        self.document["limits"] = [
            self._against(limit, name, mean)
            for limit in emission_limits
            for name, mean in pollutants.items()
            if name.lower() == limit.pollutant
        ]

    def found(self, name: str) -> list[tuple[Entry, dict[str, Any]]]:
        """The counted runs that have a figure for a pollutant, and those figures."""
        pairs = [(entry, entry.document["pollutants"].get(name, {})) for entry in self.counted]
        return [(entry, one) for entry, one in pairs if "mg_m3" in one]

    def _verdict(self) -> str:
        verdicts = {entry.verdict for entry in self.counted or self.entries}
        return next(one for one in ("incomplete", "invalid", "valid") if one in verdicts)

    def _pollutants(self) -> dict[str, dict[str, Any]]:
        means = {}
        for name in dict.fromkeys(
            n for entry in self.counted for n in entry.document["pollutants"]
        ):
            if found := [at_limit(one) for _, one in self.found(name)]:
                mean = {key: x for key, x in _means(found).items() if key in FIGURES}
                bound = any(one.get("below_detection") for one in found)
                reported = self._reported(name, mean["mg_m3"], bound)
                means[name] = mean | {
                    "runs": len(found),
                    "upper_bound": bound,
                    "reported": reported,
                }
        return means

    def _reported(self, name: str, mg_m3: float, bound: bool) -> str:
        floor_kg_m3 = rules.load(self.counted[0].run.method or "").report_floor_kg_m3
        if name == "particulate" and floor_kg_m3 and limits.within(mg_m3, None, floor_kg_m3 * 1e6):
            mg_m3, bound = floor_kg_m3 * 1e6, True
        return "<" * bound + quantities.format_number(mg_m3)

    def _against(self, limit: EmissionLimit, name: str, mean: dict[str, Any]) -> dict[str, Any]:
        """Where a reference oxygen is given, a limit of concentration is for corrected figures."""
        first = self.counted[0]
        excess_air = first.records and first.records.reference_excess_air
        corrected = limit.figure != "kg_h" and bool(
            first.run.reference_o2_frac is not None or excess_air
        )
        value = mean.get(limit.figure)
        if corrected and value is not None:
            each = [at_limit(one) for _, one in self.found(name)]
            known = "corrected_mg_m3" in mean
            per_mg = next((one[limit.figure] / one["mg_m3"] for one in each if one["mg_m3"]), 1)
            value = mean["corrected_mg_m3"] * per_mg if known else None
        if value is not None and limits.within(value, None, limit.value):
            status = "within"
        else:
            status = "undecided" if value is None or mean["upper_bound"] else "exceeded"
        return {
            "pollutant": name,
            "limit": limit.value,
            "unit": limit.unit,
            "corrected": corrected,
            "value": value,
            "status": status,
        }


def at_limit(pollutant: dict[str, Any]) -> dict[str, Any]:
    """A result under the detection limit counts as that limit, in every figure."""
    return pollutant | pollutant.get("at_detection_limit", {})


def group(entries: Iterable[Entry], emission_limits: Sequence[EmissionLimit]) -> list[Series]:
    """Samples come first, then traverses and the like; each kind in order of time."""
    groups: list[list[Entry]] = []
    latest: dict[tuple[object, ...], list[Entry]] = {}
    for entry in sorted(entries, key=lambda e: (not e.has_sample, e.started or "~", e.sample)):
        key = _key(entry)
        if key not in latest or _days_between(latest[key][-1], entry) > _LONGEST_BREAK_DAYS:
            latest[key] = []
            groups.append(latest[key])
        latest[key].append(entry)
    return [Series(one, emission_limits) for one in groups]


def _counts(entry: Entry) -> bool:
    """Whether a run enters its test's mean."""
    cut_off = entry.log is not None and entry.log.ending is None
    if entry.duplicate or cut_off or entry.verdict == "invalid" or not entry.evaluation:
        return False
    return bool(entry.document["pollutants"] or not entry.has_sample) or (
        "sample_volume_std_m3" in entry.document["results"]
    )


def _test_name(entry: Entry) -> str:
    return _RUN_NUMBER.sub("", entry.run.name or "")


def _key(entry: Entry) -> tuple[object, ...]:
    run, name = entry.run, _test_name(entry)
    sizes = (
        run.diameter_m,
        run.width_m,
        run.depth_m,
        run.reference_o2_frac,
        run.reference_temperature_c,
    )
    return (
        plain(name).casefold() or entry.paths[0].resolve().parent,
        run.method,
        entry.procedure,
        entry.procedure not in methods.KINDS and id(entry),  # a calibration stands alone
        run.pollutant,
        entry.records and entry.records.reference_excess_air,
        *(None if size is None else round(size, 4) for size in sizes),
    )


def _days_between(first: Entry, second: Entry) -> int:
    """0 where either has no date: a lost clock does not part a run from its test."""
    try:
        early, late = (datetime.date.fromisoformat(one.started[:10]) for one in (first, second))
    except ValueError:
        return 0
    return (late - early).days


def _means(tables: list[dict[str, Any]]) -> dict[str, float]:
    """The mean of each number that every table has."""
    return {
        key: fmean(table[key] for table in tables)
        for key in (tables[0] if tables else ())
        if all(type(table.get(key)) in (int, float) for table in tables)
    }
