"""Picks a job: the last one, one from the card, or a new one entered on the keys."""

from console.on_demand import OnDemand
from console.procedures.job_draft import Draft
from console.procedures.prompts import BACK, Menu, Page, Plain
from console.storage import jobs
from isocalc.job import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station


def choose(station: "Station", kind: str = "isokinetic") -> "Steps[Job | None]":
    """A job with all that a run of `kind` needs, or None if the operator goes back.

    It is kept as the last job, and its method becomes the station's.
    """
    at = None
    while True:
        last = jobs.last()
        if last.trouble:
            yield Page("home.damaged", "job.last_job", "home." + last.trouble)
        try:
            names = jobs.names(station.card)
            trouble = [] if names else ["job.none"]
        except OSError:
            names, trouble = [], ["job.no_card"]
        card = jobs.fingerprint(names)
        first: "list[Text]" = []
        if last.values:
            first.append(("job.last", Plain(last.values.get("name", ""))))
        if at is None:
            # The last job holds what has been measured for it, so it leads unless the card is new.
            at = len(first) if names and card != jobs.last_card().values.get("fingerprint") else 0
        labels = first + [Plain(jobs.title(name)) for name in names] + ["job.new"] + trouble
        at = yield Menu("job.title", labels, at)
        if at is BACK:
            return None
        draft, index = None, at - len(first)
        if index < 0:
            draft = Draft(station, kind, last.values, card)
        elif index < len(names):
            draft = yield from _load(station, kind, names[index], card)
        elif index == len(names):
            draft = Draft(station, kind, {}, card)
        else:
            yield Page(trouble[0], trouble[0] + ".do", ok="key.retry")
        chosen = draft and (yield from _prepare(draft))
        if chosen:
            return chosen
        if draft and draft.typed:
            at = 0  # it has become the last job
        elif not draft and index > len(names):
            at = None


def _load(station: "Station", kind: str, name: str, card: str) -> "Steps[Draft | None]":
    try:
        return Draft(station, kind, jobs.load(name), card)
    except Refused as error:
        with OnDemand():
            from console.procedures.job_refusal import reasons

            lines = reasons(error)
    except OSError:
        lines = ["refusal.unreadable"]
    yield Page("job.refused", Plain(name), *lines)
    return None


def _prepare(draft: Draft) -> "Steps[Job | None]":
    with OnDemand():
        from console.procedures.job_review import review

        return (yield from review(draft))
