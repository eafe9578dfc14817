"""A velocity traverse: by itself, with the flow and a verdict, or as a step of a stack test."""

from console.on_demand import OnDemand
from console.procedures.prompts import OK, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Page, Steps
    from console.procedures.station import Station
    from isocalc.run import Run


def run(station: "Station") -> "Steps[None]":
    if job := (yield from _choose(station)):
        yield from survey(station, job)


def survey(station: "Station", job: "Job") -> "Steps[None]":
    """The whole procedure, with a log of its own."""
    if not (yield from _self_test(station, job)):
        return
    job.log(station.open_log("velocity"))
    measured = None
    with_pitch = (yield from _set_up(station, job)) if "blockage" in job.method.limits else False
    if with_pitch is not None and (yield from _check(station, job, "before")):
        measured = yield from _measure(station, job, "alone", with_pitch)
    if measured is None:
        station.event("aborted", reason="operator")
        yield from station.close_log("aborted")
        return
    # The points are worth their verdict even if the closing checks are left out.
    yield from _check(station, job, "after")
    page = yield from _conclude(station, job, measured)
    del measured
    while (yield page) is not OK:
        pass


def traverse(
    station: "Station", job: "Job", stage: str
) -> "Steps[tuple[float, list[float]] | None]":
    """Measure `job.places` "before" or "after" sampling, into the log that is open.

    Returns the mean velocity and each point's dp, or None if the operator ended it early.
    """
    measured = yield from _measure(station, job, stage)
    if measured is None:
        return None
    velocity_m_s = _velocity_m_s(job, measured)
    heads_pa = measured.column("dp_pa")
    station.event("traverse", stage=stage, velocity_m_s=velocity_m_s)
    return None if velocity_m_s is None or heads_pa is None else (velocity_m_s, heads_pa)


def _choose(station: "Station") -> "Steps[Job | None]":
    with OnDemand():
        from console.procedures.jobs.choose_job import choose

        return (yield from choose(station, "velocity"))


def _self_test(station: "Station", job: "Job") -> "Steps[bool]":
    with OnDemand():
        from console.procedures.checks.self_test import quick

        return (yield from quick(station, job.values))


def _set_up(station: "Station", job: "Job") -> "Steps[bool | None]":
    with OnDemand():
        from console.procedures.yaw_set_up import set_up

        return (yield from set_up(station, job))


def _velocity_m_s(job: "Job", measured: "Run") -> "float | None":
    with OnDemand():
        from isocalc import field

        return field.results(job.method, measured).velocity_m_s


def _conclude(station: "Station", job: "Job", measured: "Run") -> "Steps[Page]":
    with OnDemand():
        from console.procedures.survey_result import judge

        lines, entry = judge(station, job, measured)
    with OnDemand():
        from console.procedures.conclusion import close

        return (yield from close(station, "finished", "flow.", lines, entry))


def _measure(
    station: "Station", job: "Job", stage: str, with_pitch: bool = False
) -> "Steps[Run | None]":
    with OnDemand():
        from console.procedures.dwells import Dwells
        from console.procedures.jobs import brief

        dwells = Dwells(station, job, stage, with_pitch)
        brief.shorten(station, job)
        finished = yield from dwells.run()
        brief.restore(station, job)
        if not finished:
            return None
        return dwells.survey.run(station.log().ledger.run() if stage == "alone" else job.as_run())


def _check(station: "Station", job: "Job", stage: str) -> "Steps[bool]":
    """The zero (GB/T 7.5.1 a and e), and the pitot's lines where the method asks."""
    giving_up = "survey.end" if stage == "before" else "test.skip"
    with OnDemand():
        from console.procedures.checks import pitot_leak
        from console.procedures.checks.zero import zero

        steps = [lambda: zero(station)]
        if "pitot_leak_" + stage in job.method.limits:
            steps.append(lambda: pitot_leak.check(station, job.method, stage))
        for step in steps:
            while not (yield from step()):
                if (yield from confirm(giving_up + ".sure", giving_up)):
                    if stage == "before":
                        return False
                    break
    return True
