"""The sensors' SPI bus, whose sixteen selects come from two 74HC138 decoders."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import SPI, Output

BAUD = 750_000
"""One speed for every chip: the ABP2 allows 800 kHz, and the ESP32 rebuilds a bus to change it."""


class SensorBus:
    def __init__(self, spi: "SPI", address: "list[Output]", enable: "Output") -> None:
        """`address` is A0 to A3, all low to begin with; `enable` is active low, and high."""
        self._spi = spi
        self._address = address
        self._enable = enable
        self._selected = 0

    def exchange(self, select: int, send: bytes, receive: "bytearray | None") -> None:
        # The address moves only while the decoders are off: a glitch on a select could send a
        # pressure sensor an undefined command.
        changed = select ^ self._selected
        bit = 0
        while changed:
            if changed & 1:
                self._address[bit](select >> bit & 1)
            changed >>= 1
            bit += 1
        self._selected = select
        self._enable(0)
        if receive is None:
            self._spi.write(send)
        else:
            self._spi.write_readinto(send, receive)
        self._enable(1)
