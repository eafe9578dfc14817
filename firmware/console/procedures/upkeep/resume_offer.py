"""Asks whether an interrupted run is to go on. Other procedures are closed, to be done again."""

from console.procedures.jobs import fit_job
from console.procedures.jobs.job import Job
from console.procedures.prompts import BACK, OK, Amount, Page, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_RESUMABLE = ("isokinetic", "moisture", "tubes", "gas")
_TICK_SLACK_MS = 100


def offer(station: "Station", cause: str) -> "Steps[tuple[Job | None, bool]]":
    """The run's job and whether to go on with it. Without a job, the log has been closed."""
    ledger = station.log().ledger
    kind = ledger.facts["procedure"]
    why = "power.by_power" if cause == "power" else "power.by_fault"
    # A job's values are saved together, so with one of them all are there.
    if kind not in _RESUMABLE or "method" not in ledger.values:
        station.event("aborted", reason=cause)
        yield from station.close_log("aborted")
        yield Page("power.closed", why, "power.closed.do")
        return None, False
    job = Job(ledger.values, {})
    job.work_out(kind)
    fit_job.narrow(job, kind)
    station.method = job.method
    place = _place(station, job)
    while (answer := (yield Page("power.resume", why, *place, ok="power.go"))) is not OK:
        if answer is BACK and (yield from confirm("run.end.sure", "run.end")):
            return job, False
    station.event("resumed", cause=cause)
    return job, True


def _place(station: "Station", job: Job) -> "tuple[Text, ...]":
    sampled_ms, point_ms = station.log().ledger.sampled_ms, 1000 * job.number("time_per_point_s")
    point = int((sampled_ms + _TICK_SLACK_MS) // point_ms) + 1
    if point > len(job.places):
        station.resumed = "idle"  # the pump had stopped by itself, so no time can be missing
        return ("power.after",)
    if not sampled_ms:
        return ("power.before",)
    left = Amount(point * point_ms / 1000 - sampled_ms / 1000, "m:s", 0)
    return ("run.at_point", point, len(job.places)), ("text.pair", "power.left", left)
