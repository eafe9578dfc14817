"""Going over the list of nozzles or of pitots."""

from micropython import const

from console.procedures import form
from console.procedures.asking import Figure
from console.procedures.prompts import BACK, Menu, Page, confirm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from console.storage.equipment import Shelf

    Way = Callable[[Station, "tuple[Any, ...] | None"], Steps[Any]]


def browse(
    station: "Station",
    shelf: "Shelf",
    describe: "Callable[[tuple[Any, ...]], Text]",
    ways: "Sequence[tuple[str, Way]]",
) -> "Steps[bool]":
    """Each of `ways` is given the item as it stands, and finds all of it but the id, or None."""
    kind = shelf.store.name
    at, changed = 0, False
    while True:
        items = shelf.items()
        labels = ["shelf.new"] + [("shelf.number", item[0]) for item in items]
        values = [("shelf.count", len(items), shelf.places)] + [describe(item) for item in items]
        if (at := (yield Menu("shelf." + kind, labels, at, values))) is BACK:
            return changed
        if at:
            ident = items[at - 1][0]
        elif len(items) >= shelf.places:
            yield Page("shelf.full", "shelf.full.do")
            continue
        else:
            free = min(items[-1][0] + 1, 9999) if items else 1
            if (ident := (yield from form.ask(Figure("id", "", 1, 9999, 0), free))) is None:
                continue
        item = next((item for item in items if item[0] == ident), None)
        labels = [label for label, _ in ways] + (["shelf.remove"] if item else [])
        if (way := (yield Menu(("shelf.number", int(ident)), labels))) is BACK:
            continue
        if way < len(ways):
            station.event("item_chosen", list=kind, id=ident)
            if found := (yield from ways[way][1](station, item)):
                changed = shelf.put((ident,) + found)
                figures = {column.name: value for column, value in zip(shelf.columns[1:], found)}
                station.event("item_stored", list=kind, id=ident, **figures)
        elif (yield from confirm("shelf.remove.sure", "shelf.remove")):
            shelf.remove(ident)
            station.event("item_removed", list=kind, id=ident)
            changed = True
