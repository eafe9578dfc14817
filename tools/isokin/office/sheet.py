"""A data sheet: one run typed into TOML. See docs/data-sheet.md."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isocalc import field, gas, methods, traverse
from isocalc.methods.base import Method
from isocalc.office.derive import ImpossibleError
from isocalc.office.evaluate import Evaluation
from isocalc.office.records import Records, Wishes
from isocalc.office.samples import Lab
from isocalc.run import Run
from isokin.errors import InputError
from isokin.office import record_fields, schema, sheet_fields
from isokin.office.lab import LAB
from isokin.office.points import read_points
from isokin.office.schema import Field

_SETUP = (*sheet_fields.TOP, sheet_fields.DUCT, sheet_fields.TRAIN, sheet_fields.GAS)
FIELDS = (
    *_SETUP,
    sheet_fields.PLAN,
    sheet_fields.RUN,
    sheet_fields.WATER,
    sheet_fields.MOISTURE_RUN,
    *record_fields.TABLES,
    LAB,
)
# The keys of these tables are names of `Run`, `Records` or `Wishes`.
_FLAT = ("duct", "train", "gas", "sampling", "run", "water", "calibration")


@dataclass(frozen=True)
class Sheet:
    """`run` is as typed; what follows from `records` is filled in when it is evaluated."""

    path: Path
    run: Run
    lab: Lab | None
    records: Records


def read_sheet(path: Path) -> Sheet:
    """The sheet in `path`. Raises InputError naming the field and the cause."""
    values = schema.read_table(schema.load_toml(path), FIELDS, path)
    lab = values.pop("lab", None)
    run, records = _assemble(values, path)
    if lab and lab.date and run.date and lab.date < run.date:
        raise InputError(path, "lab.date", "is before the date of the sampling")
    try:
        evaluation = Evaluation(run, lab, records)
    except ImpossibleError as error:
        raise InputError(path, error.where, str(error)) from error
    if (evaluation.field.measured_moisture_frac or 0) > 0.99:
        raise InputError(path, "water", "is far too much for the volume of gas; check the units")
    return Sheet(path, run, lab, records)


def read_setup(path: Path, more: Sequence[Field]) -> tuple[Run, dict[str, Any]]:
    """A document with a sheet's top keys, [duct], [train], [gas] and [sampling], and `more` keys.

    Returns the run that the first describe, and the values of `more` by name. A field in `more`
    replaces the sheet's field of the same key.
    """
    values = schema.read_table(schema.load_toml(path), (*_SETUP, sheet_fields.PLAN, *more), path)
    others = {one.name: values.pop(one.name) for one in more if one.name in values}
    return _assemble(values, path)[0], others


def _assemble(values: dict[str, Any], path: Path) -> tuple[Run, Records]:
    for table in _FLAT:
        values.update(values.pop(table, {}))
    try:
        method = methods.load(values["method"], values.get("kind", "isokinetic"))
    except ValueError as error:
        raise InputError(path, "kind", str(error)) from error
    try:
        schema.only_one(
            values, reference_o2_frac="reference_o2", reference_excess_air="reference_excess_air"
        )
        schema.only_one(
            values, meter_volume_m3="run.meter_volume", syringe="[syringe]", flask="[flask]"
        )
    except ValueError as error:
        raise InputError(path, None, str(error)) from error
    if "observed" in values:
        values["observed"] = record_fields.read_observed(values["observed"], method, path)
    _pitot_leaks(values)
    if "moisture_run" in values:
        values["moisture_run"] = _moisture_run(values, path)
    wishes = Wishes(**_take(values, dir(Wishes)))
    records = Records(wishes=wishes, **_take(values, dir(Records)))
    run = _run(values, method, path, "run")
    _check_duct(method, run, path)
    return run, records


def _take(values: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: values.pop(name) for name in names if name in values}


def _pitot_leaks(values: dict[str, Any]) -> None:
    """The run keeps whether each check held; the least pressure and time are judged apart."""
    for name in ("pitot_leak_before", "pitot_leak_after"):
        if name in values:
            values[name], *measures = values[name]
            for check_id, value in zip(
                ("pitot_leak_pressure", "pitot_leak_time"), measures, strict=True
            ):
                if value is not None:
                    observed = values.setdefault("observed", {})
                    observed[check_id] = [min([value, *observed.get(check_id, ())])]


def _moisture_run(values: dict[str, Any], path: Path) -> Run:
    own = values["moisture_run"]
    kind = "tubes" if own.pop("tubes", False) else "moisture"
    try:
        method = methods.load(values["method"], kind)
    except ValueError as error:
        raise InputError(path, "moisture_run.tubes", str(error)) from error
    if "condensed" not in own and "desiccant_kg" not in own:
        raise InputError(path, "moisture_run", "needs condensed or desiccant")
    run = _run(own | {"kind": kind}, method, path, "moisture_run")
    _check_meter(Run(**{**_common(values), **vars(run)}), path, "moisture_run")
    return run


def _common(values: dict[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in ("meter", "barometer_pa") if name in values}


def _run(values: dict[str, Any], method: Method, path: Path, table: str) -> Run:
    if "readings" in values:
        values["readings"] = read_points(values["readings"], path, f"{table}.points")
    if "condensed" in values:
        amount, by_volume = values.pop("condensed")
        values["condensed_kg"] = amount * method.water_kg_m3 if by_volume else amount
    run = Run(**values)
    _check_totals(run, path, table)
    _check_meter(run, path, table)
    if (run.second_tube_kg or 0) > (run.desiccant_kg or 0):
        where = "water" if table == "run" else table
        raise InputError(path, f"{where}.second_tube", "is more than desiccant, which includes it")
    return run


def _check_totals(run: Run, path: Path, table: str) -> None:
    for key, total, parts in (
        ("duration", run.duration_s, run.column("duration_s")),
        ("meter_volume", run.meter_volume_m3, run.column("volume_m3")),
    ):
        if total and parts and abs(sum(parts) / total - 1) > 0.02:
            cause = "differs from the sum over the points, which each take their own share"
            raise InputError(path, f"{table}.{key}", cause)
    duration_s = run.duration_s or sum(run.column("duration_s") or ())
    if duration_s and any((leak.at_s or 0) > duration_s for leak in run.leak_changes):
        raise InputError(path, f"{table}.leak_changes", "has a time after the end of the run")


def _check_meter(run: Run, path: Path, table: str) -> None:
    """The gas at the meter must have some pressure left, after a wet meter's vapour too."""
    if run.barometer_pa is None:
        return
    temperatures = [run.meter_temperature_c, *map(field.meter_c, run.readings)]
    warmest_c = max((value for value in temperatures if value is not None), default=0.0)
    lowest_pa = min((field.meter_gauge_pa(point) or 0.0 for point in run.readings), default=0.0)
    vapour_pa = gas.saturation_pa(warmest_c) if run.meter == "wet" else 0.0
    if run.barometer_pa + min(lowest_pa, 0.0) - vapour_pa < 25000:
        cause = "the meter's pressure and temperature leave almost no dry gas; check their units"
        raise InputError(path, f"{table}.points", cause)


def _check_duct(method: Method, run: Run, path: Path) -> None:
    size_m = traverse.diameter_m(run)
    if size_m is None:
        return
    if run.nozzle_m and run.nozzle_m >= size_m:
        raise InputError(path, "train.nozzle", "is wider than the duct")
    try:
        traverse.layout(method, run)
    except ValueError as error:
        key = "section" if run.section else "points" if run.points else "ports"
        raise InputError(path, f"duct.{key}", str(error)) from error
