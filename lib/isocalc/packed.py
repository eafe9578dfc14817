"""Numbers that may be missing, as an array. A list of floats takes a board three times the heap."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

# Not NaN, which an RP2040 turns into infinity on its way into an array of doubles.
_MISSING = -(2.0**100)


def pack(values: "Iterable[float | None]") -> "array[float]":
    return array("d", [_MISSING if value is None else value for value in values])


def unpack(packed: "array[float]") -> "list[float | None]":
    return [None if value < _MISSING / 2 else value for value in packed]
