"""The RP2040 port has no `machine.Counter`, so a PIO program counts the meter's pulses."""

import sys

import rp2
from machine import Pin
from pins import GPIO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rp2.asm_pio import jmp, label, pin, wait, x_dec

# Each delay of 31 cycles then ignores the input for 0.25 ms after an edge. The fastest meter
# signal, 60 L/min at 2 mL a pulse, stays at each level for 1 ms.
_PIO_HZ = 125_000


@rp2.asm_pio()
def _count_down() -> None:
    label("again")
    wait(0, pin, 0).delay(31)
    wait(1, pin, 0)
    jmp(x_dec, "again").delay(31)


def start() -> "tuple[rp2.StateMachine, int, int]":
    """The running state machine, and the two instructions that make it tell its count."""
    pulse = Pin(GPIO["meter_pulse"], Pin.IN, Pin.PULL_UP)
    counter = rp2.StateMachine(0, _count_down, freq=_PIO_HZ, in_base=pulse)
    counter.active(1)
    # The assembler takes 2 KiB. The port's own start-up imported it, and left it in both places.
    del sys.modules["rp2"]
    __import__("__main__").rp2 = None
    # Encoded once: `exec` would assemble a string on every call. Sixteen bits keep the count a
    # small integer.
    return counter, rp2.asm_pio_encode("in_(x, 16)", 0), rp2.asm_pio_encode("push(noblock)", 0)
