"""The train's leak checks in a run: at what vacuum, and to what limit."""

from console.on_demand import OnDemand
from console.procedures.checks import train_leak
from console.procedures.prompts import OK, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# For a method that names no vacuum: the 380 mmHg of the others.
_USUAL_VACUUM_PA = 50700.0
_LEAST_VACUUM_PA = 5000.0
_ABOVE_RUN_PA = 1000.0
# Where the job gives no sampling rate, the first check is held to the limit of a low one.
_LOW_RATE_M3_S = 0.007 / 60


def before(station: "Station", job: "Job") -> "Steps[bool]":
    return _check(station, job, "before")


def after(station: "Station", job: "Job") -> "Steps[bool]":
    return _check(station, job, "after")


def change(station: "Station", job: "Job") -> "Steps[bool]":
    """A change of filter or impinger, between its two checks. A450 6(1)4(2)."""
    if not (yield from _check(station, job, "change")):
        return False
    if (yield Page("leak.change", "leak.change.do", ok="key.done")) is OK:
        station.event("component_changed")
        while not (yield from _check(station, job, "changed")):
            pass  # the train has been opened, so this one cannot be left out
    return True


def _check(station: "Station", job: "Job", stage: str) -> "Steps[bool]":
    if stage in ("before", "after") and "leak_" + stage not in job.method.limits:
        return True
    return (yield from train_leak.check(station, stage, *_terms(station, job, stage)))


def _terms(station: "Station", job: "Job", stage: str) -> "tuple[float, float | None, bool]":
    """The vacuum, the limit, and whether that is of a decay."""
    method, ledger = job.method, station.log().ledger
    if stage not in ("before", "after"):  # in mid-run the job has only a brief profile
        with OnDemand():
            from isocalc import methods

            method = methods.load(method.name, ledger.facts["procedure"])
    vacuum_pa = method.leak_vacuum_pa or _USUAL_VACUUM_PA
    if stage in ("change", "after") and (method.leak_at_run_vacuum or not method.leak_vacuum_pa):
        highest_pa = ledger.run().highest_vacuum_pa
        if highest_pa is not None:
            vacuum_pa = max(highest_pa + _ABOVE_RUN_PA, _LEAST_VACUUM_PA)

    if ledger.sampled_ms:
        rate_m3_s = 1000 * ledger.sample_pulses * job.number("pulse_volume_m3") / ledger.sampled_ms
    else:
        expected = "sampling_rate_m3_s" if "isokinetic" in method.limits else "set_flow_m3_s"
        rate_m3_s = float(job.values.get(expected, _LOW_RATE_M3_S))
    limit = method.leak_limit_m3_s(rate_m3_s)
    decay_pa_s = method.band("leak_decay")[1]
    if decay_pa_s and (limit is None or job.values["leak_by"] == "decay"):
        return vacuum_pa, decay_pa_s, True
    return vacuum_pa, limit, False
