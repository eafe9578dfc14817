"""The `time` module of a board."""

import time as _host_time

from . import channel as _channel
from . import clock as _clock
from . import settings as _settings

_READ_US = 10  # what reading a clock costs, so that a polling loop ends
_MASK = (1 << 30) - 1
_HALF = 1 << 29
_START_US = _settings["ticks_start_ms"] * 1000
_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)
_RP2 = _settings["port"] == "rp2"
_EPOCH_S = 0 if _RP2 else 946_684_800  # 1970 or 2000
# The wall clock less virtual time. An RP2040 wakes in 2021, an ESP32 at its epoch.
_wall_offset_us = 1_609_459_200_000_000 if _RP2 else 0


def ticks_us() -> int:
    _clock.spend(_READ_US)
    return (_channel.now_us + _START_US) & _MASK


def ticks_ms() -> int:
    _clock.spend(_READ_US)
    return (_channel.now_us + _START_US) // 1000 & _MASK


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + _HALF) & _MASK) - _HALF


def ticks_add(ticks: int, delta: int) -> int:
    if not -_HALF < delta < _HALF:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) & _MASK


def sleep_us(us: int) -> None:
    if not isinstance(us, int):
        raise TypeError("can't convert to int")
    _clock.sleep_us(us if us > 0 else _READ_US)


def sleep_ms(ms: int) -> None:
    sleep_us(ms * 1000)


def sleep(seconds: float) -> None:
    sleep_ms(int(seconds * 1000))


def time_ns() -> int:
    _clock.spend(_READ_US)
    return (_channel.now_us + _wall_offset_us) * 1000


def time() -> int:
    return time_ns() // 1_000_000_000


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    return _host_time.gmtime((time() if seconds is None else seconds) + _EPOCH_S)[:8]


def mktime(when: "tuple[int, ...]") -> int:
    if len(when) not in (8, 9):
        raise TypeError("mktime needs a tuple of length 8 or 9")
    year, month = when[0] + (when[1] - 1) // 12, (when[1] - 1) % 12
    last = year if month > 1 else year - 1  # the last year whose 29 February has passed
    leap_days = last // 4 - last // 100 + last // 400 - 477
    days = (year - 1970) * 365 + leap_days + _DAYS_BEFORE_MONTH[month] + when[2] - 1
    return ((days * 24 + when[3]) * 60 + when[4]) * 60 + when[5] - _EPOCH_S


def _set(seconds: int) -> None:
    global _wall_offset_us
    _wall_offset_us = seconds * 1_000_000 - _channel.now_us


ticks_cpu = ticks_us
localtime = gmtime
