"""The checks of a calibration log: the office's own, held against what the console found."""

import math
from collections.abc import Iterator

from isocalc import methods
from isocalc.limits import Check
from isocalc.office.findings import Findings
from isokin.office.language import Phrase
from isokin.office.logs import rework
from isokin.office.logs.judgements import Event, Judgement, last_judgements
from isokin.office.logs.log import Log
from isokin.office.logs.record_check import RecordCheck
from isokin.office.quantities import format_number

_STATUSES = ("pass", "fail", "warn", "missing")
_OF_A_VERDICT = {"passed": "pass", "failed": "fail"}
# The office's name for a figure: the console's, the factor from that, and how it is printed.
_FIGURES = {
    "meter_y": ("meter_y", 1, "Y = {}"),
    "post_test_y": ("post_test_y", 1, "Y = {}"),
    "orifice_dh_at_pa": ("orifice_dh_at_pa", 1, "ΔH@ = {} Pa"),
    "nozzle_mm": ("nozzle_m", 1000, "Dn = {} mm"),
    "pitot_cp": ("cp_a", 1, "Cp(A) = {}"),
    "pitot_cp_b": ("cp_b", 1, "Cp(B) = {}"),
}
# The log has six digits, and the console works in single precision.
_OF_A_FIGURE = 2e-4
_OF_A_LIMIT = 0.01
_MOST_READINGS = 200


def judge(log: Log) -> Iterator[Check]:
    for judgement in last_judgements(log):
        found, agreement = _reworked(log, judgement)
        checks = [ours or theirs for theirs, ours in _paired(judgement, found)]
        checks += [check for check in _made(found) if check not in checks]
        for check in checks:
            # An error that the calibration then corrects is what it was made to find.
            if judgement.verdict == "correctable" and check.status == "fail":
                check.status = "warn"
            check.subject = judgement.subject
            yield check
        status = _OF_A_VERDICT.get(judgement.verdict, "warn")
        verdict = Phrase("word", judgement.verdict)
        yield RecordCheck("calibration", status, verdict, subject=judgement.subject)
        if agreement:
            yield RecordCheck("recomputed", *agreement, subject=judgement.subject)


def _reworked(log: Log, judgement: Judgement) -> tuple[Findings | None, tuple[str, Phrase] | None]:
    """The log does not mark where readings were discarded, so each later start is tried too."""
    readings = judgement.readings[-_MOST_READINGS:]
    if not readings or readings[0]["kind"] not in rework.KINDS:
        return None, None
    if judgement.method not in methods.NAMES:
        return None, ("warn", Phrase("log.not_reworked"))
    try:
        whole = rework.rework(log, judgement.method, readings)
        if not whole.checks and not whole.values:
            return None, None
        for start in range(len(readings)):
            found = rework.rework(log, judgement.method, readings[start:])
            if _agrees(judgement, found):
                counts = len(readings) - start, len(readings)
                return found, ("pass", Phrase("log.reworked", *counts, _figures(found)))
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return None, ("missing", Phrase("log.absurd"))
    return whole, ("fail", Phrase("log.reworked_differs", _figures(whole)))


def _made(found: Findings | None) -> list[Check]:
    return [check for check in found.checks if check.status != "missing"] if found else []


def _paired(judgement: Judgement, found: Findings | None) -> Iterator[tuple[Check, Check | None]]:
    """Each of the console's checks, with the office's of the same id where it has one."""
    own = _made(found)
    for theirs in map(_as_logged, judgement.checks):
        ours = next((check for check in own if check.id == theirs.id), None)
        if ours:
            own.remove(ours)
        yield theirs, ours


def _agrees(judgement: Judgement, found: Findings) -> bool:
    for theirs, ours in _paired(judgement, found):
        if not ours:
            # With too few readings the office cannot make a check that the console made.
            if theirs.value and theirs.id in found.limits and theirs.id != "sampler_speeds":
                return False
        elif ours.value is None or theirs.value is None:
            if ours.status != theirs.status:
                return False
        elif not abs(ours.value - theirs.value) <= _OF_A_LIMIT * abs(ours.high or ours.low or 0):
            return False
    return all(
        math.isclose(
            found.values.get(name, 0), float(judgement.stored[key]) * factor, rel_tol=_OF_A_FIGURE
        )
        for name, (key, factor, _) in _FIGURES.items()
        if key in judgement.stored and judgement.readings[0]["kind"] != "pitot_shape"
    )


def _figures(found: Findings) -> str:
    texts = [
        form.format(format_number(found.values[name], 5))
        for name, (_, _, form) in _FIGURES.items()
        if name in found.values
    ]
    return f" ({', '.join(texts)})" if texts else ""


def _as_logged(event: Event) -> Check:
    value, low, high = (
        x if type(x := event.get(name)) in (int, float) else None
        for name in ("value", "low", "high")
    )
    status = event["status"] if event.get("status") in _STATUSES else "missing"
    return Check(
        str(event.get("id")), status, value, (low, high, event.get("clause") or "console", 0)
    )
