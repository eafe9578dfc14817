"""Velocity traverses around a run: where the method compares them, or the flow is predicted."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def before(station: "Station", job: "Job") -> "Steps[bool]":
    predicted = job.values["way"] == "predicted" and "isokinetic" in job.method.limits
    if not predicted and "velocity_drift" not in job.method.limits:
        return True
    from console.procedures import velocity

    found = yield from velocity.traverse(station, job, "before")
    if found and predicted:
        station.event("predicted", dp_pa=" ".join("%.2f" % dp_pa for dp_pa in found[1]))
    return found is not None


def after(station: "Station", job: "Job") -> "Steps[bool]":
    if "velocity_drift" not in job.method.limits:
        return True
    from console.procedures import velocity

    return (yield from velocity.traverse(station, job, "after")) is not None
