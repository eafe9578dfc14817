"""Sets the clock. Dates decide whether a calibration holds, so every change is logged."""

from micropython import const

from console.procedures.asking import in_turn
from console.procedures.prompts import Page
from isocalc import dates, settings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_FIELDS = (
    settings.Day("today"),
    settings.Number("hour", "", 0, 23, 0),
    settings.Number("minute", "", 0, 59, 0),
)
_STAMP = "%04d-%02d-%02dT%02d:%02d:%02d"


def set_clock(station: "Station") -> "Steps[None]":
    now = station.clock.now()
    values: "list[Any]" = [(_STAMP % now)[:10], now[3], now[4]] if now else [None, 12, 0]
    if not (yield from in_turn(_FIELDS, values)):
        return
    before = station.clock.now()
    after = dates.parse(values[0]) + (int(values[1]), int(values[2]), 0)
    try:
        station.clock.set(after)
    except OSError:
        yield Page("setup.clock", "setup.clock_silent")
        return
    own_log = not station.journal
    if own_log:
        station.open_log("check").fact("item", "clock")
    station.event("clock_set", before=before and _STAMP % before, after=_STAMP % after)
    if own_log:
        yield from station.close_log("finished")
