"""The console's three buses: who is selected, and whether the signalling suits them."""

import random

from isokin.simulator import wire
from isokin.simulator.chips.base import I2cChip, SpiChip, Timeline
from isokin.simulator.chips.sdcard import SdCard

_I2C_MAX_HZ = 400_000


def _garbled(data: bytes) -> bytes:
    """As sampled one bit late."""
    return (int.from_bytes(data) >> 1 | 1 << 8 * len(data) - 1).to_bytes(len(data))


class SpiBus:
    """With nothing on it, a bus reads high."""

    def __init__(self) -> None:
        self.mode = self.hz = 0

    def transfer(self, data: bytes) -> bytes:
        return b"\xff" * len(data)

    def steady_us(self, last: int) -> int:
        return 0


class SensorBus(SpiBus):
    """Up to sixteen chips behind two 74HC138 decoders."""

    def __init__(self, timeline: Timeline, chips: dict[int, SpiChip]) -> None:
        super().__init__()
        self._timeline = timeline
        self._chips = chips
        self._address = 0
        self._enabled = False
        self._chip: SpiChip | None = None

    def set_address_bit(self, mask: int, high: bool) -> None:
        address = self._address | mask if high else self._address & ~mask
        if self._enabled and address != self._address:
            self._timeline.violate("decoder: address changed while enabled")
            self.set_enabled(False)
            self._address = address
            self.set_enabled(True)
        self._address = address

    def set_enabled(self, enabled: bool) -> None:
        if enabled == self._enabled:
            return
        self._enabled = enabled
        if enabled:
            self._chip = self._chips.get(self._address)
            if self._chip:
                self._chip.select()
        elif self._chip:
            self._chip.deselect()
            self._chip = None

    def transfer(self, data: bytes) -> bytes:
        chip = self._chip
        if chip is None:
            return super().transfer(data)
        if self.mode:
            chip.violate("needs SPI mode 0, most significant bit first")
        elif not chip.min_hz <= self.hz <= chip.max_hz:
            chip.violate(f"cannot take a clock of {self.hz} Hz")
        else:
            return chip.exchange(data)
        return _garbled(chip.exchange(_garbled(data)))


class CardBus(SpiBus):
    def __init__(self, card: SdCard) -> None:
        super().__init__()
        self._card = card

    def transfer(self, data: bytes) -> bytes:
        # Modes 0 and 3 both sample on the rising edge.
        if self.mode not in (0, 3):
            self._card.violate("needs SPI mode 0 or 3, most significant bit first")
            return super().transfer(data)
        return self._card.exchange(data, self.hz)

    def steady_us(self, last: int) -> int:
        return self._card.steady_us(last)


class I2cBus:
    def __init__(self, timeline: Timeline, chips: dict[int, I2cChip], dice: random.Random) -> None:
        self._timeline = timeline
        self._chips = chips
        self._dice = dice
        self._scl_high = True
        self.hz = 0  # until a controller is set up on the right pins
        self.stuck_clocks = 0  # how many a chip needs before it lets go of SDA

    def set_stuck(self, stuck: bool) -> None:
        self.stuck_clocks = self._dice.randint(5, 9) if stuck else 0

    def set_scl(self, high: bool) -> None:
        if self._scl_high and not high and self.stuck_clocks:
            self.stuck_clocks -= 1
        self._scl_high = high

    def transact(self, address: int, data: bytes, count: int) -> tuple[int, bytes]:
        """The outcome, and `count` bytes."""
        chip = self._chips.get(address & ~wire.CONTINUED)
        if self.stuck_clocks:
            return wire.STUCK, bytes(count)
        if self.hz > _I2C_MAX_HZ:
            self._timeline.violate("I2C: clock above 400 kHz")
        if chip is None or chip.dead or not 0 < self.hz <= _I2C_MAX_HZ:
            return wire.NACK, b"\xff" * count
        if data:
            chip.write(data)
        return wire.ACK, chip.read(count, bool(address & wire.CONTINUED)) if count else b""
