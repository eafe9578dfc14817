"""Raspberry Pi Pico."""

from machine import Pin
from wiring import Wiring

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import Board

_SOFTWARE_TIMER = -1


class Pico(Wiring):
    name = "pico"

    def __init__(self) -> None:
        super().__init__(_SOFTWARE_TIMER, Pin.PULL_UP)
        with OnDemand():
            from counter import start

            self._counter, self._copy, self._push = start()

    def pulses(self) -> int:
        self._counter.exec(self._copy)
        self._counter.exec(self._push)
        return -self._counter.get() & 0xFFFF


def open() -> "Board":
    return Pico()
