"""Finds the ended logs that wait in internal flash."""

import os

from console.storage.card import size
from console.storage.store import FOLDER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.host import Host

SPOOLS = FOLDER + "/logs"


def names() -> "list[str]":
    """Of every log that has a spool, oldest first."""
    return sorted(os.listdir(SPOOLS)) if size(SPOOLS) is not None else []


def gather(station: "Host") -> None:
    """Add them to `station.backlogs`."""
    known = [backlog.spool.name for backlog in station.backlogs]
    for name in names():
        if name in known:
            continue
        from console.storage.backlog import Backlog

        try:
            backlog = Backlog(station, name, 0, [])
        except ValueError:
            set_aside(name)
            continue
        if backlog.spool.has_lines():
            station.backlogs.append(backlog)
        else:
            backlog.spool.remove()


def set_aside(name: str) -> None:
    """Keep a spool that cannot be read, where it is in nobody's way."""
    os.rename(SPOOLS + "/" + name, FOLDER + "/" + name + ".bad")
