"""`machine.I2C`: the hardware controllers."""

import errno

from .. import wire
from . import channel, clock, settings
from .pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .spi import Buffer

_RP2 = settings["port"] == "rp2"
_CALL_US = 40
_ESP32_TIMEOUT_US_PER_BYTE = 100_000
# Made in advance, since a real port can raise these while the heap is locked.
_ABSENT = OSError(errno.EIO if _RP2 else errno.ENODEV)
_TIMED_OUT = OSError(errno.ETIMEDOUT)
_NO_REGISTER = -1

_buses: "dict[int, I2C]" = {}


class I2C:
    """There is one object for each controller."""

    def __new__(cls, id: int, **options: object) -> "I2C":
        if id not in (0, 1):
            raise ValueError("I2C(%d) doesn't exist" % id)
        if id not in _buses:
            _buses[id] = object.__new__(cls)
        return _buses[id]

    def __init__(
        self, id: int, *, scl: Pin, sda: Pin, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        self._sda, self._scl = Pin(sda), Pin(scl)
        for pin, name, place in ((self._scl, "SCL", 1), (self._sda, "SDA", 0)):
            if _RP2 and pin.gpio & 3 != 2 * id + place:
                raise ValueError("bad %s pin" % name)
            pin.check_output()
            pin.give_to(self)
        self._hz, self._timeout_us = freq, timeout
        channel.send("<BBBI", 7, wire.I2C_SETUP, self._sda.gpio, self._scl.gpio, freq)

    def scan(self) -> "list[int]":
        return [n for n in range(0x08, 0x78) if self._try(n, _NO_REGISTER, b"", None) is None]

    def writeto(self, address: int, data: "bytes | Buffer", stop: bool = True) -> int:
        self._transact(address, _NO_REGISTER, data, None)
        return len(data)

    def writevto(self, address: int, parts: "list[bytes | Buffer]", stop: bool = True) -> int:
        return self.writeto(address, b"".join(bytes(part) for part in parts))

    def writeto_mem(self, address: int, register: int, data: "bytes | Buffer") -> None:
        bytearray(len(data) + 1)  # the RP2040 port joins register and data on the heap
        self._transact(address, register, data, None)

    def readfrom_into(self, address: int, into: "Buffer", stop: bool = True) -> None:
        self._transact(address, _NO_REGISTER, b"", into)

    def readfrom_mem_into(self, address: int, register: int, into: "Buffer") -> None:
        self._transact(address, register, b"", into)

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        return self.readfrom_mem(address, _NO_REGISTER, count)

    def readfrom_mem(self, address: int, register: int, count: int) -> bytes:
        data = bytearray(count)
        self._transact(address, register, b"", data)
        return bytes(data)

    def _transact(
        self, address: int, register: int, data: "bytes | Buffer", into: "Buffer | None"
    ) -> None:
        error = self._try(address, register, data, into)
        if error is not None:
            error.__traceback__ = None
            raise error

    def _try(
        self, address: int, register: int, data: "bytes | Buffer", into: "Buffer | None"
    ) -> "OSError | None":
        writing = len(data) + (register != _NO_REGISTER)
        reading = 0 if into is None else len(into)
        count = 1 + writing + reading + (writing and reading and 1)
        byte_us = 9_000_000 // self._hz + 1
        limit_us = self._timeout_us if _RP2 else count * _ESP32_TIMEOUT_US_PER_BYTE
        too_long = count * byte_us > limit_us
        if too_long and len(data) > limit_us // byte_us:
            writing -= len(data) - limit_us // byte_us
            data = memoryview(data)[: limit_us // byte_us]
        outcome = wire.STUCK
        if self._sda.owner is self and self._scl.owner is self:
            channel.send("<BBHH", 6, wire.I2C, address, writing, reading)
            if register != _NO_REGISTER:
                channel.attach_byte(register)
            channel.attach(data)
            channel.ask(2, into)
            outcome = channel.reply[1]
        if outcome == wire.NACK:
            clock.spend(_CALL_US + byte_us)
            return _ABSENT
        if outcome == wire.STUCK or too_long:
            clock.spend(_CALL_US + limit_us)
            return _TIMED_OUT
        clock.spend(_CALL_US + count * byte_us)
        return None
