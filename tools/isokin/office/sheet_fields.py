"""The tables of a data sheet that describe the run itself. Scenarios share the first ones."""

from typing import Any

from isocalc import methods
from isocalc.run import Leak
from isokin.office import quantities, schema
from isokin.office.schema import Choice, Day, Field, Flag, Many, Quantity, Table, setting


def _duct(**values: Any) -> dict[str, Any]:  # noqa: ANN401
    schema.only_one(values, diameter_m="diameter", width_m="width")
    schema.together(values, width_m="width", depth_m="depth")
    return values


def _gas(**values: Any) -> dict[str, Any]:  # noqa: ANN401
    if sum(values.get(name, 0) for name in ("o2_frac", "co2_frac", "co_frac")) > 1.000001:
        raise ValueError("o2, co2 and co add up to more than 100 %")
    schema.only_one(values, static_pa="static", total_pa="total")
    schema.only_one(values, dry_density_kg_m3="dry_density", wet_density_kg_m3="wet_density")
    if values.get("like_air"):
        for name in ("dry_density", "wet_density"):
            schema.only_one(values, like_air="like_air", **{name + "_kg_m3": name})
    for name in ("o2", "co2", "co"):
        schema.only_one(values, orsat_frac="orsat", **{name + "_frac": name})
    return values


def _orsat(sample_m3: float = 1e-4, **left: float) -> list[float]:
    shares = [left[f"after_{gas}_m3"] / sample_m3 for gas in ("co2", "o2", "co")]
    if [1.0, *shares] != sorted([1.0, *shares], reverse=True):
        raise ValueError("each reading must be at most the one before it")
    return shares


def _leak(drop_pa: float | None = None, time_s: float | None = None, **values: Any) -> Leak:  # noqa: ANN401
    if drop_pa is not None and time_s is not None:
        values["decay_pa_s"] = drop_pa / time_s
    elif drop_pa is not None or time_s is not None or "rate_m3_s" not in values:
        raise ValueError("needs rate, or drop and time")
    return Leak(**values)


def _run(**values: Any) -> dict[str, Any]:  # noqa: ANN401
    schema.together(values, meter_start_m3="meter_start", meter_end_m3="meter_end")
    schema.only_one(values, meter_volume_m3="meter_volume", meter_end_m3="meter_end")
    if "meter_end_m3" in values:
        values["meter_volume_m3"] = values.pop("meter_end_m3") - values.pop("meter_start_m3")
        if values["meter_volume_m3"] <= 0:
            raise ValueError("meter_end must be more than meter_start")
    for part in ("probe", "filter", "impinger"):
        if readings := values.pop(f"{part}_temperature_c", None):
            values[f"{part}_min_c"], values[f"{part}_max_c"] = min(readings), max(readings)
    times = [leak.at_s for leak in values.get("leak_changes", ())]
    if times != sorted(times):
        raise ValueError("leak_changes must be in order of time")
    return values


def _wishes(**values: Any) -> dict[str, Any]:  # noqa: ANN401
    schema.together(values, detectable_kg="detectable", detection_limit_kg_m3="detection_limit")
    if "catch_kg" in values:
        schema.together(values, catch_kg="catch", concentration_kg_m3="concentration")
    return values


def _pitot_leak(
    held: bool = True, pressure_pa: float | None = None, time_s: float | None = None
) -> tuple[bool, float | None, float | None]:
    return held, pressure_pa, time_s


class Condensate(Field):
    """Water by weight or by volume. Read as (amount in SI, whether that is a volume)."""

    _ways = (setting("condensed_kg"), Quantity("condensed_m3", "mL", 0, 9999))

    def parse(self, raw: object) -> tuple[float, bool]:
        by_volume = isinstance(raw, str) and quantities.dimension(raw) == "m3"
        return self._ways[by_volume].parse(raw), by_volume


_LEAK = (
    Quantity("rate_m3_s", "L/min", 0, 100),
    Quantity("vacuum_pa", "kPa", 0, 105),
    Quantity("drop_pa", "kPa", 0, 105),
    Quantity("time_s", "s", 1, 86400),
)
_PITOT_LEAK = (
    Flag("held", required=True),
    Quantity("pressure_pa", "mmH2O", 0, 2000),
    Quantity("time_s", "s", 0, 3600),
)
_CHANGE = (Quantity("at_s", "min", 0, 14400, required=True), Flag("after_change"))
_ORSAT = (
    Quantity("sample_m3", "mL", 10, 1000),
    *(Quantity(f"after_{gas}_m3", "mL", 0, 1000, required=True) for gas in ("co2", "o2", "co")),
)
# GB/T's table 4: those that need heat, those that need none, and any other.
_GASES = (*methods.load("gbt-16157", "gas").gas_heat_c, "cl2", "co", "co2", "benzene", "other")

