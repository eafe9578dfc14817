"""MCP23017 in its default register bank: keys on port A, spare outputs on port B."""

from collections.abc import Callable

from isokin.simulator.chips.base import RegisterChip, Timeline

# Port A's registers; each of port B's is the next one.
_DIRECTION = 0x00
_POLARITY = 0x02
_INTERRUPT_ENABLE = 0x04
_CONFIGURATION = 0x0A
_PULL_UP = 0x0C
_PINS = 0x12
_LATCH = 0x14
_BANK = 0x80
_NOT_SEQUENTIAL = 0x20


class Expander(RegisterChip):
    """`keys` marks port A's bits that carry one. `drive` is told which of port B's are high."""

    size = 0x16

    def __init__(self, timeline: Timeline, keys: int, drive: Callable[[int], None]) -> None:
        super().__init__(timeline, "expander")
        self._keys = keys
        self._drive = drive
        self.grounded = 0  # the keys that are down
        self.power_up()

    def power_up(self) -> None:
        self._registers = bytearray(self.size)
        self._registers[_DIRECTION] = self._registers[_DIRECTION + 1] = 0xFF

    def _after(self, register: int) -> int:
        if self._registers[_CONFIGURATION] & _NOT_SEQUENTIAL:
            return register ^ 1
        return (register + 1) % self.size

    def _load(self, register: int) -> int:
        registers, port = self._registers, register & 1
        if register - port != _PINS:
            return registers[register]
        inputs = registers[_DIRECTION + port]
        high = registers[_PULL_UP + port]
        if (registers[_DIRECTION] | registers[_DIRECTION + 1]) & 0x80:
            self.violate("GPA7 and GPB7 must be outputs")
        if not port:
            if self._keys & ~(inputs & high):
                self.violate("a key's pin is not an input with its pull-up on")
            high &= ~self.grounded
        return (high ^ registers[_POLARITY + port]) & inputs | registers[_LATCH + port] & ~inputs

    def _store(self, register: int, value: int) -> None:
        registers, kind = self._registers, register & ~1
        if (kind == _CONFIGURATION and value & _BANK) or (kind == _INTERRUPT_ENABLE and value):
            self.violate("the second bank and interrupts are not modelled")
        if kind == _CONFIGURATION:
            registers[kind] = registers[kind + 1] = value
        else:
            registers[register + 2 if kind == _PINS else register] = value
        self._drive(registers[_LATCH + 1] & ~registers[_DIRECTION + 1])
