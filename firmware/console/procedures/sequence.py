"""The course of any run that draws a sample: the steps before, the sampling, the steps after.

A step is a function `(station, job)` in a module of its own, loaded for its turn only. It passes
over what its method does not ask, and returns False if the operator backs out. Completed steps
are logged, which is what lets a run resume after a power cut.
"""

from console.on_demand import OnDemand
from console.procedures.prompts import confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# As "module.function". Those with a star do not outlive a power cut.
_BEFORE = (
    "*step_prepare.prepare",
    "step_pitot.before",
    "step_traverse.before",
    "*step_prepare.warm",
    "step_leak.before",
    "step_dial.start",
    "*step_dial.close_gap",
)
_AFTER = (
    "step_dial.end",
    "step_leak.after",
    "step_pitot.after",
    "step_traverse.after",
    "step_zero.again",
    "step_purge.dry_out",
    "step_water.weigh",
)
_SAMPLING = "sampling.sample"


def choose(station: "Station", kind: str) -> "Steps[Job | None]":
    with OnDemand():
        from console.procedures.jobs import choose_job, fit_job

        while job := (yield from choose_job.choose(station, kind)):
            if not job.method.samples or (yield from fit_job.complete(job, kind)):
                return job
    return None


def begin(station: "Station", job: "Job", kind: str) -> "Steps[None]":
    with OnDemand():
        from console.procedures.checks.self_test import quick

        # Before the log is opened, so that a clock which it has had set can date the log.
        if not (yield from quick(station, job.values)):
            return
    job.log(station.open_log(kind))
    yield from carry_on(station, job)


def carry_on(station: "Station", job: "Job") -> "Steps[None]":
    """Work through whatever the open log does not show as done."""
    ledger = station.log().ledger
    ended = _SAMPLING in ledger.done or "abort" in ledger.done
    for step in _BEFORE[:1] if ended else _BEFORE:
        if not (yield from _insist(station, job, step, "run.end")):
            break
    else:
        if not ended and (yield from do(station, job, _SAMPLING)):
            station.event("done", step=_SAMPLING)
    if _SAMPLING not in ledger.done and "abort" not in ledger.done:
        yield from do(station, job, "step_result.abort")
        station.event("done", step="abort")
    if ledger.sampled_ms:
        # What was sampled is still worth its final checks, so each is offered in any case.
        for step in _AFTER:
            yield from _insist(station, job, step, "test.skip")
    yield from do(
        station, job, "step_result.finished" if _SAMPLING in ledger.done else "step_result.aborted"
    )


def do(station: "Station", job: "Job", step: str) -> "Steps[bool]":
    module, _, function = step.partition(".")
    with OnDemand():
        loaded = __import__("console.procedures.steps." + module, None, None, [function])
        return (yield from getattr(loaded, function)(station, job))


def _insist(station: "Station", job: "Job", step: str, giving_up: str) -> "Steps[bool]":
    """Offer a step until it is done, or the operator confirms giving it up."""
    if step in station.log().ledger.done:
        return True
    while not (yield from do(station, job, step.lstrip("*"))):
        if (yield from confirm(giving_up + ".sure", giving_up)):
            return False
    if step[0] != "*":
        station.event("done", step=step)
    return True
