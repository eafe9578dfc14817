"""An I2C bus that fails at once while a chip holds one of its lines low.

The port's driver would wait 100 ms for each byte, with no tick meanwhile: long enough to miss a tap
on STOP, and for a display's set-up long enough to open the heartbeat's gate.
"""

import errno

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin

    from console.hardware import I2C, Buffer, Bytes


class GuardedI2C:
    def __init__(self, bus: "I2C", scl: "Pin", sda: "Pin") -> None:
        self._bus = bus
        self._scl = scl
        self._sda = sda
        self._held = OSError(errno.ETIMEDOUT)  # made here, as the tick cannot allocate

    def writeto(self, address: int, data: "Bytes") -> object:
        return self._free().writeto(address, data)

    def writeto_mem(self, address: int, register: int, data: "Bytes") -> None:
        self._free().writeto_mem(address, register, data)

    def readfrom_mem_into(self, address: int, register: int, buffer: "Buffer") -> None:
        self._free().readfrom_mem_into(address, register, buffer)

    def _free(self) -> "I2C":
        if self._scl() and self._sda():
            return self._bus
        self._held.__traceback__ = None  # or it would grow with each raise
        raise self._held
