"""Samples every point of the traverse, port by port.

A drive (../run/aim.py or steady.py) sets the flow. All progress is in the tick's tally, so this
can pick up at any second.
"""

from console.control.regulator import OFF, SHUT
from console.procedures import sequence
from console.procedures.jobs import brief
from console.procedures.prompts import BACK, OK, STOP, Amount, Menu, Page, Sampling, confirm
from console.procedures.run.symptoms import Symptoms
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.run.aim import Aim
    from console.procedures.run.steady import Steady
    from console.procedures.station import Station

_WARN_S = 10
_ZERO_EVERY_MS = 3_300_000  # A450 6(1)2(9)b asks for one an hour; this leaves time for the checks
_SUCTION_PA = -1000
_TICK_SLACK_MS = 100
# All that the drives and the symptoms ask of the method. The rest of it leaves the heap meanwhile.
_LIMITS = (
    "isokinetic",
    "point_count",
    "purge_time",
    "probe_temperature",
    "filter_temperature",
    "exit_temperature",
)


def sample(station: "Station", job: "Job") -> "Steps[bool]":
    """Returns False if the operator ends the run early."""
    if "isokinetic" in job.method.limits:
        from console.procedures.run.aim import Aim as Drive
    else:
        from console.procedures.run.steady import Steady as Drive
    station.log().columns("point", record.POINT_COLUMNS)
    brief.shorten(station, job, _LIMITS)
    symptoms = Symptoms(station, job)
    try:
        finished = yield from _Traverse(station, job, Drive(station, job)).run()
    finally:
        symptoms.close()
        station.before_logging = None
    brief.restore(station, job)
    return finished


