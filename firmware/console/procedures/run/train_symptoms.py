"""What the pressures and the flow tell of the pitot and the train, one sampled second at a time."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from console.control.instrument import Instrument, Second

    Watch: TypeAlias = Callable[[str, object, int], None]

_SETTLE_S = 5
_LAG_S = 6
_DH_AT_L_MIN = 21
_LEAK_CHECK_PULSES = 50
_PUMP_SHUT_PA = 85000
_WEAK_PUMP = 2800  # Pa of pull per L/min: a pump that moves 30 L/min in free air
_NEAR_STALL_PA = 55000
_FORESIGHT_S = 30
_CLEAN_TRAIN = 250  # Pa per L/min: half of what a clean filter and impingers take


class Pitot:
    def __init__(self) -> None:
        self._last_pa = self._fall_pa = 0.0
        self._gusts = 0.002

    def watch(self, watch: "Watch", dp_pa: float) -> None:
        """A plugged line loses the stack's gusts, and then holds its pressure or lets it fade."""
        fall_pa = self._last_pa - dp_pa
        size_pa = abs(dp_pa) + 0.5
        jerk = abs(fall_pa - self._fall_pa) / size_pa
        self._last_pa, self._fall_pa = dp_pa, fall_pa
        # This settles at the median, which the steps from point to point do not move.
        gusts = self._gusts = max(self._gusts * (1.06 if jerk > self._gusts else 0.94), 0.002)
        frozen = gusts > 0.004 and jerk < gusts / 8
        fading = fall_pa > 0.015 * size_pa and jerk < fall_pa / size_pa / 3
        watch("blocked", frozen or fading or size_pa < 1, 8)
        watch("swapped", dp_pa < -1, 4)


class Train:
    """Flows are in L/min. Resistance is suction over flow, kept as its logarithm."""

    def __init__(self, instrument: "Instrument", dh_at_pa: float, has_filter: bool) -> None:
        self._instrument = instrument
        self._dh_at_pa = dh_at_pa
        self._least = math.log(_CLEAN_TRAIN if has_filter else 1)
        self._idle_pulses = self._steady_s = 0
        self._past: "list[tuple[float, float]]" = []
        self._first = self._usual = self._trend = self._passes = 0.0
        self._noise = 0.004
        self._swings, self._swayed = 0.002, 0.0006  # sums for a slope, which starts at 0.3
        self._stuck = False
        self._duties = (0.0, 0.0)

    def restart(self, now: "Second") -> None:
        """The pump has started. If it ran a leak check meanwhile, the filter may be a new one."""
        idle_pulses = now.meter_pulses - now.sample_pulses
        if idle_pulses > self._idle_pulses + _LEAK_CHECK_PULSES:
            self._past = []
        self._idle_pulses = idle_pulses
        self._steady_s = 0

    def watch(self, watch: "Watch", now: "Second", last: "Second") -> None:
        pulse_l_min = 60000 * self._instrument.pulse_m3 / now.seconds_since(last)
        flow = (now.meter_pulses - last.meter_pulses) * pulse_l_min
        by_orifice = flow
        if now.dh_pa is not None:
            by_orifice = _DH_AT_L_MIN * math.sqrt(max(now.dh_pa, 0) / self._dh_at_pa)
        # Wide enough for any altitude and gas, which this leaves out.
        disagree = abs(flow - by_orifice) > 0.25 * max(flow, by_orifice) + 1.5 + pulse_l_min
        watch("meter", disagree, 4)
        watch("pump_short", now.starved and now.nozzle_m3_s < 0.95 * now.target_m3_s, 6)
        vacuum_pa, nozzle = now.vacuum_pa, 60000 * now.nozzle_m3_s
        if disagree or vacuum_pa is None:
            self._steady_s = -_SETTLE_S
            return
        suction_pa = vacuum_pa + self._instrument.regulator.static_pa
        self._steady_s += 1
        if self._steady_s > 1:
            self._watch_valve(watch, flow, pulse_l_min, vacuum_pa, now.valve_pct or 0.0)
        if nozzle < 3 or suction_pa < 300:
            self._steady_s = min(self._steady_s, 1)
        elif self._steady_s > _SETTLE_S:
            self._watch_filter(watch, now, math.log(suction_pa / nozzle), math.log(nozzle))

    def _watch_valve(
        self, watch: "Watch", flow: float, pulse: float, vacuum_pa: float, duty: float
    ) -> None:
        """It is stuck if its duty ranges widely while it passes the same for the pump's pull."""
        pull_pa = max(_PUMP_SHUT_PA - vacuum_pa, 5000)
        low, high = self._duties
        if abs(flow - self._passes * pull_pa) > 0.03 * flow + pulse:
            self._passes = flow / pull_pa
            low = high = duty
        low, high = self._duties = min(low, duty), max(high, duty)
        # Below half duty a shut valve may only be in its dead band.
        swept = low < 70 and high > low + 28 and (flow > 2 or high > 60)
        # One that sticks as the pump starts has no range to show: the duty is at its end at once.
        weak = duty > 95 and vacuum_pa < 35000 and flow + pulse < pull_pa / _WEAK_PUMP
        self._stuck = (
            swept or weak or (duty < 5 and flow > 2) or (self._stuck and not 5 < duty < 95)
        )
        watch("valve", self._stuck, 4)

    def _watch_filter(self, watch: "Watch", now: "Second", resistance: float, flow: float) -> None:
        """Dust only ever raises the resistance. A tear halves it, and a leak takes off a little."""
        past = self._past
        if not past:
            self._first = self._usual = resistance
            self._trend = 0.0
        past.append((resistance, flow))
        was, was_flow = past.pop(0) if len(past) > _LAG_S else past[0]
        rise, swing = resistance - was, flow - was_flow

        above = resistance - self._usual
        self._usual += min(max(above, -0.01), 0.01 if above < 0.2 else 0.001)
        watch("torn", above < -0.6, 3)

        ahead_pa = (now.vacuum_pa or 0) * (1 + max(rise, 0) * _FORESIGHT_S / _LAG_S)
        loaded = resistance > self._first + 0.9 and (now.valve_pct or 0) > 80
        watch("clog", ahead_pa > _NEAR_STALL_PA or loaded, 4)

        # How noisy this train is, and how far its resistance depends on the flow, are learned.
        drop = self._trend - rise
        allowed = 0.02 + 3 * self._noise + abs(self._swayed / self._swings * swing)
        watch("leak", above > -0.3 and (drop > allowed or resistance < self._least), 3)
        # A fault must not teach much, and least of all the first seconds of a leak.
        taught = min(max(drop, -0.03), 0.03)
        self._trend -= taught / 32
        if drop < 0.6 * allowed:
            self._trend -= taught / 10
            self._noise += (abs(taught) - self._noise) / 16
            self._swings += swing * swing
            self._swayed += swing * drop
