"""The tables of a data sheet for fuel, other techniques, calibrations and observations."""

from typing import Any

from isocalc import checks, fuel
from isocalc.methods.base import Method
from isocalc.office import equipment, rules
from isocalc.office.moisture import Bulbs
from isocalc.office.records import Sample
from isocalc.office.volumes import Flask, Syringe
from isokin.errors import InputError
from isokin.office import quantities, schema, wording
from isokin.office.schema import Choice, Day, Field, Flag, Many, Quantity, Table


class Difference(Quantity):
    """A difference of temperatures, in which a degree Celsius is a kelvin."""

    def parse(self, raw: object) -> float:
        quantities.parse_quantity(raw, "K")
        number, unit = quantities.split_quantity(str(raw))
        return self.bounded(number * quantities.parse_unit(unit).factor)


def _room(name: str, required: bool = True) -> Quantity:
    return Quantity(name, "C", -20, 60, required=required)


def _barometer(required: bool = False) -> Quantity:
    return Quantity("barometer_pa", "kPa", 45, 120, required=required)


def _bulbs(**values: float) -> Bulbs:
    if values["wet_c"] > values["dry_c"]:
        raise ValueError("the wet bulb is warmer than the dry one")
    return Bulbs(**values)


def _fuel(**values: Any) -> fuel.Fuel:  # noqa: ANN401
    parts = {
        name: values.pop(name + "_frac")
        for name in (*fuel.ELEMENTS, *fuel.GASES)
        if name + "_frac" in values
    }
    is_gas = any(name in fuel.GASES for name in parts)
    if is_gas and any(name in fuel.ELEMENTS for name in parts):
        raise ValueError("takes either the elements of a solid or liquid, or the parts of a gas")
    if sum(parts.values()) > fuel.MOST_FRAC:
        raise ValueError("its parts add up to more than 100 %")
    rate_kg_s, rate_m3_s = values.pop("mass_rate_kg_s", None), values.pop("volume_rate_m3_s", None)
    if rate_kg_s if is_gas else rate_m3_s:
        raise ValueError("a gas takes volume_rate, and a solid or liquid takes mass_rate")
    return fuel.Fuel(parts=parts, is_gas=is_gas, rate_per_s=rate_kg_s or rate_m3_s, **values)


def _series(samples: list[Sample]) -> list[Sample]:
    for name, key in (
        ("velocity_m_s", "velocity"),
        ("area_m2", "area"),
        ("duration_s", "duration"),
    ):
        if len({getattr(sample, name) is None for sample in samples}) > 1:
            raise ValueError(f"needs {key} for every sample or for none")
    return samples


def _pairs(name: str, key: str, unit: str, low: float, high: float) -> Many:
    ends = [Quantity(end, unit, low, high, required=True) for end in ("reading", "reference")]
    return Many(Table(name, ends, lambda reading, reference: (reading, reference), key=key))


def _dated(name: str, fields: tuple[Field, ...], build: Any = dict) -> Table:  # noqa: ANN401
    """An instrument: a bare date, or a table with its date and readings."""
    return Table(name, (Day("date"), *fields), build, short="date")


def _meter(date: object = None, leak_check: object = None, **values: Any) -> dict[str, Any]:  # noqa: ANN401
    schema.only_one(values, post_y="post_y", post_runs="post_runs")
    runs = [*values.get("runs", ()), *values.get("post_runs", ())]
    if runs and not ("barometer_pa" in values and "reference" in values):
        raise ValueError("needs barometer and reference beside its runs")
    if any(run.dh_pa is None and run.pressure_pa is None for run in runs):
        raise ValueError("needs dh or pressure in each run")
    return {"date": date, "leak_check": leak_check, "meter": equipment.Meter(**values)}


def _rotameter(date: object = None, **values: Any) -> dict[str, Any]:  # noqa: ANN401
    meter = equipment.Meter(**values)
    if meter.runs and not ("barometer_pa" in values and "reference" in values):
        raise ValueError("needs barometer and reference beside its runs")
    for run in meter.runs:
        if meter.reference == "rotameter" and not run.reference_flow_m3_s:
            raise ValueError("needs reference_flow in each run")
        if meter.reference != "rotameter" and not (run.reference_volume_m3 and run.time_s):
            raise ValueError("needs reference_volume and time in each run")
    return {"date": date, "rotameter": meter}


