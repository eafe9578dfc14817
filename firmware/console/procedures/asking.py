"""Asks for several values, one after another."""

from micropython import const

from console.procedures import form
from isocalc.settings import Day, Number

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from console.procedures.prompts import Steps
    from isocalc.settings import Setting


class Figure(Number):
    """A number that is asked for and is no setting. Its label is in lang/figure.txt."""

    topic = "figure"


def dated(name: str) -> Day:
    day = Day(name)
    day.topic = Figure.topic
    return day


def in_turn(declared: "Sequence[Setting]", values: "list[Any]") -> "Steps[bool]":
    """Fill in `values`. BACK returns to the one before, and from the first gives False."""
    at = 0
    while 0 <= at < len(declared):
        value = yield from form.ask(declared[at], values[at])
        if value is not None:
            values[at] = value
        at += -1 if value is None else 1
    return at > 0
