"""The outcome of a check, as the console judged it on the bench."""

from collections.abc import Iterator

from isocalc.limits import Check
from isokin.office.language import Phrase
from isokin.office.logs.log import Log
from isokin.office.logs.record_check import RecordCheck

_CHECK_IDS = {"meter_leak_check": "meter_leak"}  # the first is the id of a check on its age


def outcomes(log: Log, failure: str = "fail", kinds: tuple[str, ...] = ()) -> Iterator[Check]:
    """The last outcome of each kind of test, or of `kinds` alone, and of each part tested."""
    last = {
        (str(event["kind"]), str(event.get("part") or "")): event.get("passed", event.get("held"))
        for event in log.events
        if ("passed" in event or "held" in event) and (not kinds or event["kind"] in kinds)
    }
    for (kind, part), passed in last.items():
        status = "warn" if passed is None else "pass" if passed is True else failure
        finding = "untested" if passed is None else "passed" if passed is True else "failed"
        yield RecordCheck(
            _CHECK_IDS.get(kind, kind), status, Phrase("log." + finding), subject=part
        )