def _sampler(**values: Any) -> equipment.Sampler:  # noqa: ANN401
    sampler = equipment.Sampler(**values)
    for run in sampler.runs:
        if sum(x is not None for x in (run.ideal_flow_m3_s, run.velocity_m_s, run.dp_pa)) != 1:
            raise ValueError("needs one of ideal_flow, velocity and dp in each run")
        if not run.ideal_flow_m3_s and not sampler.nozzle_m:
            raise ValueError("needs nozzle")
        if run.dp_pa and not {"pitot_cp", "barometer_pa", "temperature_c", "humidity_frac"} <= set(
            values
        ):
            raise ValueError("needs pitot_cp, barometer, temperature and humidity beside dp")
    return sampler


def _calibration(**instruments: Any) -> dict[str, Any]:  # noqa: ANN401
    """Sorts the dates that a run carries from the readings, which only the office sees."""
    readings = {name: instruments.pop(name) for name in ("pitot", "sampler") if name in instruments}
    calibrated, dates = {}, {}
    for name, given in instruments.items():
        date, leak_check = given.pop("date", None), given.pop("leak_check", None)
        if date and name in checks.EQUIPMENT:
            calibrated[name] = date
        elif date:
            dates[name + "_calibration"] = date
        if leak_check:
            dates["meter_leak_check"] = leak_check
        readings |= given
    return {"calibrated": calibrated, "equipment": equipment.Equipment(dates=dates, **readings)}


_REFERENCE = (
    _room("temperature_c"),
    _room("reference_temperature_c"),
    Quantity("reference_pressure_pa", "kPa", -10, 10),
    Quantity("time_s", "min", 0.01, 1440),
)
_METER_RUN = (
    Quantity("volume_m3", "L", 0.1, 1e5, required=True),
    Quantity("reference_volume_m3", "L", 0.1, 1e5, required=True),
    Quantity("dh_pa", "Pa", 0, 20000),
    Quantity("pressure_pa", "kPa", -20, 20),
    *_REFERENCE,
)
_ROTAMETER_RUN = (
    Quantity("reading_m3_s", "L/min", 0.001, 500, required=True),
    Quantity("reference_flow_m3_s", "L/min", 0.001, 500),
    Quantity("reference_volume_m3", "L", 0.001, 1e5),
    *_REFERENCE,
)
_TUNNEL_RUN = (
    Quantity("dp_pa", "Pa", 0.1, 20000, required=True),
    Quantity("reference_dp_pa", "Pa", 0.1, 20000, required=True),
    Choice("side", ("A", "B")),
)
_SAMPLER_RUN = (
    Quantity("flow_m3_s", "L/min", 0.01, 500, required=True),
    Quantity("ideal_flow_m3_s", "L/min", 0.01, 500),
    Quantity("velocity_m_s", "m/s", 0.1, 200),
    Quantity("dp_pa", "Pa", 0.1, 20000),
)
_REFERENCE_Y = Quantity("reference_y", "", 0.5, 1.5)
_INSTRUMENTS = (
    _dated(
        "meter",
        (
            _barometer(),
            Choice("reference", ("wet", "dry")),
            _REFERENCE_Y,
            Many(Table("runs", _METER_RUN, equipment.Comparison)),
            Many(Table("post_runs", _METER_RUN, equipment.Comparison)),
            Quantity("post_y", "", 0.5, 1.5),
            Day("leak_check"),
        ),
        _meter,
    ),
    _dated("reference_meter", (Many(Quantity("reference_y", "", 0.5, 1.5, key="y")),)),
    _dated(
        "rotameter",
        (
            _barometer(),
            Choice("reference", ("rotameter", "wet", "soap")),
            _REFERENCE_Y,
            Many(Table("runs", _ROTAMETER_RUN, equipment.Comparison)),
        ),
        _rotameter,
    ),
    _dated(
        "thermometers",
        (
            _pairs("stack_thermometer", "stack", "C", -60, 1600),
            _pairs("meter_thermometers", "meter", "C", -60, 200),
            _pairs("heater_thermometers", "heater", "C", -60, 600),
        ),
    ),
    _dated(
        "gauges",
        (
            _pairs("dp_gauge", "dp", "Pa", 0.1, 20000),
            _pairs("vacuum_gauge", "vacuum", "kPa", 0.01, 105),
        ),
    ),
    _dated("barometer", (_pairs("barometer", "check", "kPa", 45, 120),)),
    _dated("balance", (_pairs("balance", "check", "g", 0, 20000),)),
    _dated("nozzle", (Many(Quantity("bores_m", "mm", 1, 30)),)),
    Table(
        "pitot",
        (
            *(Quantity(name, "mm", 1, 100) for name in ("tube_m", "opening_a_m", "opening_b_m")),
            *(Many(Quantity(name, "deg", -90, 90)) for name in ("alpha_deg", "beta_deg")),
            *(Quantity(name, "mm", 0, 100) for name in ("z_m", "w_m")),
            Flag("tunnel"),
            Quantity("reference_cp", "", 0.3, 1.2),
            Many(Table("runs", _TUNNEL_RUN, equipment.TunnelRun)),
        ),
        equipment.Pitot,
    ),
    Table(
        "sampler",
        (
            Many(Table("runs", _SAMPLER_RUN, equipment.SamplerRun, required=True)),
            *map(schema.setting, ("nozzle_m", "pitot_cp")),
            _barometer(),
            _room("temperature_c", required=False),
            Quantity("humidity_frac", "%", 0, 100),
        ),
        _sampler,
    ),
)
_SAMPLE = (
    Quantity("concentration_kg_m3", "mg/m3", 0, 2e6, required=True),
    Quantity("velocity_m_s", "m/s", 0.01, 200),
    Quantity("area_m2", "m2", 1e-4, 1000),
    Quantity("duration_s", "min", 0.01, 1e6),
)

