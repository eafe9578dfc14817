"""`machine.SPI`: the hardware controllers."""

from struct import pack

from .. import wire
from . import channel, clock, settings
from .pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Buffer: TypeAlias = bytearray | memoryview

_RP2 = settings["port"] == "rp2"
_CALL_US = 20
_WRITE, _EXCHANGE, _READ = wire.SPI_WRITE, wire.SPI_EXCHANGE, wire.SPI_READ
_reply = channel.reply

_buses: "dict[int, SPI]" = {}
_steady_bus = -1  # the one that `channel.steady_until_us` speaks of


class SPI:
    """There is one object for each controller."""

    MSB = 1 if _RP2 else 0
    LSB = 0 if _RP2 else 1

    def __new__(cls, id: int, *args: object, **options: object) -> "SPI":
        if id not in ((0, 1) if _RP2 else (1, 2)):
            raise ValueError("SPI(%d) doesn't exist" % id)
        if id not in _buses:
            _buses[id] = object.__new__(cls)
        return _buses[id]

    def __init__(
        self, id: int, baudrate: int = 1_000_000, *, sck: Pin, mosi: Pin, miso: Pin, **options: int
    ) -> None:
        self._id = id
        self._pins = (Pin(sck), Pin(mosi), Pin(miso))
        for pin, name, place in zip(self._pins, ("SCK", "MOSI", "MISO"), (2, 3, 0)):
            if _RP2 and (pin.gpio & 3 != place or pin.gpio >> 3 & 1 != id):
                raise ValueError("bad %s pin" % name)
            if name != "MISO":
                pin.check_output()
            pin.give_to(self)
        self._options = {"polarity": 0, "phase": 0, "bits": 8, "firstbit": SPI.MSB}
        self._steady_byte = 0
        self.init(baudrate, **options)

    def init(self, baudrate: int = 0, **options: int) -> None:
        for name in options:
            if name not in self._options:
                raise TypeError("extra keyword arguments given")
        self._options.update(options)
        backwards = self._options["firstbit"] == SPI.LSB
        if (_RP2 and backwards) or self._options["bits"] != 8:
            raise NotImplementedError("LSB" if backwards else "bits")
        self._hz: int = baudrate or self._hz
        mode = self._options["polarity"] << 1 | self._options["phase"]
        gpios = [pin.gpio for pin in self._pins]
        channel.steady_until_us = 0
        channel.send("<BB", 2, wire.SPI_SETUP, self._id)
        channel.attach(bytes(gpios) + pack("<BI", mode | backwards * wire.LSB_FIRST, self._hz))

    def write(self, data: "bytes | Buffer") -> None:
        count = len(data)
        channel.steady_until_us = 0
        channel.send("<BBH", 4, _WRITE, self._id, count)
        channel.attach(data)
        clock.spend(_CALL_US + 8_000_000 * count // self._hz)

    def read(self, count: int, write: int = 0) -> bytes:
        data = bytearray(count)
        self.readinto(data, write)
        return bytes(data)

    def readinto(self, into: "Buffer", write: int = 0) -> None:
        count = len(into)
        if (
            channel.now_us < channel.steady_until_us
            and count == 1
            and write == 0xFF
            and _steady_bus == self._id
        ):
            into[0] = self._steady_byte
        else:
            channel.send("<BBHB", 5, _READ, self._id, count, write & 0xFF)
            self._take(into)
        clock.spend(_CALL_US + 8_000_000 * count // self._hz)

    def write_readinto(self, data: "bytes | Buffer", into: "Buffer") -> None:
        count = len(data)
        if count != len(into):
            raise ValueError("buffers must be the same length")
        if count == 1:
            self.readinto(into, data[0])
            return
        channel.send("<BBH", 4, _EXCHANGE, self._id, count)
        channel.attach(data)
        self._take(into)
        clock.spend(_CALL_US + 8_000_000 * count // self._hz)

    def _take(self, into: "Buffer") -> None:
        global _steady_bus
        channel.ask(3, into)
        steady_us = _reply[1] | _reply[2] << 8
        channel.steady_until_us = channel.now_us + steady_us
        if steady_us:
            _steady_bus, self._steady_byte = self._id, into[-1]
