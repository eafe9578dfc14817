"""Closes a log. Callers go through the station, which loads this for the moment."""

import os

from console.control.regulator import OFF
from console.procedures.upkeep import saving
from console.storage.card import size
from console.storage.journal import MARK
from isocalc.seal import witness_code

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from console.storage.journal import Journal


def end(station: "Station", journal: "Journal", outcome: str) -> "Steps[str]":
    journal.write("end", (outcome,))
    code = witness_code(journal.seal())
    station.journal = None
    station.instrument.run(OFF)
    file = journal.file
    file.sync(True, last=True)
    if file.backlog and not file.backlog.step(None):
        station.backlogs.insert(0, file.backlog)
    else:
        station.card.forget()
    let_go()
    station.rest()
    yield from saving.wait(station)
    return code


def let_go() -> None:
    """No log is open any more."""
    if size(MARK) is not None:
        os.remove(MARK)
