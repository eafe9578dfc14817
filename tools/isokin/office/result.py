"""A run's result as the JSON document that `calc` and `report` print. See docs/calculations.md."""

from collections.abc import Iterable
from typing import Any

from isocalc import limits
from isocalc.limits import Check
from isocalc.methods.base import Method
from isocalc.office.evaluate import Evaluation
from isocalc.office.pollutants import Pollutant
from isocalc.office.records import Records
from isocalc.office.samples import Lab
from isocalc.run import Run
from isokin.office import needs, wording
from isokin.office.quantities import format_number

# Key in the JSON: attribute in SI, and the factor between them.
_RESULTS = {
    "sample_volume_std_m3": ("sample_volume_std_m3", 1),
    "moisture_pct": ("moisture_frac", 100),
    "dry_molar_mass": ("dry_molar_mass", 1),
    "wet_molar_mass": ("wet_molar_mass", 1),
    "velocity_m_s": ("velocity_m_s", 1),
    "flow_actual_m3_h": ("flow_actual_m3_s", 3600),
    "flow_wet_std_m3_h": ("flow_wet_std_m3_s", 3600),
    "flow_dry_std_m3_h": ("flow_dry_std_m3_s", 3600),
    "isokinetic_pct": ("isokinetic_frac", 100),
    "duration_min": ("duration_s", 1 / 60),
    "meter_volume_m3": ("meter_volume_m3", 1),
    "stack_temperature_c": ("stack_c", 1),
    "stack_pressure_pa": ("stack_pa", 1),
    "area_m2": ("area_m2", 1),
}
_POLLUTANT = {
    "mg_m3": ("concentration_kg_m3", 1e6),
    "ppm": ("share_frac", 1e6),
    "corrected_mg_m3": ("corrected_kg_m3", 1e6),
    "kg_h": ("rate_kg_s", 3600),
    "actual_mg_m3": ("actual_kg_m3", 1e6),
    "detection_limit_mg_m3": ("limit_kg_m3", 1e6),
}


def result(
    run: Run,
    lab: Lab | None = None,
    records: Records | None = None,
    *,
    samples: int = 1,
    more_checks: Iterable[Check] = (),
) -> dict[str, Any]:
    """Results, pollutants, checks and verdict. Whatever lacks an input is left out.

    `samples` counts the runs of the test that this one belongs to. `more_checks` are the caller's
    own, such as those from a log's events; they count towards the verdict.
    """
    return document(Evaluation(run, lab, records, samples), more_checks)


def document(evaluation: Evaluation, more_checks: Iterable[Check] = ()) -> dict[str, Any]:
    """The same, for a caller that wants the evaluation's working too."""
    method, field = evaluation.method, evaluation.field
    checks = [*evaluation.checks, *more_checks]
    results = _scaled(field, _RESULTS) | evaluation.found.values
    notes = needs.notes(evaluation) + evaluation.found.notes
    if field.leaked_m3 and field.sample_volume_std_m3:
        results["leak_correction_m3"] = field.leaked_m3
        notes.append(f"The volume is corrected for a leak of {field.leaked_m3 * 1000:.1f} L.")
    return {
        "method": method.name,
        "verdict": limits.verdict(checks),
        "reference": {
            "temperature_k": method.standard_k * field.reference_scale,
            "pressure_pa": method.standard_pa,
        },
        "results": results,
        "pollutants": {
            name: _pollutant(
                pollutant, evaluation.rules.report_floor_kg_m3 if name == "particulate" else None
            )
            for name, pollutant in evaluation.pollutants.items()
            if pollutant.concentration_kg_m3 is not None or pollutant.upper_bound
        },
        "checks": [check_entry(check, method) for check in checks],
        "notes": notes,
    }


def check_entry(check: Check, method: Method) -> dict[str, Any]:
    """One check, with its value and bounds in `unit`."""
    unit = wording.unit_of(check.id, method)
    return {
        "id": check.id,
        "status": check.status,
        "clause": check.clause,
        "message": wording.message(check, method),
        "name": wording.name_of(check),
        "subject": check.subject,
        "value": wording.in_unit(check.value, unit),
        "low": wording.in_unit(check.low, unit),
        "high": wording.in_unit(check.high, unit),
        "limit": wording.limit_text(check, unit),
        "unit": unit,
        "required": check.required,
    }


def _scaled(source: object, table: dict[str, tuple[str, Any]]) -> dict[str, Any]:
    values = {key: (getattr(source, name), factor) for key, (name, factor) in table.items()}
    return {key: value * factor for key, (value, factor) in values.items() if value is not None}


def _pollutant(pollutant: Pollutant, floor_kg_m3: float | None) -> dict[str, Any]:
    entry = _scaled(pollutant, _POLLUTANT) | pollutant.catch.values
    if pollutant.catch.mass_kg is not None:
        entry["mass_mg"] = pollutant.catch.mass_kg * 1e6
    entry |= {
        flag: True
        for flag in ("below_detection", "upper_bound", "negative")
        if getattr(pollutant, flag)
    }
    if pollutant.at_limit:
        entry["at_detection_limit"] = _scaled(pollutant.at_limit, _POLLUTANT)
    return entry | {"reported": _reported(pollutant, floor_kg_m3)}


def _reported(pollutant: Pollutant, floor_kg_m3: float | None) -> str:
    """The concentration in mg/m3 as a report should print it."""
    kg_m3 = pollutant.concentration_kg_m3
    if kg_m3 is None:
        return "ND"
    if floor_kg_m3 and limits.within(kg_m3, None, floor_kg_m3):
        return "<" + format_number(floor_kg_m3 * 1e6)
    if pollutant.below_detection and pollutant.limit_kg_m3 is not None:
        return "<" + format_number(pollutant.limit_kg_m3 * 1e6, 3)
    return "<0" if pollutant.negative else format_number(kg_m3 * 1e6)
