"""The checks that only a log can answer: is the record whole, and what happened on the way."""

import math
from collections import Counter
from collections.abc import Iterator

from isocalc import alarms
from isocalc.limits import Check
from isocalc.methods.base import Method
from isokin.office.language import Phrase
from isokin.office.logs import bench, calibrations
from isokin.office.logs.lines import Fault
from isokin.office.logs.log import Log
from isokin.office.logs.record_check import RecordCheck

_MOST_FAULTS_NAMED = 8


def judge(log: Log, method: Method | None) -> list[Check]:
    checks: list[Check] = [
        _integrity(log),
        _ending(log),
        *_faults(log, method),
        *_attempts(log),
        *_gaps(log),
    ]
    if log.facts.get("procedure") in ("check", "calibration"):
        return [*calibrations.judge(log), *bench.outcomes(log), *checks]
    # The method's own checks judge a run's leak tests. These two it does not know.
    checks += bench.outcomes(log, "warn", ("zero", "quick_test"))
    return [*checks, *(_constants(log, method) if method else ())]


def fault_phrases(faults: list[Fault]) -> list[Phrase]:
    phrases = [
        Phrase("fault." + kind, str(first) if first == last else f"{first}-{last}")
        for first, last, kind in faults[:_MOST_FAULTS_NAMED]
    ]
    more = len(faults) - len(phrases)
    return [*phrases, Phrase("fault.more", more)] if more else phrases


def _integrity(log: Log) -> RecordCheck:
    """A lost line may have held an alarm, so a log that lacks one cannot vouch for its run."""
    if log.tampered:
        status = "fail"
    elif log.lost_lines:
        status = "missing"
    else:
        status = "pass" if log.integrity == "intact" else "warn"
    plain = "resaved" if log.resaved else "intact" if log.last_seal else "cut_off"
    finding = fault_phrases(log.faults) or [Phrase("log." + plain)]
    return RecordCheck("log_integrity", status, *finding)


def _ending(log: Log) -> RecordCheck:
    if log.ending is None:
        return RecordCheck("run_finished", "missing", Phrase("log.no_end"))
    aborts = log.events_of("aborted")
    if log.ending == "finished" and not aborts:
        return RecordCheck("run_finished", "pass", Phrase("log.finished"))
    if log.events_of("calibration") and not aborts:
        return RecordCheck("run_finished", "fail", Phrase("log.not_stored"))
    reasons = [Phrase("log.reason", Phrase("word", e["reason"])) for e in aborts if e.get("reason")]
    return RecordCheck("run_finished", "fail", Phrase("log.aborted"), *reasons)


def _faults(log: Log, method: Method | None) -> Iterator[RecordCheck]:
    """Alarms, drift and the dial, as the console judged them. Any other alarm is a warning."""
    raised: dict[str, list[float]] = {}
    for event in log.events_of("alarm"):
        raised.setdefault(event.get("name", ""), []).append(event["t_s"])
    traverse = log.run() if log.facts.get("procedure") == "velocity" else None
    for check in alarms.judge(method, log.ledger, traverse):
        if check.id == "alarm":
            times = raised.pop(check.subject, [0.0])
            finding = [_raised(times), Phrase("log.alarm_stood", f"{check.value:.0f}")]
        elif check.id == "zero_drift":
            finding = [Phrase("log.drift", f"{check.value:.1f}")]
        else:
            finding = [Phrase("log.dial_agrees" if check.status == "pass" else "log.dial_differs")]
        yield RecordCheck(check.id, check.status, *finding, subject=check.subject)
    for name, times in raised.items():
        yield RecordCheck("alarm", "warn", _raised(times), subject=name)


def _raised(times_s: list[float]) -> Phrase:
    return Phrase("log.alarm", len(times_s), f"{times_s[0] / 60:.1f}")


def _attempts(log: Log) -> Iterator[RecordCheck]:
    """A train that was tightened between two final checks leaked during the run."""
    finals = Counter(event["kind"] for event in log.events if event.get("stage") == "after")
    for kind in ("leak_check", "pitot_leak_check"):
        if finals[kind] > 1:
            yield RecordCheck(kind + "_attempts", "warn", Phrase("log.attempts", finals[kind]))


def _gaps(log: Log) -> Iterator[RecordCheck]:
    if gaps := log.events_of("gap"):
        finding = Phrase("log.gaps", len(gaps), f"{gaps[0]['t_s'] / 60:.1f}")
        yield RecordCheck("interruptions", "warn", finding)


def _constants(log: Log, method: Method) -> Iterator[RecordCheck]:
    differing = [
        name
        for name, value in method.constants()
        if not math.isclose(log.constants.get(name, value), value, rel_tol=1e-5)
    ]
    if differing:
        yield RecordCheck("method_constants", "warn", Phrase("log.constants", ", ".join(differing)))
