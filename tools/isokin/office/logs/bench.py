"""The outcome of a check or a calibration, as the console judged it on the bench."""

from collections.abc import Iterator
from typing import Any

from isocalc.limits import Check
from isokin.office.language import Phrase
from isokin.office.logs.log import Log
from isokin.office.logs.record_check import RecordCheck

_CHECK_IDS = {"meter_leak_check": "meter_leak"}  # the first is the id of a check on its age
_STATUSES = ("pass", "fail", "warn", "missing")
_OF_A_CALIBRATION = {"passed": "pass", "failed": "fail"}


def judge(log: Log) -> list[Check]:
    return [*_calibration(log), *outcomes(log)]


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


def _calibration(log: Log) -> list[Check]:
    """Readings may be added and judged again, so only the last judgement counts."""
    checks: list[Check] = []
    pending: list[dict[str, Any]] = []
    for event in log.events:
        if event["kind"] == "calibration_check":
            pending.append(event)
        elif event["kind"] == "calibration":
            verdict = str(event.get("verdict"))
            status = _OF_A_CALIBRATION.get(verdict, "warn")
            checks = [_check(one, corrected=verdict == "correctable") for one in pending]
            checks.append(RecordCheck("calibration", status, Phrase("word", verdict)))
            pending = []
    return checks


def _check(event: dict[str, Any], corrected: bool) -> Check:
    """An error that the calibration then corrects is what it was made to find."""
    value, low, high = (
        x if type(x := event.get(name)) in (int, float) else None
        for name in ("value", "low", "high")
    )
    status = event["status"] if event.get("status") in _STATUSES else "missing"
    status = "warn" if corrected and status == "fail" else status
    return Check(
        str(event.get("id")), status, value, (low, high, event.get("clause") or "console", 0)
    )
