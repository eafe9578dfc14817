"""Settings: preferences, the clock, manual control, raw readings, identity and the sealing key."""

from micropython import const

from console import VERSION
from console.on_demand import OnDemand
from console.procedures import form
from console.procedures.prompts import BACK, Menu, Page, Plain, confirm
from console.storage.errand import attempt

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def run(station: "Station") -> "Steps[None]":
    labels = [label for label, _ in _LINES]
    at = 0
    while (at := (yield Menu("setup.title", labels, at))) is not BACK:
        with OnDemand():
            yield from _LINES[at][1](station)


def _preferences(station: "Station") -> "Steps[None]":
    store = station.preferences
    return form.edit("setup.preferences", list(store.declared), store.values, store.update)


def _clock(station: "Station") -> "Steps[None]":
    from console.procedures.set_clock import set_clock

    return set_clock(station)


def _manual(station: "Station") -> "Steps[None]":
    from console.procedures.manual import control

    return control(station)


def _readings(station: "Station") -> "Steps[None]":
    from console.procedures.manual import readings

    return readings(station)


def _format_card(station: "Station") -> "Steps[object]":
    from console.procedures.upkeep import format_card

    return format_card.run(station)


def _about(station: "Station") -> "Steps[None]":
    now = station.clock.now()
    yield Page(
        "setup.about",
        ("text.pair", "setup.firmware", Plain(VERSION + " " + station.board.name)),
        ("text.pair", "setup.console", Plain(station.board.serial)),
        Plain("%04d-%02d-%02d %02d:%02d" % now[:5]) if now else "self.no_clock",
        ok="key.done",
    )


def _export_key(station: "Station") -> "Steps[None]":
    from binascii import hexlify

    from console.storage import card_files

    if (yield Page("setup.key", "setup.key.warning")) is BACK:
        return
    if not (yield from confirm("setup.key.sure", "setup.key.write")):
        return
    name = station.board.serial + ".key"

    def write() -> bool:
        card_files.put(station.card, "keys/" + name, hexlify(station.key))
        return True

    written = attempt(station.card, write)
    station.open_log("check").fact("item", "key")
    station.event("key_exported", written=written)
    yield from station.close_log("finished" if written else "aborted")
    if written:
        yield Page("setup.key.done", Plain("keys/" + name), "setup.key.done.do", ok="key.done")
    else:
        yield Page("setup.key.failed", "self.no_card", ok="key.done")


_LINES = (
    ("setup.preferences", _preferences),
    ("setup.clock", _clock),
    ("setup.manual", _manual),
    ("setup.readings", _readings),
    ("setup.about", _about),
    ("setup.key", _export_key),
    ("card.format", _format_card),
)