TOP = (
    setting("method", required=True),
    setting("name"),
    Day("date"),
    Choice("kind", methods.KINDS),
    setting("reference_temperature_c"),
    setting("reference_o2_frac"),
    Quantity("reference_excess_air", "", 1, 20),
    Choice("excess_air_from", ("oxygen", "nitrogen")),
)
DUCT = Table(
    "duct",
    (
        *map(setting, ("diameter_m", "width_m", "depth_m", "port_length_m", "points", "ports")),
        *map(setting, ("after_disturbance_m", "before_disturbance_m")),
        Flag("representative"),
        Choice("section", ("half", "quarter")),
    ),
    _duct,
)
METER = tuple(map(setting, ("meter", "meter_y")))
TRAIN = Table(
    "train",
    (
        *map(setting, ("nozzle_m", "pitot_cp", "orifice_dh_at_pa", "heater_c")),
        *METER,
        Quantity("pitot_cp_b", "", 0.3, 1.2),
        Quantity("dp_resolution_pa", "Pa", 0.001, 100),
        Flag("filter_in_stack"),
        Quantity("probe_diameter_m", "mm", 1, 300),
        Quantity("filter_diameter_m", "mm", 5, 300),
        Quantity("filter_area_m2", "cm2", 0.1, 2000),
        Choice("filter_material", ("glass", "quartz", "fluoropolymer", "membrane", "corundum")),
    ),
)
GAS = Table(
    "gas",
    (
        Quantity("barometer_pa", "kPa", 45, 120),
        Quantity("above_barometer_m", "m", -500, 2000),
        Quantity("static_pa", "kPa", -20, 40),
        Quantity("total_pa", "kPa", -20, 40),
        *map(setting, ("o2_frac", "co2_frac", "co_frac", "moisture_frac")),
        Table("orsat_frac", _ORSAT, _orsat, key="orsat"),
        Quantity("dry_density_kg_m3", "kg/m3", 0.08, 6),
        Quantity("wet_density_kg_m3", "kg/m3", 0.8, 6),
        Flag("like_air"),
        Flag("saturated"),
        Quantity("meter_temperature_c", "C", -40, 90),
    ),
    _gas,
)
# What any run has, be it the sample's or a separate one for moisture.
SAMPLING = (
    Field("readings", "points"),
    Quantity("duration_s", "min", 0.01, 14400),
    Quantity("meter_volume_m3", "m3", 1e-5, 1000),
    Quantity("meter_start_m3", "m3", 0, 1e7),
    Quantity("meter_end_m3", "m3", 0, 1e7),
    Quantity("set_flow_m3_s", "L/min", 0.01, 500),
    Quantity("highest_vacuum_pa", "kPa", 0, 105),
    Many(Quantity("probe_temperature_c", "C", -60, 600)),
    Many(Quantity("filter_temperature_c", "C", -60, 600)),
    Many(Quantity("impinger_temperature_c", "C", -40, 100)),
    Table("leak_before", _LEAK, _leak, short="rate"),
    Table("leak_after", _LEAK, _leak, short="rate"),
    Many(Table("leak_changes", _LEAK + _CHANGE, _leak)),
)
CATCH = (
    Condensate("condensed"),
    setting("desiccant_kg"),
    Quantity("second_tube_kg", "g", 0, 999),
    Quantity("absorbent_kg", "g", 0.1, 5000),
    Quantity("condenser_c", "C", -10, 100),
)
RUN = Table(
    "run",
    (
        *SAMPLING,
        Table("pitot_leak_before", _PITOT_LEAK, _pitot_leak, short="held"),
        Table("pitot_leak_after", _PITOT_LEAK, _pitot_leak, short="held"),
        Quantity("velocity_before_m_s", "m/s", 0.01, 200),
        Quantity("velocity_after_m_s", "m/s", 0, 200),
        Quantity("purge_s", "min", 0, 1440),
        Choice("pollutant", _GASES),
    ),
    _run,
)
WATER = Table("water", CATCH)
MOISTURE_RUN = Table("moisture_run", (Flag("tubes"), *METER, *SAMPLING, *CATCH), _run)
PLAN = Table(
    "sampling",
    (
        setting("time_per_point_s"),
        Many(Quantity("nozzles_m", "mm", 1, 30)),
        Quantity("pump_flow_m3_s", "L/min", 0.1, 1000),
        Quantity("least_flow_m3_s", "L/min", 0, 1000),
        Quantity("highest_dh_pa", "Pa", 1, 20000),
        Quantity("volume_m3", "m3", 1e-4, 1000),
        Quantity("catch_kg", "mg", 1e-3, 1e5),
        Quantity("concentration_kg_m3", "mg/m3", 1e-6, 2e6),
        Quantity("detectable_kg", "mg", 1e-9, 1000),
        Quantity("detection_limit_kg_m3", "mg/m3", 1e-9, 1e4),
    ),
    _wishes,
)
