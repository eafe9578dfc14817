"""ESP32 WROOM. Its pulse counter filters only 12.8 us, so the meter needs a bounce-free pickup."""

from guarded_i2c import GuardedI2C
from machine import Counter, Pin
from pins import GPIO
from wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import I2C, Board

_HARDWARE_TIMER = 0
_LONGEST_FILTER_NS = 12_700


class Esp32(Wiring):
    name = "esp32"

    def __init__(self) -> None:
        # STOP and both MISO lines are on pins with no pull-up of their own: see pins.py.
        super().__init__(_HARDWARE_TIMER, None)
        pulse = Pin(GPIO["meter_pulse"], Pin.IN, Pin.PULL_UP)
        self._counter = Counter(0, pulse, edge=Counter.RISING, filter_ns=_LONGEST_FILTER_NS)

    def clear_i2c(self) -> None:
        super().clear_i2c()
        self.i2c: "I2C" = GuardedI2C(self.i2c, Pin(GPIO["i2c_scl"]), Pin(GPIO["i2c_sda"]))

    def pulses(self) -> int:
        return self._counter.value() & 0xFFFF


def open() -> "Board":
    return Esp32()
