"""Preferences, the calibration's figures and the clock."""

from console.procedures import form
from console.procedures.prompts import BACK, Menu, Page
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_TODAY = settings.Day("today")
_HOUR = settings.Number("hour", "", 0, 23, 0)
_MINUTE = settings.Number("minute", "", 0, 59, 0)


def run(station: "Station") -> "Steps[None]":
    choice = 0
    while True:
        labels = ("setup.preferences", "setup.calibration", "setup.clock")
        choice = yield Menu("setup.title", labels, choice)
        if choice is BACK:
            return
        if choice == 2:
            yield from set_clock(station)
        else:
            store = (station.preferences, station.calibration)[choice]
            yield from form.edit(labels[choice], store.declared, store.values, store.update)


def set_clock(station: "Station") -> "Steps[None]":
    now = station.clock.now()
    day = yield from form.ask(_TODAY, "%04d-%02d-%02d" % now[:3] if now else None)
    hour = None if day is None else (yield from form.ask(_HOUR, now[3] if now else 12))
    minute = None if hour is None else (yield from form.ask(_MINUTE, now[4] if now else 0))
    if day is not None and hour is not None and minute is not None:
        try:
            station.clock.set(_TODAY.date(day) + (int(hour), int(minute), 0))
        except OSError:
            yield Page("setup.clock", "setup.clock_silent")
