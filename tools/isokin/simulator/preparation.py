"""What the crew does before the climb: choose nozzle and times, write the job, calibrate."""

import math
from dataclasses import dataclass
from datetime import timedelta
from statistics import fmean
from typing import Any

from isocalc import gas, isokinetic, job, methods, record, settings, traverse
from isocalc.run import Run
from isokin.errors import InputError
from isokin.simulator.electronics import START
from isokin.simulator.scenario import Scenario

JOB_NAME = "Simulated stack"

_WANTED_M3_S = 0.017 / 60
_USUAL_POINT_S = 120
_VOLUME_MARGIN = 1.1
_CALIBRATED = (START - timedelta(days=30)).date().isoformat()
_METER = ("meter", "meter_y", "orifice_dh_at_pa")


@dataclass(frozen=True)
class Preparation:
    """`job` and `calibration` are SI, by setting name."""

    job: dict[str, Any]
    calibration: dict[str, Any]
    points: int

    @property
    def sampling_s(self) -> float:
        return self.points * self.job["time_per_point_s"]

    def card_files(self) -> dict[str, bytes]:
        return {"jobs/simulated.job": job.dump(self.job).encode()}

    def flash_files(self, language: str) -> dict[str, bytes]:
        stores = {
            "calibration": record.dump_settings(settings.CALIBRATION, self.calibration),
            "preferences": record.dump_settings(settings.PREFERENCES, {"language": language}),
        }
        return {f"data/{name}.{copy}.csv": data for name, data in stores.items() for copy in (1, 2)}


def prepare(scenario: Scenario) -> Preparation:
    """Fill in whatever the scenario leaves out, as a tester would after a first traverse."""
    values = {s.name: scenario.beliefs[s.name] for s in settings.JOB if s.name in scenario.beliefs}
    values["name"] = JOB_NAME
    method = methods.load(values["method"])
    rate_per_m2 = _meter_m3_s_per_m2(scenario)
    values.setdefault("nozzle_m", _nozzle_m(rate_per_m2, method))
    rate_m3_s = rate_per_m2 * isokinetic.circle_m2(values["nozzle_m"])
    rate = settings.BY_NAME["sampling_rate_m3_s"]
    if isinstance(rate, settings.Number) and rate.low <= rate_m3_s <= rate.high:
        values.setdefault(rate.name, rate_m3_s)
    try:
        run = Run(**{name: value for name, value in values.items() if hasattr(Run, name)})
        points = traverse.layout(method, run).count
    except ValueError as error:
        raise InputError(scenario.path, "duct", str(error)) from error
    values.setdefault("time_per_point_s", _time_per_point_s(method, points, rate_m3_s))

    calibration = {name: values[name] for name in _METER if name in values}
    calibration["pulse_volume_m3"] = scenario.conditions.hardware.pulse_volume_m3
    calibration |= {
        s.name: _CALIBRATED for s in settings.CALIBRATION if isinstance(s, settings.Day)
    }
    return Preparation(values, calibration, points)


def _meter_m3_s_per_m2(scenario: Scenario) -> float:
    """The isokinetic flow at the meter, for each square metre of nozzle."""
    truth, believed = scenario.conditions.stack, scenario.beliefs
    stack = isokinetic.Stack(
        truth.temperature_c,
        truth.barometer_pa + truth.static_pa,
        gas.dry_molar_mass(believed["o2_frac"], believed["co2_frac"]),
        believed["moisture_frac"],
    )
    velocity_m_s = truth.velocity_m_s * fmean(truth.profile)
    meter_c = scenario.conditions.hardware.ambient_c
    flow_m3_s = isokinetic.meter_flow_m3_s(stack, velocity_m_s, 1, meter_c, truth.barometer_pa)
    return flow_m3_s / isokinetic.circle_m2(1)


def _nozzle_m(rate_per_m2: float, method: "methods.Method") -> float:
    """From a set in steps of half a millimetre."""
    ideal_m = math.sqrt(_WANTED_M3_S / max(rate_per_m2, 0.1) * 4 / math.pi)
    return min(max(round(ideal_m * 2000) / 2000, method.band("nozzle")[0] or 0.003), 0.016)


def _time_per_point_s(method: "methods.Method", points: int, rate_m3_s: float) -> int:
    """The shortest time in whole half minutes that meets the method's times and volumes."""
    volumes_m3 = (method.band(name)[0] or 0 for name in ("sample_volume", "moisture_volume"))
    standard_m3_s = 0.9 * max(rate_m3_s, _WANTED_M3_S / 3)
    total_s = max(_VOLUME_MARGIN * max(volumes_m3) / standard_m3_s, method.band("duration")[0] or 0)
    least_s = max(total_s / points, method.band("point_time")[0] or 0, _USUAL_POINT_S)
    return 30 * math.ceil(least_s / 30)
