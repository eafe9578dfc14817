"""The DS3231 clock."""

from micropython import const

from isocalc import dates

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import TypeAlias

    from console.hardware import I2C

    Time: TypeAlias = tuple[int, int, int, int, int, int]
    """Year, month, day, hour, minute, second: local time, with no epoch to differ by port."""

_CONTROL = const(0x0E)
_STATUS = const(0x0F)
_OSCILLATOR_STOPPED = const(0x80)
_RUN_ON_BATTERY = b"\x1c"
_TWELVE_HOUR = const(0x40)
_PM = const(0x20)
_CENTURY = const(0x80)


class Clock:
    def __init__(self, i2c: "I2C", address: int) -> None:
        self._i2c = i2c
        self._address = address
        self._registers = bytearray(16)

    def now(self) -> "Time | None":
        """The time, or None if the chip is silent or has stopped since it was last set."""
        data = self._registers
        try:
            self._i2c.readfrom_mem_into(self._address, 0, data)
        except OSError:
            return None
        if data[_STATUS] & _OSCILLATOR_STOPPED:
            return None
        if data[2] & _TWELVE_HOUR:
            hour = _from_bcd(data[2] & 0x1F)
            hour = hour % 12 + (12 if data[2] & _PM else 0) if 1 <= hour <= 12 else 24
        else:
            hour = _from_bcd(data[2])
        month, day = _from_bcd(data[5] & 0x1F), _from_bcd(data[4])
        minute, second = _from_bcd(data[1]), _from_bcd(data[0])
        year = 2000 + _from_bcd(data[6])
        if not (year < 2100 and 1 <= month <= 12 and hour < 24 and minute < 60 and second < 60):
            return None
        if data[5] & _CENTURY or not 1 <= day <= dates.days_valid((year, month, 1), 1):
            return None
        return (year, month, day, hour, minute, second)

    def set(self, time: "Time") -> None:
        """Set the time and mark it trusted. Raises OSError if the chip is silent."""
        year, month, day, hour, minute, second = time
        fields = (second, minute, hour, 1, day, month, year - 2000)
        self._i2c.writeto_mem(self._address, 0, bytes(n // 10 << 4 | n % 10 for n in fields))
        self._i2c.writeto_mem(self._address, _CONTROL, _RUN_ON_BATTERY)
        self._i2c.writeto_mem(self._address, _STATUS, b"\x00")


def _from_bcd(byte: int) -> int:
    """What is not BCD comes out too large for any field."""
    return (byte >> 4) * 10 + (byte & 0x0F) if byte & 0x0F < 10 else 100
