"""Raspberry Pi Pico. The RP2040 port has no `machine.Counter`, so a PIO program counts pulses."""

import rp2
from machine import Pin
from pins import GPIO
from wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rp2.asm_pio import jmp, label, pin, wait, x_dec

    from console.hardware import Board

_SOFTWARE_TIMER = -1
# Each delay of 31 cycles then ignores the input for 0.25 ms after an edge. The fastest meter
# signal, 60 L/min at 2 mL a pulse, stays at each level for 1 ms.
_PIO_HZ = 125_000


@rp2.asm_pio()
def _count_down() -> None:
    label("again")
    wait(0, pin, 0).delay(31)
    wait(1, pin, 0)
    jmp(x_dec, "again").delay(31)


class Pico(Wiring):
    name = "pico"

    def __init__(self) -> None:
        super().__init__(_SOFTWARE_TIMER, Pin.PULL_UP)
        pulse = Pin(GPIO["meter_pulse"], Pin.IN, Pin.PULL_UP)
        self._counter = rp2.StateMachine(0, _count_down, freq=_PIO_HZ, in_base=pulse)
        self._counter.active(1)
        # Encoded once: `exec` would assemble a string on every call. Sixteen bits keep the count
        # a small integer.
        self._copy = rp2.asm_pio_encode("in_(x, 16)", 0)
        self._push = rp2.asm_pio_encode("push(noblock)", 0)

    def pulses(self) -> int:
        self._counter.exec(self._copy)
        self._counter.exec(self._push)
        return -self._counter.get() & 0xFFFF


def open() -> "Board":
    return Pico()