TABLES = (
    Table(
        "bulbs",
        (
            Quantity("dry_c", "C", 0, 200, required=True),
            Quantity("wet_c", "C", 0, 100, required=True),
            Quantity("pressure_pa", "kPa", -40, 40, required=True),
        ),
        _bulbs,
    ),
    Table(
        "fuel",
        (
            *(Quantity(name + "_frac", "%", 0, 100) for name in (*fuel.ELEMENTS, *fuel.GASES)),
            Choice("dry_gas_from", ("air", "carbon")),
            Quantity("humidity_frac", "%", 0, 100, required=True),
            _room("air_temperature_c"),
            Quantity("added_water", "", 0, 100),
            Quantity("mass_rate_kg_s", "kg/h", 1e-3, 1e7),
            Quantity("volume_rate_m3_s", "m3/h", 1e-3, 1e7),
        ),
        _fuel,
    ),
    Table(
        "syringe",
        (Quantity("volume_m3", "mL", 1, 5000, required=True), _room("temperature_c")),
        Syringe,
    ),
    Table(
        "flask",
        (
            Quantity("volume_m3", "L", 0.01, 50, required=True),
            Quantity("liquid_m3", "mL", 0, 5000, required=True),
            Quantity("before_pa", "kPa", 0, 120, key="before_pressure", required=True),
            Quantity("before_c", "C", -20, 60, key="before_temperature", required=True),
            Quantity("after_pa", "kPa", 0, 150, key="after_pressure", required=True),
            Quantity("after_c", "C", -20, 60, key="after_temperature", required=True),
        ),
        Flask,
    ),
    Table("series", (Many(Table("samples", _SAMPLE, Sample, required=True)),), _series),
    Table("calibration", _INSTRUMENTS, _calibration),
    Field("observed"),
)


def read_observed(raw: object, method: Method, source: object) -> dict[str, list[float]]:
    """The [observed] table, whose keys are the ids of the method's own limits on apparatus."""
    fields = []
    for check_id, (low, *_) in rules.load(method.name).observed.items():
        unit = wording.unit_of(check_id, method)
        least = -1e6 if (low or 0) < 0 else -100 if unit == "C" else 0
        if unit == "K":
            fields.append(Many(Difference(check_id, "C", least, 1e6, key=check_id)))
        else:
            unit = "" if unit in wording.BARE_UNITS else unit
            fields.append(Many(Quantity(check_id, unit, least, 1e6, key=check_id)))
    if not fields:
        raise InputError(source, "observed", f"has no keys for {method.name}")
    return schema.read_table(raw, fields, source, "observed")
