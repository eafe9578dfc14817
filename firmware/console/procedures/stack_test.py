"""An isokinetic run from job to result, in the order that its method asks."""

from console.procedures import choose_job, form, pitot_leak, train_leak
from console.procedures.prompts import OK, Amount, Page, Plain, confirm
from console.procedures.sampling import Traverse
from console.procedures.warm_up import warm_up
from console.procedures.zero import zero
from isocalc import checks, field, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from console.procedures.job import Job
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

# For a method that names no vacuum: the 380 mmHg of the others.
_USUAL_VACUUM_PA = 50700.0
# Where the job gives no sampling rate, the first leak check is held to the limit of a low one.
_LOW_RATE_M3_S = 0.007 / 60
_ABOVE_RUN_PA = 1000.0


def run(station: "Station") -> "Steps[None]":
    job = yield from choose_job.choose(station)
    if job:
        yield from StackTest(station, job).run()


class StackTest:
    def __init__(self, station: "Station", job: "Job") -> None:
        self._station = station
        self._job = job
        self._method = job.method
        self._journal = station.open_log("isokinetic")
        self._ledger = self._journal.ledger
        self._heated = "probe_temperature" in self._method.limits

    def run(self) -> "Steps[None]":
        station, job = self._station, self._job
        job.log(self._journal)
        station.instrument.set_meter(job.number("pulse_volume_m3"), job.number("meter_y"))
        station.instrument.set_orifice(job.number("orifice_dh_at_pa"))
        if self._heated:
            station.instrument.heat(job.number("heater_c"), job.number("heater_c"))
        ready = yield from self._in_turn(
            self._zero, self._pitot_before, self._warm, self._leak_before
        )
        finished = ready and (yield from Traverse(station, job, self._journal).run())
        if not finished:
            station.event("aborted")
        if self._ledger.point:
            # What was sampled is still worth its final checks, so each is offered in any case.
            for step in (self._leak_after, self._pitot_after, self._water):
                yield from self._in_turn(step, giving_up="test.skip")
        yield from self._finish(finished)

    def _in_turn(
        self, *steps: "Callable[[], Steps[bool]]", giving_up: str = "run.end"
    ) -> "Steps[bool]":
        """Do each step. One that is backed out of is offered again, until it is given up."""
        for step in steps:
            while not (yield from step()):
                if (yield from confirm(giving_up + ".sure", giving_up)):
                    return False
        return True

    def _zero(self) -> "Steps[bool]":
        return zero(self._station)

    def _warm(self) -> "Steps[bool]":
        return not self._heated or (yield from warm_up(self._station, self._job.number("heater_c")))

    def _pitot_before(self) -> "Steps[bool]":
        return self._pitot("before")

    def _pitot_after(self) -> "Steps[bool]":
        return self._pitot("after")

    def _pitot(self, stage: str) -> "Steps[bool]":
        if "pitot_leak_" + stage not in self._method.limits:
            return True
        return (yield from pitot_leak.check(self._station, self._method, stage))

    def _leak_before(self) -> "Steps[bool]":
        rate_m3_s = float(self._job.values.get("sampling_rate_m3_s", _LOW_RATE_M3_S))
        vacuum_pa = self._method.leak_vacuum_pa or _USUAL_VACUUM_PA
        limit_m3_s = self._method.leak_limit_m3_s(rate_m3_s)
        return train_leak.check(self._station, "before", vacuum_pa, limit_m3_s)

    def _leak_after(self) -> "Steps[bool]":
        self._station.instrument.heat(None, None)
        method, run = self._method, self._ledger.run()
        vacuum_pa = method.leak_vacuum_pa
        if method.leak_at_run_vacuum or not vacuum_pa:
            vacuums_pa = run.column("vacuum_pa")
            vacuum_pa = max(vacuums_pa) + _ABOVE_RUN_PA if vacuums_pa else _USUAL_VACUUM_PA
        limit_m3_s = field.results(method, run).leak_limit_m3_s
        return train_leak.check(self._station, "after", max(vacuum_pa, 5000), limit_m3_s)

    def _water(self) -> "Steps[bool]":
        names = ("condensed_kg", "desiccant_kg")
        at = 0
        while 0 <= at < len(names):
            setting = settings.BY_NAME[names[at]]
            value = yield from form.ask(setting, self._ledger.values.get(setting.name))
            if value is not None:
                self._journal.set(setting, value, "typed")
            at += -1 if value is None else 1
        return at > 0

    def _finish(self, finished: bool) -> "Steps[None]":
        station = self._station
        run = self._ledger.run()
        results = field.results(self._method, run)
        verdict, found = checks.judge(self._method, run, results)
        station.event(
            "result",
            verdict=verdict,
            isokinetic_pct=results.isokinetic_frac and results.isokinetic_frac * 100,
            sample_volume_std_m3=results.sample_volume_std_m3,
            moisture_pct=results.moisture_frac and results.moisture_frac * 100,
            velocity_m_s=results.velocity_m_s,
        )
        code = yield from station.close_log("finished" if finished else "aborted")
        if not self._ledger.point:
            return
        lines: "list[Text]" = [
            ("text.pair", "test.isokinetic", Amount(results.isokinetic_frac, "%", 1)),
            ("text.pair", "test.volume", Amount(results.sample_volume_std_m3, "m3", 3)),
            ("text.pair", "setting.moisture", Amount(results.moisture_frac, "%", 1)),
            ("text.pair", "test.velocity", Amount(results.velocity_m_s, "m/s", 2)),
        ]
        for check in found:
            if check.status != "pass":
                lines.append(("check.%s" % check.status, "check." + check.id))
        lines.append(("text.pair", "test.seal", Plain(code)))
        while (yield Page("test." + verdict, *lines, ok="key.done")) is not OK:
            pass
