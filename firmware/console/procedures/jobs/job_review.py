"""The last look at a job before it starts. Every line of it leads to a change."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, OK, Menu, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.jobs.job_draft import Draft
    from console.procedures.jobs.job_summary import Summary
    from console.procedures.prompts import Steps


def review(draft: "Draft") -> "Steps[Job | None]":
    at = 0
    while True:
        if draft.missing() and not (yield from _edit(draft, "missing")):
            return None
        draft.method()  # loaded out here, so that the job and the station share one profile
        job = draft.job()
        lines, points, objection, warnings = _summary(job, draft.kind)
        at = yield Menu("job.review", [text for _, text in lines], at)
        if at is BACK:
            return None
        name = lines[at][0]
        if name == "start" and objection:
            yield Page("refusal.unfit", objection)
        elif name == "start":
            while warnings and (yield warnings[0]) is OK:
                warnings.pop(0)
            if not warnings:
                return draft.accept(job)
        elif name != "points" or (yield points) is OK:
            del job, lines, points
            yield from _edit(draft, name)


def _summary(job: "Job", kind: str) -> "Summary":
    with OnDemand():
        from console.procedures.jobs.job_summary import summary

        return summary(job, kind)


def _edit(draft: "Draft", what: str) -> "Steps[bool]":
    with OnDemand():
        from console.procedures.jobs import job_edit

        if what == "missing":
            return (yield from job_edit.complete(draft))
        if what == "all":
            return (yield from job_edit.any_value(draft))
        return (yield from job_edit.ask(draft, what))
