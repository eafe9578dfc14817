"""The gas meter's pulses, and the ESP32's `machine.Counter`."""

from . import channel, clock, settings
from .pins import Pin

_READ_US = 10


class Tally:
    """The pulses that reached `pin` while counting was on."""

    def __init__(self, pin: "Pin | None") -> None:
        self._wired = pin is not None and pin.gpio == settings["meter_gpio"]
        self._seen = self._count = 0
        self.counting = False

    def switch(self, counting: bool) -> None:
        self.read()
        self.counting = counting

    def read(self) -> int:
        clock.spend(_READ_US)
        channel.ask_inputs()
        reply = channel.reply
        seen = reply[17] | reply[18] << 8 | reply[19] << 16 | reply[20] << 24
        if self.counting and self._wired:
            self._count += seen - self._seen
        self._seen = seen
        return self._count


class Counter:
    RISING = 1
    FALLING = 2
    UP = 1
    DOWN = -1

    def __init__(
        self, id: int, src: Pin, *, edge: int = 1, direction: int = 1, filter_ns: int = 0
    ) -> None:
        if not 0 <= id < 8:
            raise ValueError("invalid id")
        self._step = direction * (2 if edge == Counter.RISING | Counter.FALLING else 1)
        self._offset = 0
        self._tally = Tally(Pin(src))
        self._tally.switch(True)

    def value(self, value: "int | None" = None) -> int:
        now = self._tally.read() * self._step + self._offset
        if value is not None:
            self._offset += value - now
        return now

    def deinit(self) -> None:
        self._tally.switch(False)
