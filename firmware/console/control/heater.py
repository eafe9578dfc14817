"""Holds a heater at its setpoint through a solid-state relay."""

from isocalc.fixed import FULL, PI

# Full power settles about 200 C above ambient, with a time constant of about 5 min. These give
# 22 % a degree and an integral time of about 80 s, in quarter degrees and 20 Hz ticks.
_KP = 3600
_KI = 9000
# About what 125 C takes. Starting from it, a heater that is already hot does not sag.
_HOLDING_DUTY = FULL * 2 // 5
_WINDOW_TICKS = 20


class Heater:
    def __init__(self) -> None:
        self.setpoint: "int | None" = None
        """In the thermocouple chip's own quarter degrees, or None for off."""
        self.duty = 0
        self._pi = PI(_KP, _KI)
        self._tick = 0
        self._owed = 0
        self._on_ticks = 0

    def step(self, hot: "int | None") -> bool:
        """Whether the relay is to be on for this tick."""
        if self.setpoint is None or hot is None:
            self.duty = self._on_ticks = 0
            self._pi.reset(_HOLDING_DUTY)
            return False
        self.duty = self._pi.step(self.setpoint - hot)
        self._tick = (self._tick + 1) % _WINDOW_TICKS
        if not self._tick:
            # One burst a second; what does not make a whole tick is carried over.
            self._owed += self.duty * _WINDOW_TICKS
            self._on_ticks = self._owed // FULL
            self._owed -= self._on_ticks * FULL
        return self._tick < self._on_ticks
