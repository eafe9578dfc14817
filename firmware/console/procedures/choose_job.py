"""Picks a job from the card, and asks for whatever it leaves out."""

from console.procedures import form
from console.procedures.job import Job
from console.procedures.prompts import BACK, Amount, Menu, Page, Plain, label, shown
from console.storage import jobs
from isocalc import job, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_METER = ("meter_y", "orifice_dh_at_pa")


def choose(station: "Station") -> "Steps[Job | None]":
    at = 0
    while True:
        try:
            names = jobs.names(station.card)
            if not names:
                yield Page("job.none", "job.none.do")
                return None
            at = yield Menu("job.title", [Plain(jobs.title(name)) for name in names], at)
            if at is BACK:
                return None
            try:
                chosen = Job(jobs.load(names[at]), station.calibration.values)
                if (yield from _complete(chosen)) and (yield from _review(station, chosen)):
                    return chosen
            except ValueError as error:
                yield Page("job.refused", Plain(names[at]), Plain(error))
        except OSError:
            if (yield Page("job.no_card", "job.no_card.do", ok="key.retry")) is BACK:
                return None
            at = 0


def _complete(chosen: Job) -> "Steps[bool]":
    for name in job.missing(chosen.values) + [n for n in _METER if n not in chosen.values]:
        value = yield from form.ask(settings.BY_NAME[name], None)
        if value is None:
            return False
        chosen.set({name: value})
    if chosen.number("o2_frac") + chosen.number("co2_frac") > 1.000001:
        raise ValueError("o2 and co2 add up to more than 100 %")
    return True


def _review(station: "Station", chosen: Job) -> "Steps[bool]":
    chosen.work_out()
    method = station.method = chosen.method
    if not method.samples:
        raise ValueError(method.edition + " takes no sample")
    time_s = chosen.number("time_per_point_s")
    nozzle = settings.BY_NAME["nozzle_m"]
    answer = yield Page(
        "job.review",
        Plain(method.edition),
        ("job.points", len(chosen.places), Amount(time_s, "m:s", 0)),
        ("text.pair", label(nozzle), shown(nozzle, chosen.values["nozzle_m"])),
        ok="key.start",
    )
    least_s = method.band("point_time")[0]
    if answer is not BACK and least_s and time_s < least_s:
        answer = yield Page(
            "job.short", ("job.short.why", Amount(least_s, "m:s", 0)), ok="key.go_on"
        )
    return answer is not BACK
