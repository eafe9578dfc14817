"""Samples every point of the traverse, port by port."""

from console.control.regulator import OFF, TRACK
from console.procedures.prompts import BACK, OK, STOP, Amount, Menu, Page, Sampling, confirm
from isocalc import field, gas, isokinetic, record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from console.storage.journal import Journal

_WARN_S = 10


class Traverse:
    def __init__(self, station: "Station", job: "Job", journal: "Journal") -> None:
        self._station = station
        self._instrument = station.instrument
        self._job = job
        self._journal = journal
        self._ledger = journal.ledger
        self._method = job.method
        self._places = job.places
        self._point_ms = round(job.number("time_per_point_s") * 1000)
        self._dry_molar_mass = gas.dry_molar_mass(job.number("o2_frac"), job.number("co2_frac"))
        self._aimed = False
        self._summarised = self._ledger.point
        # For the percentage on the screen: the second before this point began, and the volume
        # that isokinetic flow would have put through the meter since.
        self._before = self._last = station.instrument.latest
        self._ideal_m3 = 0.0

    def run(self) -> "Steps[bool]":
        """Returns False if the operator ended it early."""
        self._journal.columns("point", record.POINT_COLUMNS)
        self._station.before_logging = self._follow
        finished = yield from self._ports()
        self._station.before_logging = None
        self._summarise()
        return finished

    def _ports(self) -> "Steps[bool]":
        per_port = len(self._places) // self._places[-1][0]
        while True:
            point, done_ms = self._ledger.point, self._ledger.point_ms
            if not point or done_ms + 100 >= self._point_ms:
                point, done_ms = point + 1, 0
            if point > len(self._places):
                return True
            if (yield from self._insert(point)):
                last = (point + per_port - 1) // per_port * per_port
                yield from self._sample(point, done_ms, last)
                if self._ledger.point == last and self._ledger.point_ms + 100 >= self._point_ms:
                    self._summarise()
                    self._station.event("port_done", port=last // per_port)
                    continue
                self._station.event("paused", point=self._ledger.point)
            while (yield Menu("run.paused", ("run.resume", "run.end"))) == 1:
                if (yield from confirm("run.end.sure", "run.end")):
                    return False

    def _insert(self, point: int) -> "Steps[bool]":
        port, _, mark_m = self._places[point - 1]
        while True:
            answer = yield Page(
                ("run.insert", port),
                ("run.at_point", point, len(self._places)),
                ("text.pair", "run.mark", Amount(mark_m, "cm", 1)),
                "run.face_flow" if self._aimed else "run.no_readings",
                ok="key.sample" if self._aimed else None,
                live=True,
            )
            if answer is OK or answer is BACK:
                return answer is OK

    def _sample(self, point: int, done_ms: int, last: int) -> "Steps[None]":
        """Sample from `point` to `last`, or until the pump is stopped."""
        tick = self._instrument.tick
        tick.tally.plan(tick.tally.sampled_ms + self._point_ms - done_ms, self._point_ms, last)
        self._station.event("sampling", point=point)
        tick.start_sampling(point, TRACK)
        while tick.busy_sampling() or self._instrument.latest.point:
            point = tick.tally.point or point
            left_s = max(tick.tally.point_end_ms - tick.tally.sampled_ms + 500, 0) // 1000
            answer = yield self._status(point, left_s if tick.tally.point else 0, last)
            if answer is None and left_s == _WARN_S + 1:
                self._instrument.beep()
            elif answer is BACK or answer is STOP:
                self._instrument.run(OFF)

    def _status(self, point: int, left_s: int, last: int) -> Sampling:
        now = self._instrument.latest
        status = Sampling(point, len(self._places), left_s, self._places[point - 1][2])
        if left_s <= _WARN_S and point < last:
            status.next_mark_m = self._places[point][2]
        status.dp_pa, status.dh_pa = now.dp_pa, now.dh_pa
        status.temperatures_c = (now.stack_c, now.probe_c, now.filter_c, now.impinger_c)
        if now.point == point and self._ideal_m3 > 0:
            # What went in at the nozzle: the meter has also counted the glassware's pump-down.
            counted_m3 = (
                now.sample_pulses - self._before.sample_pulses
            ) * self._instrument.pulse_m3
            rise_pa = (now.vacuum_pa or 0.0) - (self._before.vacuum_pa or 0.0)
            drawn_m3 = counted_m3 - self._instrument.held_m3(rise_pa)
            status.isokinetic_frac = drawn_m3 / self._ideal_m3
            if now.target_m3_s:
                status.deviation_frac = now.nozzle_m3_s / now.target_m3_s - 1
        return status

    def _follow(self, second: "Second") -> None:
        if second.point != self._last.point:
            self._before, self._ideal_m3 = self._last, 0.0
            if second.point > self._ledger.point:
                self._summarise()
        self._ideal_m3 += second.target_m3_s * (second.sampled_ms - self._last.sampled_ms) / 1000
        self._last = second
        self._aim(second)

    def _aim(self, now: "Second") -> None:
        """Fold the slow terms of the dH equation into the tick's coefficients."""
        if now.stack_c is None or now.barometer_pa is None or now.total_pa is None:
            return
        if now.meter_in_c is None or now.meter_out_c is None or now.dp_pa is None:
            return
        job = self._job
        pitot_cp, dh_at_pa = job.number("pitot_cp"), job.number("orifice_dh_at_pa")
        meter = str(job.values["meter"])
        static_pa = gas.static_pa(now.total_pa, now.dp_pa, pitot_cp)
        meter_c = (now.meter_in_c + now.meter_out_c) / 2
        meter_pa = now.barometer_pa + (now.dh_pa or 0.0)
        stack = isokinetic.Stack(
            now.stack_c,
            now.barometer_pa + static_pa,
            self._dry_molar_mass,
            job.number("moisture_frac"),
        )
        k_factor = isokinetic.k_factor(
            stack, pitot_cp, job.number("nozzle_m"), dh_at_pa, meter_c, meter_pa, meter
        )
        vapour = gas.meter_vapour_frac(meter, meter_c, meter_pa)
        molar_mass = gas.wet_molar_mass(self._dry_molar_mass, vapour)
        self._instrument.set_orifice(dh_at_pa, meter_c, meter_pa, molar_mass)
        self._instrument.set_k_factor(k_factor, static_pa)
        self._aimed = True

    def _summarise(self) -> None:
        """Log the last point begun, with the moisture that the job assumes."""
        number = self._ledger.point
        if number <= self._summarised:
            return
        self._summarised = number
        run = self._ledger.run(last_point_only=True)
        point, results = run.readings[0], field.results(self._method, run)
        port, from_wall_m, _ = self._places[number - 1]
        values = {
            "point": number,
            "port": port,
            "from_wall_m": from_wall_m,
            "volume_l": point.volume_m3 and point.volume_m3 * 1000,
            "velocity_m_s": results.velocity_m_s,
            "isokinetic_pct": results.isokinetic_frac and results.isokinetic_frac * 100,
        }
        fields = [
            record.number(values[name] if name in values else getattr(point, name), decimals)
            for name, decimals in record.POINT_COLUMNS
        ]
        self._journal.write("point", fields)
