"""The nozzles and pitots that this console's owner has. Import it on demand.

for ident, bore_m, measured in nozzles().items(): ...
for ident, cp_a, cp_b, calibrated in pitots().items(): ...
"""

from micropython import const

from console.storage.store import Store
from isocalc.settings import BY_NAME, Day, Number, Word

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from isocalc.settings import Setting, Value


class Shelf:
    """A short list in internal flash. An item is a tuple of values, the first being its id."""

    def __init__(self, name: str, places: int, columns: "tuple[Setting, ...]") -> None:
        self.places = places
        self.columns = columns
        self.store = Store(name, self)

    def __iter__(self) -> "Iterator[Setting]":
        """The store's declarations. They are made afresh for each use, as they would fill 9 KB."""
        return (_at(place, column) for place in range(self.places) for column in self.columns)

    def items(self) -> "list[tuple[Any, ...]]":
        """In the order of their ids. A value that was never given is None."""
        values = [self.store.values.get(setting.name) for setting in self.store.declared]
        width = len(self.columns)
        rows = (values[at : at + width] for at in range(0, len(values), width))
        return [tuple(row) for row in rows if row[0] is not None]

    def put(self, item: "Sequence[Value | None]") -> bool:
        """Add an item, or replace the one with its id. Returns False if there is no room."""
        items = [other for other in self.items() if other[0] != item[0]] + [tuple(item)]
        if len(items) > self.places:
            return False
        self._write(items)
        return True

    def remove(self, ident: "Value") -> None:
        self._write([item for item in self.items() if item[0] != ident])

    def _write(self, items: "list[tuple[Any, ...]]") -> None:
        values = [value for item in sorted(items, key=lambda item: item[0]) for value in item]
        self.store.values = {}
        self.store.update(
            {
                setting.name: value
                for setting, value in zip(self.store.declared, values)
                if value is not None
            }
        )


def nozzles() -> Shelf:
    """Items are (id, bore_m, date measured). An id is the number stamped on the nozzle."""
    return Shelf("nozzles", 16, (_id(), BY_NAME["nozzle_m"], Day("measured")))


def pitots() -> Shelf:
    """Items are (id, Cp of face A, Cp of face B, date calibrated)."""
    faces = (Number("cp_a", "", 0.3, 1.2, 3), Number("cp_b", "", 0.3, 1.2, 3))
    return Shelf("pitots", 6, (_id(),) + faces + (Day("calibrated"),))


def _id() -> Number:
    return Number("id", "", 1, 9999, 0)


def _at(place: int, column: "Setting") -> "Setting":
    """The declaration of a column for one place on the shelf: `3.nozzle`."""
    name = "%d.%s" % (place + 1, column.name)
    if isinstance(column, Word):
        return Day(name)
    copy = Number(name, column.unit, 0, 0, column.decimals)
    copy.low, copy.high = column.low, column.high
    return copy
