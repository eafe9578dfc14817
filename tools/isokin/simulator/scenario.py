"""A scenario file: what the operator believes, and what is true. See docs/simulator.md."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from isocalc import settings
from isokin.errors import InputError
from isokin.office import sheet, sheet_fields
from isokin.office.schema import Choice, Field, Flag, Many, Quantity, Table, setting
from isokin.simulator import faults, gas
from isokin.simulator.conditions import POLLUTANTS_MG_M3, Conditions, Fault, Hardware, Stack

BUNDLED = Path(__file__).parent / "scenarios"

# Each of these is both a belief and a truth. Where only one is given, the other follows it.
_GAS = ("barometer_pa", "static_pa", "o2_frac", "co2_frac", "co_frac", "moisture_frac")
_EQUIPMENT = ("pitot_cp", "meter", "meter_y", "orifice_dh_at_pa")
_GAS_FIELDS = [field for field in sheet_fields.GAS.fields if field.name in _GAS]
_DAY_S = 86400


@dataclass(frozen=True)
class Scenario:
    """`beliefs` are SI, by the names in isocalc.settings.

    They hold `nozzle_m` and `time_per_point_s` only if the file does: else the operator chooses.
    """

    path: Path
    beliefs: dict[str, Any]
    conditions: Conditions
    true_nozzle_m: float | None  # where the file says that it differs from its label

    @property
    def nozzle_m(self) -> float | None:
        return self.beliefs.get("nozzle_m")

    @property
    def time_per_point_s(self) -> float | None:
        return self.beliefs.get("time_per_point_s")

    def planned(self, nozzle_m: float, sampling_s: float) -> Conditions:
        """The conditions for a run with the nozzle and the total time that the operator chose."""
        hardware = replace(self.conditions.hardware, nozzle_m=self.true_nozzle_m or nozzle_m)
        return replace(self.conditions, hardware=hardware, planned_s=sampling_s)


class _Whole(Field):
    def parse(self, raw: object) -> int:
        if isinstance(raw, bool) or not isinstance(raw, int):
            raise ValueError("must be a whole number")
        return raw


def _fault(kind: str, channel: str | None = None, **times: float) -> Fault:
    channels = faults.KINDS[kind].channels
    if channels and channel not in channels:
        raise ValueError(f"{kind} needs a channel, one of {', '.join(channels)}")
    # A channel that only repeats what the kind says does no harm.
    if not channels and channel and not kind.startswith(channel):
        raise ValueError(f"{kind} takes no channel")
    return Fault(kind, channel=channel if channels else None, **times)


_CHANNELS = faults.KINDS["sensor_dead"].channels
_FIELDS = (
    _Whole("seed"),
    Table("sampling", (setting("time_per_point_s"),)),
    Table("gas", (*_GAS_FIELDS, Quantity("meter_temperature_c", "C", -20, 50))),
    Table(
        "stack",
        (
            Quantity("velocity_m_s", "m/s", 0, 100),
            Many(Quantity("profile", "", 0, 5)),
            Many(Quantity("yaw_deg", "deg", -80, 80)),
            Quantity("temperature_c", "C", -20, 1200),
            Quantity("turbulence", "", 0, 0.5),
            *_GAS_FIELDS,
            *(Quantity(name + "_kg_m3", "mg/m3", 0, 1e6) for name in POLLUTANTS_MG_M3),
        ),
    ),
    Table(
        "hardware",
        (
            *map(setting, ("nozzle_m", "pulse_volume_m3", *_EQUIPMENT)),
            Quantity("valve_deadband", "", 0, 0.9),
            Quantity("valve_hysteresis", "", 0, 0.5),
            Quantity("valve_power", "", 0.2, 5),
            Quantity("resistance_start", "", 0.05, 50),
            Quantity("resistance_end", "", 0.05, 50),
            Quantity("orifice_error", "", -0.15, 0.3),
            Quantity("glassware_m3", "L", 0.5, 20),
            Quantity("leak_m3_s", "L/min", 0, 20),
            Quantity("ambient_c", "C", -20, 50),
            Flag("start_warm"),
            Quantity("pitot_offset_pa", "Pa", 0, 100),
            Quantity("pitot_drift_pa_s", "Pa/h", 0, 100),
            Quantity("sensor_noise", "", 0, 100),
            Quantity("thermocouple_error_c", "", 0, 20, key="thermocouple_error"),
            Choice("card", ("fat32", "absent", "unformatted", "exfat")),
            Quantity("card_stall_chance", "", 0, 1),
            Quantity("card_stall_s", "ms", 1, 10_000),
        ),
    ),
    Many(
        Table(
            "fault",
            (
                Choice("kind", tuple(faults.KINDS), required=True),
                Quantity("at_s", "s", 0, _DAY_S),
                Quantity("duration_s", "s", 0.001, _DAY_S),
                Choice("channel", _CHANNELS),
            ),
            _fault,
        ),
        least=0,
    ),
)


def read_scenario(path: Path) -> Scenario:
    """The scenario in `path`. Raises InputError naming the field and the cause."""
    run, given = sheet.read_setup(path, _FIELDS)
    if run.diameter_m is None and run.width_m is None:
        raise InputError(path, "duct", "needs diameter, or width and depth")
    stated = {name: value for name, value in vars(run).items() if name in settings.BY_NAME}
    stated |= given.get("gas", {}) | given.get("sampling", {})
    stack = _stack(given.get("stack", {}), stated, path)
    hardware = _hardware(given.get("hardware", {}), stated)

    beliefs = {name: getattr(stack, name) for name in _GAS}
    beliefs |= {name: getattr(hardware, name) for name in _EQUIPMENT}
    beliefs |= stated
    _check_gas(beliefs, path, "gas")
    true_nozzle_m = given.get("hardware", {}).get("nozzle_m")
    if true_nozzle_m:
        beliefs.setdefault("nozzle_m", true_nozzle_m)
    return Scenario(
        path,
        {name: value for name, value in beliefs.items() if name in settings.BY_NAME},
        Conditions(given.get("seed", 1), stack, hardware, tuple(given.get("fault", ()))),
        true_nozzle_m,
    )


def _stack(truth: dict[str, Any], stated: dict[str, Any], path: Path) -> Stack:
    values = {name: stated[name] for name in _GAS if name in stated} | truth
    pollutants = {
        name: values.pop(name + "_kg_m3", mg_m3 / 1e6) * 1e6
        for name, mg_m3 in POLLUTANTS_MG_M3.items()
    }
    for name in ("profile", "yaw_deg"):
        values[name] = tuple(values.get(name, getattr(Stack, name)))
    # Defaults give way to what is given: air holds no CO2, and cold gas little water.
    carbon_frac = values.get("co2_frac", 0) + values.get("co_frac", 0)
    values.setdefault("o2_frac", min(Stack.o2_frac, max(0.0, 1 - carbon_frac)))
    values.setdefault("co2_frac", min(Stack.co2_frac, max(0.0, 0.209 - values["o2_frac"])))
    saturation_pa = gas.saturation_pa(values.get("temperature_c", Stack.temperature_c))
    half_saturated_frac = saturation_pa / gas.ATMOSPHERE_PA / 2
    values.setdefault("moisture_frac", min(Stack.moisture_frac, half_saturated_frac))
    _check_gas(values, path, "stack" if truth.keys() & set(_GAS) else "gas")
    return Stack(**values, pollutants_mg_m3=pollutants)


def _hardware(truth: dict[str, Any], stated: dict[str, Any]) -> Hardware:
    values = {name: stated[name] for name in ("nozzle_m", *_EQUIPMENT) if name in stated}
    if "meter_temperature_c" in stated:
        values["ambient_c"] = stated["meter_temperature_c"]
    return Hardware(**values | truth)


def _check_gas(values: dict[str, Any], path: Path, table: str) -> None:
    if sum(values.get(name, 0) for name in ("o2_frac", "co2_frac", "co_frac")) > 1.000001:
        raise InputError(path, table, "o2, co2 and co add up to more than 100 %")
