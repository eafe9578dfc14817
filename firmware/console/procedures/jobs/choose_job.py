"""Picks a job: the last one, one from the card, or a new one entered on the keys."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Menu, Page, Plain
from console.storage import jobs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Value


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
        index = at - len(first)
        if index > len(names):
            yield Page(trouble[0], trouble[0] + ".do", ok="key.retry")
            at = None
            continue
        before = last.values.get("name")
        given = last.values if index < 0 else {} if index == len(names) else _load(names[index])
        if isinstance(given, Page):
            yield given
            continue
        del labels, names, last
        if chosen := (yield from _review(station, kind, given, card)):
            return chosen
        if jobs.last().values.get("name") != before:
            at = 0  # it was changed, and so has become the last job


def _load(name: str) -> "dict[str, Value] | Page":
    with OnDemand():
        from isocalc.job import Refused

        try:
            return jobs.load(name)
        except Refused as error:
            from console.procedures.jobs.job_refusal import reasons

            lines = reasons(error)
        except OSError:
            lines = ["refusal.unreadable"]
    return Page("job.refused", Plain(name), *lines)


def _review(
    station: "Station", kind: str, given: "dict[str, Value]", card: str
) -> "Steps[Job | None]":
    with OnDemand():
        from console.procedures.jobs.job_draft import Draft
        from console.procedures.jobs.job_review import review

        return (yield from review(Draft(station, kind, given, card)))
