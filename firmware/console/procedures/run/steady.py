"""The drive for a constant flow: by the orifice, or below 4 L/min by the pulses alone."""

import time

from console.control.instrument import ML_MIN
from console.control.regulator import FLOW, MANUAL
from console.procedures.prompts import BACK, OK, Amount, Page
from console.procedures.run.trickle import Trickle
from isocalc import fixed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.control.instrument import Second
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_ORIFICE_FROM_M3_S = 0.004 / 60
_BELOW_CRACK = 0.05 * fixed.FULL
_DIP_MS = 60  # one tick, or two
_LONGEST_SEARCH_S = 180
_FLUSH_S = 60  # for a method that only says to flush the probe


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
        regulator = self._instrument.regulator
        regulator.static_pa = round(float(job.values.get("static_pa", 0)))
        duty = max(regulator.valve.cracking_duty() - _BELOW_CRACK, 0)
        self._trickle = Trickle(self._flow_m3_s, duty)
        self._last = station.instrument.latest
        self._moved = True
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
        first, ready = instrument.latest, False
        while instrument.regulator.mode == self._mode:
            done_s = instrument.latest.seconds_since(first)
            flow = Amount(self._mean_m3_s, "L/min", 2)
            searching = self._mode == MANUAL and not self._trickle.settled
            if not ready and done_s >= self._bypass_s:
                ready = not searching or done_s >= _LONGEST_SEARCH_S
            if not ready:
                left = Amount(max(self._bypass_s - done_s, 0), "m:s", 0)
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
        setpoint = self._flow_m3_s / ML_MIN if self._mode == FLOW else self._trickle.duty
        self._instrument.regulator.setpoint = round(setpoint)
        return self._mode

    def follow(self, now: "Second") -> None:
        last, self._last = self._last, now
        seconds = now.seconds_since(last)
        instrument = self._instrument
        if not now.pump or seconds <= 0 or instrument.regulator.mode != self._mode:
            self._moved = True
            return
        pulses = now.meter_pulses - last.meter_pulses
        flow_m3_s = pulses * instrument.pulse_m3 / seconds
        self._mean_m3_s += (flow_m3_s - self._mean_m3_s) * min(seconds, 1) / 10
        if self._mode == MANUAL:
            now.target_m3_s, now.nozzle_m3_s = self._flow_m3_s, self._mean_m3_s
            # A second in which the valve moved says nothing of where it stands now.
            self._moved = not self._moved and self._trim(pulses, seconds)

    def summarise(self, values: "dict[str, Any]") -> None:
        """A constant flow has nothing to add to a point's means."""

    def _trim(self, pulses: int, seconds: float) -> bool:
        """Returns whether the valve was moved."""
        instrument = self._instrument
        change = self._trickle.count(pulses, self._flow_m3_s * seconds / instrument.pulse_m3)
        if change < 0:
            instrument.regulator.setpoint = 0
            time.sleep_ms(_DIP_MS)
        instrument.regulator.setpoint = round(self._trickle.duty)
        return change != 0
