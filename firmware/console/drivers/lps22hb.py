"""The LPS22HB barometer."""

import time

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import I2C

_WHO_AM_I = const(0x0F)
_CONTROL_1 = const(0x10)
_STATUS = const(0x27)
_IDENTITY = const(0xB1)
_ONE_HERTZ_BLOCK_UPDATE = b"\x12"
_NEW_PRESSURE = const(0x01)
_HELD_MS = const(5500)


class Barometer:
    def __init__(self, i2c: "I2C", address: int) -> None:
        self._i2c = i2c
        self._address = address
        self._registers = bytearray(4)
        self._running = False
        self._pa: "float | None" = None
        self._heard_ms = time.ticks_ms()

    def read_pa(self) -> "float | None":
        """The latest pressure, or None once there has been no new one for some seconds.

        Time counts, not calls: after a stall the foreground asks many times in a row.
        """
        try:
            if self._running:
                self._collect()
            else:
                self._configure()
        except OSError:
            self._running = False
        if time.ticks_diff(time.ticks_ms(), self._heard_ms) > _HELD_MS:
            # It may have been reset by a dip in its supply, which leaves it powered down.
            self._pa, self._running, self._heard_ms = None, False, time.ticks_ms()
        return self._pa

    def _configure(self) -> None:
        identity = memoryview(self._registers)[:1]
        self._i2c.readfrom_mem_into(self._address, _WHO_AM_I, identity)
        if identity[0] == _IDENTITY:
            self._i2c.writeto_mem(self._address, _CONTROL_1, _ONE_HERTZ_BLOCK_UPDATE)
            self._running = True

    def _collect(self) -> None:
        # The top pressure byte must be read last, as it releases the block update.
        data = self._registers
        self._i2c.readfrom_mem_into(self._address, _STATUS, data)
        pa = (data[3] << 16 | data[2] << 8 | data[1]) / 40.96
        if data[0] & _NEW_PRESSURE and 26000 <= pa <= 126000:
            self._pa, self._heard_ms = pa, time.ticks_ms()
