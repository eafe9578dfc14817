"""Ends a run: the verdict with its reasons, while the crew can still act on it."""

from console.on_demand import OnDemand
from console.procedures import conclusion
from console.procedures.prompts import BACK, OK, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Page, Steps
    from console.procedures.station import Station

_REASONS = ("process", "equipment", "leak", "weather", "mistake", "other")


def abort(station: "Station", job: "Job") -> "Steps[bool]":
    answer = yield Menu("test.why", ["test.why." + reason for reason in _REASONS])
    station.event("aborted", reason="other" if answer is BACK else _REASONS[answer])
    return True


def finished(station: "Station", job: "Job") -> "Steps[bool]":
    return _end(station, job, "finished")


def aborted(station: "Station", job: "Job") -> "Steps[bool]":
    return _end(station, job, "aborted")


def _end(station: "Station", job: "Job", outcome: str) -> "Steps[bool]":
    if not station.log().ledger.sampled_ms:
        yield from station.close_log(outcome)
        return True
    page = yield from _conclude(station, job, outcome)
    while (yield page) is not OK:
        pass
    return True


def _conclude(station: "Station", job: "Job", outcome: str) -> "Steps[Page]":
    """Judge, close the log and remember the run. Only the page to show outlives this."""
    facts = station.log().ledger.facts
    with OnDemand():
        from console.procedures.steps.judging import judge

        lines, entry, moisture_frac = judge(station, job, outcome == "aborted")
    page = yield from conclusion.close(station, outcome, "test.", lines, entry)
    if outcome == "finished":
        with OnDemand():
            from console.procedures.jobs import found_moisture
            from console.storage import jobs

            # A stack test's catch, or that of a spoilt run, is only a good guess for the next run.
            kind = facts["procedure"]
            determined = kind != "isokinetic" and entry["verdict"] == "valid"
            found_moisture.feed(moisture_frac, kind if determined else None, facts)
            if kind == "isokinetic" and job.values["pattern"] == "fixed":
                jobs.feed({"only_point": int(job.values["only_point"]) + 1})
    return page
