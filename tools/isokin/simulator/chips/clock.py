"""DS3231 real-time clock, on I2C. Its battery carries it through a power cut."""

from datetime import datetime, timedelta

from isokin.simulator.chips.base import RegisterChip, Timeline

_CONTROL = 0x0E
_STATUS = 0x0F
_TEMPERATURE = 0x11
_STOPS_ON_BATTERY = 0x80
_OSCILLATOR_STOPPED = 0x80
_TWELVE_HOUR = 0x40
_PM = 0x20
_CENTURY = 0x80


def _to_bcd(number: int) -> int:
    return number // 10 << 4 | number % 10


def _from_bcd(code: int) -> int:
    if code & 0x0F > 9:
        raise ValueError("not BCD")
    return (code >> 4) * 10 + (code & 0x0F)


class Clock(RegisterChip):
    size = 0x13

    def __init__(self, timeline: Timeline, start: datetime) -> None:
        super().__init__(timeline, "clock")
        self._reset(start, start.isoweekday())

    def lose_time(self) -> None:
        """As after a flat battery."""
        self._reset(datetime(2000, 1, 1), 1)
        self._registers[_STATUS] |= _OSCILLATOR_STOPPED

    def power_up(self) -> None:
        if self._registers[_CONTROL] & _STOPS_ON_BATTERY:
            self._registers[_STATUS] |= _OSCILLATOR_STOPPED
            self._second_us = self._timeline.now_us

    def write(self, data: bytes) -> None:
        super().write(data)
        if len(data) > 1 and self._decode() is None:
            self.violate("set to a time that does not exist")

    def _reset(self, time: datetime, weekday: int) -> None:
        self._registers = bytearray(self.size)
        self._registers[3] = weekday
        self._registers[_CONTROL] = 0x1C
        self._registers[_STATUS] = 0x08
        self._registers[_TEMPERATURE] = 25
        self._second_us = self._timeline.now_us
        self._encode(time)

    def _start(self) -> None:
        seconds = (self._timeline.now_us - self._second_us) // 1_000_000
        self._second_us += seconds * 1_000_000
        before = self._decode()
        if before is not None:
            after = before + timedelta(seconds=seconds)
            days = (after.date() - before.date()).days
            if days:
                self._registers[3] = (self._registers[3] - 1 + days) % 7 + 1
            self._encode(after)

    def _load(self, register: int) -> int:
        return self._registers[register]

    def _store(self, register: int, value: int) -> None:
        if register == 0:
            self._second_us = self._timeline.now_us
        if register == _STATUS:
            # Its flags can be cleared, but not set.
            value &= self._registers[_STATUS] | 0x08
        if register < _TEMPERATURE:
            self._registers[register] = value

    def _decode(self) -> datetime | None:
        second, minute, hour, _, day, month, year = self._registers[:7]
        try:
            if hour & _TWELVE_HOUR:
                hours = _from_bcd(hour & 0x1F) % 12 + (12 if hour & _PM else 0)
            else:
                hours = _from_bcd(hour)
            years = 2000 + _from_bcd(year) + (100 if month & _CENTURY else 0)
            date = (years, _from_bcd(month & 0x1F), _from_bcd(day))
            return datetime(*date, hours, _from_bcd(minute), _from_bcd(second))
        except ValueError:
            return None

    def _encode(self, time: datetime) -> None:
        hour = _to_bcd(time.hour)
        if self._registers[2] & _TWELVE_HOUR:
            hour = _TWELVE_HOUR | (_PM if time.hour >= 12 else 0) | _to_bcd(time.hour % 12 or 12)
        month = _to_bcd(time.month) | (_CENTURY if time.year // 100 % 2 else 0)
        self._registers[:3] = _to_bcd(time.second), _to_bcd(time.minute), hour
        self._registers[4:7] = _to_bcd(time.day), month, _to_bcd(time.year % 100)
