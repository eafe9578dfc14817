"""The card's copy of the calibration. An RP2040 that cannot mount its flash formats it.

The stores go each way as a set, so that one's dates never stand beside another's corrections.
"""

from micropython import const

from console.storage import card_files, corrections, equipment
from console.storage.card import ROOT, size
from console.storage.errand import attempt
from console.storage.store import FOLDER
from isocalc import record

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.procedures.station import Station
    from console.storage.store import Store

NAMES = ("calibration", "corrections", "nozzles", "pitots")

_FOLDER = ROOT + "/calibration"


def save(station: "Station") -> bool:
    """Copy each store that differs. The copy that it replaces stays as `.old`."""
    return attempt(station.card, lambda: _save(station))


def exists(station: "Station") -> bool:
    return attempt(station.card, lambda: any(size(_folder(station) + n + ".csv") for n in NAMES))


def restore(station: "Station") -> bool:
    """False if the card fails. Raises ValueError naming a damaged file, and changes nothing."""
    return attempt(station.card, lambda: _restore(station))


def _folder(station: "Station") -> str:
    return "%s/%s/" % (_FOLDER, station.board.serial)


def _save(station: "Station") -> bool:
    card = station.card
    for name in NAMES:
        station.instrument.tick.renew()
        card.mount()
        path = _folder(station) + name
        data, old = _content("%s/%s.1.csv" % (FOLDER, name)), _content(path + ".csv")
        if old and not data:
            data = record.dump_settings((), {})
        if data != old:
            for suffix, content in ((".old", old), (".csv", data)):
                if content:
                    card_files.put(card, path[len(ROOT) + 1 :] + suffix, content)
    return True


def _restore(station: "Station") -> bool:
    for writing in (False, True):
        for store in _stores(station):
            station.instrument.tick.renew()
            path = _folder(station) + store.name + ".csv"
            values = {}
            if size(path) is not None:
                with open(path, "rb") as file:
                    try:
                        values = record.load_settings(store.declared, file)
                    except ValueError:
                        raise ValueError(store.name + ".csv")
            if writing:
                store.values = values
                store.update({})
    corrections.apply(station.instrument.trim, station.calibration)
    return True


def _stores(station: "Station") -> "Iterator[Store]":
    yield station.calibration
    yield corrections.load()
    yield equipment.nozzles().store
    yield equipment.pitots().store


def _content(path: str) -> bytes:
    if not size(path):
        return b""
    with open(path, "rb") as file:
        return file.read()
