"""The drive for a constant flow.

Below a few litres a minute the orifice is blind, so the valve is then trimmed from the pulses, once
a second. It approaches from below in shrinking steps, which keeps it clear of the valve's backlash.
"""

from console.control.instrument import ML_MIN
from console.control.regulator import FLOW, MANUAL
from console.procedures.prompts import BACK, OK, Amount, Page
from isocalc import fixed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.control.instrument import Second
    from console.procedures.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_ORIFICE_FROM_M3_S = 0.004 / 60
_HALF_LITRE_M3_S = 0.0005 / 60
# The duty that multiplies a flow of 0.5 L/min by e, at the least, in valves fit for this work.
_DUTY_PER_E = 0.008 * fixed.FULL
_BELOW_CRACK = 0.05 * fixed.FULL
_LEAST_STEP = 0.06
_FLUSH_S = 60  # for a method that only says to flush the probe: long enough to settle the flow


class Steady:
    advice = "run.near_middle"
    ready = True

    def __init__(self, station: "Station", job: "Job") -> None:
        self._station = station
        self._instrument = station.instrument
        self._flow_m3_s = job.number("set_flow_m3_s")
        self._mode = FLOW if self._flow_m3_s >= _ORIFICE_FROM_M3_S else MANUAL
        self._bypass_s = job.method.band("purge_time")[0] or (
            _FLUSH_S if self._mode == MANUAL else 0
        )
        self._duty = max(self._instrument.regulator.valve.cracking_duty() - _BELOW_CRACK, 0)
        self._last = station.instrument.latest
        self._flowing_s = 0
        self._mean_m3_s = 0.0
        if "point_count" in job.method.limits:
            self.advice = "run.face_flow"

    def lead_in(self) -> "Steps[bool]":
        """Draw through the bypass until the lines hold stack gas. GB/T 9.4.1.4 b, A101 6(4)1."""
        if not self._bypass_s:
            return True
        if (yield Page("purge.bypass", "purge.bypass.do", ok="key.start")) is BACK:
            return False
        instrument = self._instrument
        instrument.regulator.mode = self.start(0)
        first = instrument.latest
        while instrument.regulator.mode == self._mode:
            done_s = instrument.latest.seconds_since(first)
            flow = Amount(self._mean_m3_s, "L/min", 2)
            if done_s < self._bypass_s:
                left = Amount(self._bypass_s - done_s, "m:s", 0)
                answer = yield Page("purge.flushing", left, flow, ok=None, live=True)
            else:
                instrument.beep()
                answer = yield Page("purge.over", "purge.over.do", flow, ok="key.sample", live=True)
            if answer is OK:
                self._station.event("purge", stage="before", duration_s=done_s)
            if answer is not None:
                return answer is OK
        return False

    def start(self, point: int) -> int:
        """The regulator's mode for sampling."""
        setpoint = self._flow_m3_s / ML_MIN if self._mode == FLOW else self._duty
        self._instrument.regulator.setpoint = round(setpoint)
        return self._mode

    def follow(self, now: "Second") -> None:
        last, self._last = self._last, now
        seconds = now.seconds_since(last)
        if not now.pump or seconds <= 0 or self._instrument.regulator.mode != self._mode:
            return
        flow_m3_s = (now.meter_pulses - last.meter_pulses) * self._instrument.pulse_m3 / seconds
        self._mean_m3_s += (flow_m3_s - self._mean_m3_s) * min(seconds, 1) / 10
        if self._mode == MANUAL:
            now.target_m3_s, now.nozzle_m3_s = self._flow_m3_s, self._mean_m3_s
            self._trim(flow_m3_s / self._flow_m3_s, min(seconds, 1))

    def summarise(self, values: "dict[str, Any]") -> None:
        """A constant flow has nothing to add to a point's means."""

    def _trim(self, share: float, seconds: float) -> None:
        if self._flowing_s or share > 0.4:
            self._flowing_s += 1
        step = max(2 / (4 + self._flowing_s), _LEAST_STEP)
        per_e = _DUTY_PER_E * (self._flow_m3_s / _HALF_LITRE_M3_S) ** 0.6
        self._duty += step * per_e * max(1 - share, -1) * seconds
        self._duty = min(max(self._duty, 0), fixed.FULL)
        self._instrument.regulator.setpoint = round(self._duty)
