"""The card's copy of the calibration. An RP2040 that cannot mount its flash formats it."""

import os

from console.storage import corrections, equipment
from console.storage.card import ROOT, make_folder, size
from console.storage.errand import attempt
from console.storage.store import FOLDER
from isocalc import record

TYPE_CHECKING = False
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
    folder = _folder(station)
    make_folder(_FOLDER)
    make_folder(folder[:-1])
    for name in NAMES:
        station.instrument.tick.renew()
        data, path = _content("%s/%s.1.csv" % (FOLDER, name)), folder + name
        if data and data != _content(path + ".csv"):
            with open(path + ".new", "wb") as file:
                file.write(data)
            if size(path + ".csv") is not None:
                os.rename(path + ".csv", path + ".old")
            os.rename(path + ".new", path + ".csv")
    return True


def _restore(station: "Station") -> bool:
    for writing in (False, True):
        for store in _stores(station):
            station.instrument.tick.renew()
            path = _folder(station) + store.name + ".csv"
            if size(path) is None:
                continue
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
