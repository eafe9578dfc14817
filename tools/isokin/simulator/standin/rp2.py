"""The `rp2` module, as far as a pulse counter needs it.

No PIO program is run. Every state machine is taken to count its input's pulses down in X, and obeys
the few injected instructions that read or set X. The emulator runs the real program.
"""

from . import clock as _clock
from .counter import Tally as _Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .pins import Pin

_IN_X = 0x4020
_PUSH = 0x8000
_BLOCK = 0x20
_MOV_ISR_X = 0xA0C1
_SET_X = 0xE020
_FIFO_DEPTH = 4
_WORD = 0xFFFFFFFF
_SYSTEM_HZ = 125_000_000


class PIO:
    SHIFT_LEFT = 0
    SHIFT_RIGHT = 1


def asm_pio(**options: int) -> "Callable[[object], dict[str, int]]":
    return lambda program: options


def asm_pio_encode(instruction: str, sideset_count: int, sideset_opt: bool = False) -> int:
    text = instruction.replace(" ", "")
    fixed = {
        "push()": _PUSH | _BLOCK,
        "push(block)": _PUSH | _BLOCK,
        "push(noblock)": _PUSH,
        "mov(isr,x)": _MOV_ISR_X,
    }
    if text in fixed:
        return fixed[text]
    for start, code in (("in_(x,", _IN_X), ("set(x,", _SET_X)):
        if text.startswith(start):
            return code | int(text[len(start) : -1]) & 31
    raise NotImplementedError("the simulator has no PIO instruction " + instruction)


class StateMachine:
    def __init__(
        self,
        id: int,
        program: "dict[str, int]",
        freq: int = _SYSTEM_HZ,
        *,
        in_base: "Pin | None" = None,
        jmp_pin: "Pin | None" = None,
    ) -> None:
        if not 0 <= id < 8:
            raise ValueError("invalid StateMachine")
        if not _SYSTEM_HZ / 65536 <= freq <= _SYSTEM_HZ:
            raise ValueError("freq out of range")
        self._shifts_right = program.get("in_shiftdir") == PIO.SHIFT_RIGHT
        self._tally = _Tally(in_base or jmp_pin)
        self._x_at_zero = self._isr = self._waiting = 0
        self._fifo = [0] * _FIFO_DEPTH

    def active(self, value: object = None) -> bool:
        if value is not None:
            self._tally.switch(bool(value))
        return self._tally.counting

    def exec(self, instruction: "int | str") -> None:
        code = asm_pio_encode(instruction, 0) if isinstance(instruction, str) else instruction
        if code & ~_BLOCK == _PUSH:
            if self._waiting < _FIFO_DEPTH:
                self._fifo[self._waiting] = self._isr
                self._waiting += 1
            self._isr = 0
        elif code & ~31 == _IN_X:
            bits = code & 31 or 32
            low = self._x() & (1 << bits) - 1
            if self._shifts_right:
                self._isr = self._isr >> bits | low << 32 - bits
            else:
                self._isr = (self._isr and (self._isr << bits) & _WORD) | low
        elif code == _MOV_ISR_X:
            self._isr = self._x() & _WORD
        elif code & ~31 == _SET_X:
            self._x_at_zero = (code & 31) + self._tally.read()
        else:
            raise NotImplementedError("the simulator has no PIO instruction 0x%04x" % code)

    def rx_fifo(self) -> int:
        return self._waiting

    def get(self) -> int:
        while not self._waiting:
            _clock.idle()
        fifo = self._fifo
        word = fifo[0]
        fifo[0], fifo[1], fifo[2] = fifo[1], fifo[2], fifo[3]
        self._waiting -= 1
        return word

    def _x(self) -> int:
        """Unmasked, so that it stays a small integer where MicroPython has 31 bits."""
        return self._x_at_zero - self._tally.read()
