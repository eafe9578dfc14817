"""A velocity traverse: by itself, with the flow and a verdict, or as a step of a stack test."""

from console.on_demand import OnDemand
from console.procedures.prompts import OK, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from isocalc.run import Run


def run(station: "Station") -> "Steps[None]":
    with OnDemand():
        from console.procedures.choose_job import choose

        job = yield from choose(station, "velocity")
    if job:
        yield from survey(station, job)


def survey(station: "Station", job: "Job") -> "Steps[None]":
    """The whole procedure, with a log of its own."""
    with OnDemand():
        from console.procedures.self_test import quick

        if not (yield from quick(station, job.values)):
            return
    journal = station.open_log("velocity")
    job.log(journal)
    measured = None
    if (yield from _check(station, job, "before")):
        measured = yield from _measure(station, job, "alone")
    if measured is None:
        station.event("aborted", reason="operator")
        yield from station.close_log("aborted")
        return
    # The points are worth their verdict even if the closing checks are left out.
    yield from _check(station, job, "after")
    measured.pitot_leak_after = journal.ledger.run().pitot_leak_after
    with OnDemand():
        from console.procedures.survey_result import conclude

        page = yield from conclude(station, job, journal.ledger, measured)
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
    with OnDemand():
        from isocalc import field

        velocity_m_s = field.results(job.method, measured).velocity_m_s
    heads_pa = measured.column("dp_pa")
    station.event("traverse", stage=stage, velocity_m_s=velocity_m_s)
    return None if velocity_m_s is None or heads_pa is None else (velocity_m_s, heads_pa)


def _measure(station: "Station", job: "Job", stage: str) -> "Steps[Run | None]":
    with OnDemand():
        from console.procedures.dwells import Dwells

        dwells = Dwells(station, job, stage)
        if not (yield from dwells.run()):
            return None
        alone = stage == "alone" and station.journal
        return dwells.survey.run(alone.ledger.run() if alone else job.as_run())


def _check(station: "Station", job: "Job", stage: str) -> "Steps[bool]":
    """The zero (GB/T 7.5.1 a and e), and the pitot's lines where the method asks."""
    giving_up = "survey.end" if stage == "before" else "test.skip"
    with OnDemand():
        from console.procedures import pitot_leak
        from console.procedures.zero import zero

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
