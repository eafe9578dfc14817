"""A calibration log's events, sorted into the console's judgements and the readings behind them."""

from dataclasses import dataclass, field
from typing import Any

from isocalc import settings
from isokin.office.logs.log import Log

Event = dict[str, Any]

_READINGS = ("_run", "_point", "_reading", "_shape")
_STORED = {"meter_y": "meter_y", "orifice_dh_at": "orifice_dh_at_pa", "post_test_y": "post_test_y"}


@dataclass
class Judgement:
    """`subject` is a channel, or the number of a nozzle or pitot. `stored` is what was kept."""

    subject: str
    verdict: str
    method: str
    checks: list[Event]
    readings: list[Event]
    stored: dict[str, Any] = field(default_factory=dict)


def last_judgements(log: Log) -> list[Judgement]:
    """Readings may be added and judged again, so only the last judgement of a subject counts."""
    last: dict[str, Judgement] = {}
    subject, readings, checks = "", [], []
    for event in log.events:
        kind = str(event["kind"])
        if kind == "item_chosen":
            subject, readings = str(event.get("id")), []
        elif kind.endswith(_READINGS):
            if kind == "pitot_shape" or str(event.get("channel", subject)) != subject:
                subject, readings = str(event.get("channel", subject)), []
            readings += [] if _was_refused(event) else [event]
        elif kind == "reading_dropped":
            readings = readings[:-1]
        elif kind == "calibration_check":
            checks.append(event)
        elif kind == "calibration":
            verdict, method = str(event.get("verdict")), str(event.get("judged_by"))
            last[subject] = Judgement(subject, verdict, method, checks, list(readings))
            checks = []
        elif kind == "item_stored" and readings and subject in last:
            last[subject].stored = event
    if "" in last:
        last[""].stored = {
            name: log.settings[key].value
            for key, name in _STORED.items()
            if key in log.settings and log.found_here(key)
        }
    return list(last.values())


def _was_refused(reading: Event) -> bool:
    """The console logs a meter's run before it turns down an impossible dH@."""
    allowed: Any = settings.BY_NAME["orifice_dh_at_pa"]
    found = reading.get("dh_at_pa")
    return isinstance(found, int | float) and not allowed.low <= found <= allowed.high