class _Traverse:
    def __init__(self, station: "Station", job: "Job", drive: "Aim | Steady") -> None:
        self._station = station
        self._instrument = station.instrument
        self._tally = station.instrument.tick.tally
        self._job = job
        self._drive = drive
        self._places = job.places
        self._point_ms = round(job.number("time_per_point_s") * 1000)
        self._summarised = self._point() - 1
        # For the percentage on the screen: the second before this point began, and the volume
        # that the flow wanted would have put through the meter since.
        self._before = self._last = station.instrument.latest
        self._ideal_m3 = 0.0
        station.before_logging = self._follow

    def run(self) -> "Steps[bool]":
        per_port = len(self._places) // self._places[-1][0] or 1
        per_stretch = 1 if self._job.values["pattern"] == "intermittent" else per_port
        while (point := self._point()) <= len(self._places):
            if (yield from self._insert(point)) and (yield from self._drive.lead_in()):
                last = (point + per_stretch - 1) // per_stretch * per_stretch
                if (yield from self._sample_until(last * self._point_ms)):
                    if last % per_port == 0 and last < len(self._places):
                        self._station.event("port_done", port=last // per_port)
                        yield from sequence.do(self._station, self._job, "step_zero.again")
                    continue
                self._station.event("paused", point=self._point())
            self._instrument.run(OFF)
            if not (yield from self._paused()):
                return False
        return True

    def _point(self) -> int:
        """The point that the next second of sampling belongs to."""
        return (self._tally.sampled_ms + _TICK_SLACK_MS) // self._point_ms + 1

    def _paused(self) -> "Steps[bool]":
        while True:
            choice = yield Menu("run.paused", ("run.resume", "run.change", "run.end"))
            if choice == 1:
                yield from sequence.do(self._station, self._job, "step_leak.change")
            elif choice != 2:
                return True
            elif (yield from confirm("run.end.sure", "run.end")):
                self._summarise(self._point())
                return False

    def _insert(self, point: int) -> "Steps[bool]":
        port, _, mark_m = self._places[point - 1]
        if float(self._job.values.get("static_pa", 0)) < _SUCTION_PA:
            # Pump on, valve shut: the stack cannot then draw gas back through them. A450 6(1)5(4).
            self._instrument.run(SHUT)
        while True:
            ready = self._drive.ready
            answer = yield Page(
                ("run.insert", port),
                ("run.at_point", point, len(self._places)),
                ("text.pair", "run.mark", Amount(mark_m, "cm", 1)),
                self._drive.advice if ready else "run.no_readings",
                ok="key.sample" if ready else None,
                live=True,
            )
            if answer is OK or answer is BACK:
                return answer is OK

    def _sample_until(self, end_ms: int) -> "Steps[bool]":
        """Returns False if the pump is stopped before the tally reaches `end_ms`."""
        tally = self._tally
        while True:
            # In a stretch of over an hour, the pump stands for a few seconds to zero the sensors.
            stop_ms = min(end_ms, tally.sampled_ms + _ZERO_EVERY_MS)
            yield from self._sample(stop_ms)
            self._summarise(self._point() - 1)
            if tally.sampled_ms + _TICK_SLACK_MS < stop_ms:
                return False
            if stop_ms == end_ms:
                return True
            stops = self._instrument.tick.stops
            yield from sequence.do(self._station, self._job, "step_zero.again")
            if stops != self._instrument.tick.stops:
                return False

    def _sample(self, stop_ms: int) -> "Steps[None]":
        tick, tally, point = self._instrument.tick, self._tally, self._point()
        tally.plan(point * self._point_ms, self._point_ms, stop_ms)
        self._station.event("sampling", point=point)
        tick.start_sampling(point, self._drive.start(point))
        stopping = False
        while tick.busy_sampling() or self._instrument.latest.point:
            point = tally.point or point
            left_s = max(point * self._point_ms - tally.sampled_ms + 500, 0) // 1000
            status = self._status(point, left_s)
            if left_s <= _WARN_S and point * self._point_ms + _TICK_SLACK_MS < stop_ms:
                status.next_mark_m = self._places[point][2]
            status.stopping = stopping
            answer = yield status
            if answer is None and left_s == _WARN_S + 1:
                self._instrument.beep()
            elif answer is BACK or answer is STOP:
                self._instrument.run(OFF)
                stopping = True

    def _status(self, point: int, left_s: int) -> Sampling:
        instrument = self._instrument
        now = instrument.latest
        status = Sampling(point, len(self._places), left_s, self._places[point - 1][2])
        status.dp_pa, status.dh_pa = now.dp_pa, now.dh_pa
        status.temperatures_c = (now.stack_c, now.probe_c, now.filter_c, now.impinger_c)
        if now.point == point and self._ideal_m3 > 0:
            # What went in at the nozzle: the meter has also counted the glassware's pump-down.
            counted_m3 = (now.sample_pulses - self._before.sample_pulses) * instrument.pulse_m3
            rise_pa = (now.vacuum_pa or 0.0) - (self._before.vacuum_pa or 0.0)
            status.isokinetic_frac = (counted_m3 - instrument.held_m3(rise_pa)) / self._ideal_m3
            if now.target_m3_s:
                status.deviation_frac = now.nozzle_m3_s / now.target_m3_s - 1
        return status

    def _follow(self, second: "Second") -> None:
        self._drive.follow(second)
        if second.point != self._last.point:
            self._before, self._ideal_m3 = self._last, 0.0
            self._summarise(second.point - 1)
        self._ideal_m3 += second.target_m3_s * (second.sampled_ms - self._last.sampled_ms) / 1000
        self._last = second

    def _summarise(self, number: int) -> None:
        """Log the point `number`, if it is the last in the ledger and has not been logged."""
        journal = self._station.log()
        if self._summarised < number == journal.ledger.point:
            self._summarised = number
            values = dict(journal.ledger.last_point().__dict__)
            self._drive.summarise(values)
            values["point"], values["volume_l"] = number, 1000 * values["volume_m3"]
            values["port"], values["from_wall_m"], _ = self._places[number - 1]
            fields = [record.number(values.get(name), n) for name, n in record.POINT_COLUMNS]
            journal.write("point", fields)
