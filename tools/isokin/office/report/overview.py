"""A test's results as rows, with a cell for each run and one for the mean."""

from dataclasses import dataclass
from typing import Any

from isokin.office.language import Language
from isokin.office.report.series import FIGURES, Series, at_limit
from isokin.office.report.wording import figure, unit_sign

# Key in the JSON: the term of the working that holds it, and its unit.
RESULTS = {
    "isokinetic_pct": ("iso", "%"),
    "sample_volume_std_m3": ("vstd", "m3"),
    "duration_min": ("theta", "min"),
    "moisture_pct": ("bws", "%"),
    "stack_temperature_c": ("ts", "C"),
    "velocity_m_s": ("vs", "m/s"),
    "flow_actual_m3_h": ("qa", "m3/h"),
    "flow_wet_std_m3_h": ("qsw", "m3/h"),
    "flow_dry_std_m3_h": ("qsd", "m3/h"),
}
POLLUTANT: dict[str, tuple[str, str]] = dict(
    zip(FIGURES, (("c", "mg/m3"), ("cref", "mg/m3"), ("ppm", "ppm"), ("e", "kg/h")), strict=True)
)


@dataclass(frozen=True)
class Row:
    """`key` is the figure's in the JSON; `pollutant` is empty for a result of the field."""

    key: str
    pollutant: str
    label: str
    unit: str
    cells: list[str]
    mean: str


def rows(documents: list[dict[str, Any]], mean: dict[str, Any], say: Language) -> list[Row]:
    """The pollutants first. A row that nothing fills is left out."""
    every = [*documents, mean]
    found = []
    for name in dict.fromkeys(name for one in documents for name in one["pollutants"]):
        for key, (term, unit) in POLLUTANT.items():
            *cells, last = (_pollutant(one["pollutants"].get(name, {}), key) for one in every)
            found.append(Row(key, name, say("term." + term), unit_sign(unit, say), cells, last))
    for key, (term, unit) in RESULTS.items():
        *cells, last = (
            figure(one["results"][key]) if key in one["results"] else "" for one in every
        )
        found.append(Row(key, "", say("term." + term), unit_sign(unit, say), cells, last))
    return [row for row in found if any(row.cells)]


def of_test(test: Series, say: Language) -> list[Row]:
    return rows([entry.document for entry in test.entries], test.document, say)


def _pollutant(found: dict[str, Any], key: str) -> str:
    reported = found.get("reported", "")
    if key == "mg_m3":
        return figure(found[key]) if reported[:1].isdigit() else reported
    figures = at_limit(found)
    if key not in figures:
        return ""
    below = found.get("below_detection") or found.get("upper_bound")
    return "<" + figure(figures[key], 3) if below else figure(figures[key])
