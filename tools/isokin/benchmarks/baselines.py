"""Two simpler consoles to compare with, which drive the plant directly.

Both are given the benefit of every doubt: exact sensors, an exact K factor, and a valve whose
cracking point is known. They visit the same points at the same seconds as the firmware did, so they
meet the same gusts.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from isokin.simulator.conditions import Conditions
from isokin.simulator.plant import Plant
from isokin.simulator.truth import Recorder, Row
from isokin.simulator.world import STEP_US

_STEPS_PER_S = 1_000_000 // STEP_US
_RENEW_S = 10
_RESET_DP_FRAC = 0.2
_TURNING_S = 5
# Duty per L/min of error, and the same each step.
_KP = 0.003
_KI = 0.002
_KELVIN = 273.15

Console = Callable[[Row, bool], float | None]
"""Called each second with the last row of the truth, and whether a point begins. Returns the flow
to steer for, or None to leave the valve alone."""


@dataclass
class Renewed:
    """The valve is steered all the time, to a target that is renewed every 10 s."""

    _target_l_min: float = 0.0
    _age_s: int = _RENEW_S // 2  # its clock runs free of the points

    def __call__(self, last: Row, begins: bool) -> float | None:
        self._age_s += 1
        if not last["point"] or self._age_s >= _RENEW_S:
            self._target_l_min = last["ideal_l_min"]
            self._age_s %= _RENEW_S
        return self._target_l_min


@dataclass
class Manual:
    """A person takes 5 s to set the valve, at each point and when dp has changed by a fifth."""

    _target_l_min: float = 0.0
    _dp_pa: float = 0.0
    _turning_s: int = 0
    _moved: bool = False

    def __call__(self, last: Row, begins: bool) -> float | None:
        changed = abs(last["dp_pa"] - self._dp_pa) > _RESET_DP_FRAC * self._dp_pa
        if self._moved or changed or not last["point"]:
            self._target_l_min, self._dp_pa = last["ideal_l_min"], last["dp_pa"]
            self._turning_s = _TURNING_S
        self._moved = begins  # the new point's dp can be read a second later
        self._turning_s -= 1
        return self._target_l_min if self._turning_s >= 0 else None


def run(console: Console, conditions: Conditions, points: Sequence[int]) -> list[Row]:
    """The truth of sampling `points[n]` in second n, with the pump off where that is 0."""
    plant = Plant(conditions)
    recorder = Recorder(plant, dict.fromkeys("123456", 0.0))
    hardware = conditions.hardware
    integral = 0.0
    for second, point in enumerate(points):
        # The probe is in place a second early, for the first dp to be read.
        plant.probe.move(point or max(points[second : second + 2]))
        plant.powered["pump"] = plant.sampling = point > 0
        target_l_min = None
        if point and second:
            target_l_min = console(recorder.rows[-1], point != points[second - 1])
        else:
            integral = hardware.valve_deadband + hardware.valve_hysteresis / 2
            plant.powered["valve"] = 0.0
        for step in range(_STEPS_PER_S):
            if target_l_min is not None:
                error = target_l_min - _pumped_l_min(plant, conditions)
                integral = min(max(integral + _KI * error, 0.0), 1.0)
                plant.powered["valve"] = min(max(integral + _KP * error, 0.0), 1.0)
            plant.advance((second * _STEPS_PER_S + step + 1) * STEP_US)
            recorder.step(point, True)
            plant.step(1 / _STEPS_PER_S)
    return recorder.rows


def _pumped_l_min(plant: Plant, conditions: Conditions) -> float:
    """A dry meter's flow, on the basis of the truth's ideal one."""
    warmth = (conditions.hardware.ambient_c + _KELVIN) / (plant.heat.meter_c + _KELVIN)
    return plant.meter_l_min * warmth * (1 + plant.dh_pa / conditions.stack.barometer_pa)
