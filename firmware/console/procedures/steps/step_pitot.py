"""The pitot's leak checks, where the method asks for them."""

from console.procedures.checks import pitot_leak

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def before(station: "Station", job: "Job") -> "Steps[bool]":
    return _check(station, job, "before")


def after(station: "Station", job: "Job") -> "Steps[bool]":
    return _check(station, job, "after")


def _check(station: "Station", job: "Job", stage: str) -> "Steps[bool]":
    if "pitot_leak_" + stage not in job.method.limits:
        return True
    return (yield from pitot_leak.check(station, job.method, stage))
