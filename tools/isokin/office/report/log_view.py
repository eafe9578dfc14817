"""What the page shows of any log, whatever its procedure: settings, events and their readings."""

import datetime
from typing import Any

from isocalc.checks import EQUIPMENT
from isokin.office.language import Language
from isokin.office.logs.log import Log, Setting
from isokin.office.report import wording

# The console's own bookkeeping, and what the table of checks shows already. The JSON has them.
_UNLISTED = ("done", "dwell", "dwell_ended", "calibration_check")
_READINGS = ("_run", "_point", "_reading")
_ACROSS_A_PAGE = 8
_DATES = [item + "_calibrated" for item in EQUIPMENT]


def listed_events(log: Log) -> list[dict[str, Any]]:
    return [event for event in log.events if event["kind"] not in _UNLISTED]


def event_rows(log: Log, say: Language) -> list[dict[str, str]]:
    return [
        {
            "minutes": f"{event['t_s'] / 60:.1f}",
            "clock": _clock(log, event["t_s"]),
            "kind": say.get("event." + event["kind"], event["kind"]),
            "details": say.comma.join(
                say("text.pair", *wording.labelled(name, value, say))
                for name, value in _details(event).items()
                if value is not None and not event["kind"].endswith(_READINGS)
            ),
        }
        for event in listed_events(log)
    ]


def reading_tables(log: Log, say: Language) -> list[dict[str, Any]]:
    """A table for each kind of reading that a calibration took, with a column for each."""
    tables = []
    for kind in dict.fromkeys(e["kind"] for e in log.events if e["kind"].endswith(_READINGS)):
        every = [_details(event) for event in log.events_of(kind)]
        for first in range(0, len(every), _ACROSS_A_PAGE):
            taken = every[first : first + _ACROSS_A_PAGE]
            rows = [
                [wording.labelled(name, one.get(name), say, 6) for one in taken]
                for name in dict.fromkeys(name for one in taken for name in one)
            ]
            tables.append(
                {
                    "title": say.get("event." + kind, kind),
                    "numbers": range(first + 1, first + len(taken) + 1),
                    "rows": [(row[0][0], [text for _, text in row]) for row in rows],
                }
            )
    return tables


def setting_rows(log: Log, say: Language) -> list[tuple[str, str, str]]:
    """Name, value and source. A value that replaced another is shown after it."""

    def text(key: str, one: Setting) -> str:
        value = say.get(f"setting.{key}.{one.value}", one.value)
        return f"{value} {wording.unit_sign(one.unit, say)}".strip()

    rows = [
        (
            wording.name_of(key, say, "setting"),
            " → ".join(text(key, x) for x in (log.replaced.get(key), one) if x),
            say.get("source." + one.source, one.source),
        )
        for key, one in log.settings.items()
        if key not in _DATES
    ]
    for channel, (gain, offset) in log.corrections.items():
        name = say("text.pair", say("page.correction"), wording.name_of(channel, say))
        rows.append((name, f"× {gain:g} {offset:+g}", say("source.calibration")))
    return rows


def stored_rows(log: Log, say: Language) -> list[tuple[str, str, str]]:
    """What a calibration found and kept."""
    found = {wording.name_of(key, say, "setting") for key in log.settings if log.found_here(key)}
    return [row for row in setting_rows(log, say) if row[0] in found]


def _details(event: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in event.items() if name not in ("kind", "t_s")}


def _clock(log: Log, t_s: float) -> str:
    try:
        started = datetime.datetime.fromisoformat(log.facts.get("started", ""))
        return f"{started + datetime.timedelta(seconds=t_s):%H:%M:%S}"
    except (ValueError, OverflowError):
        return ""
