"""The `machine` module of a board."""

from .. import wire as _wire
from . import channel as _channel
from . import settings as _settings
from . import time as _time
from .clock import WDT, Timer, idle
from .i2c import I2C
from .pins import PWM, Pin
from .spi import SPI

__all__ = ["I2C", "PWM", "RTC", "SPI", "WDT", "Pin", "Timer", "idle"]

_RP2 = _settings["port"] == "rp2"

PWRON_RESET = 1
WDT_RESET = 3
if not _RP2:
    from .counter import Counter  # noqa: F401

    HARD_RESET = 2
    SOFT_RESET = 5


def reset() -> None:
    _channel.reset(_wire.BY_SOFTWARE)


def reset_cause() -> int:
    cause = _settings["cause"]
    if cause == _wire.BY_SOFTWARE and not _RP2:
        return HARD_RESET
    # An RP2040 resets itself through its watchdog.
    return WDT_RESET if cause else PWRON_RESET


def freq() -> int:
    return 125_000_000 if _RP2 else 160_000_000


def unique_id() -> bytes:
    return b"\xe6\x61\x41\x04\x03\x2b\x5a\x27" if _RP2 else b"\x24\x0a\xc4\x12\x5a\x27"


class RTC:
    def datetime(self, when: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        """Year, month, day, weekday, hour, minute, second, and a fraction."""
        if when is None:
            now = _time.gmtime()
            return now[:3] + now[6:7] + now[3:6] + (0,)
        if len(when) != 8:
            raise ValueError("requested length 8 but object has length %d" % len(when))
        _time._set(_time.mktime(tuple(when[:3]) + tuple(when[4:7]) + (0, 0)))
        return None
