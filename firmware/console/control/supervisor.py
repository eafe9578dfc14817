"""Cuts a heater whose temperature cannot be trusted. It shares nothing with the controller."""

NO_READING = "no_reading"
TOO_HOT = "too_hot"
NOT_WARMING = "not_warming"

_LIMIT = 180 * 4  # quarter degrees
# At full power a sound heater gains this much within this much relay time. One that does not has
# an open element, or a thermocouple that is reversed, stale or out of its pocket.
_LEAST_GAIN = 2 * 4
_GAIN_WITHIN_MS = 60_000


class Supervisor:
    def __init__(self) -> None:
        self.fault: "str | None" = None
        self._start = 0
        self._on_ms = 0

    def clear(self) -> None:
        """Let the heater be tried again."""
        self.fault = None
        self._on_ms = 0

    def permit(self, wanted: bool, hot: "int | None", dt_ms: int) -> bool:
        """Whether a relay that the controller wants on may be on."""
        if self.fault == NOT_WARMING:
            return False
        self.fault = NO_READING if hot is None else TOO_HOT if hot > _LIMIT else None
        if hot is None or self.fault or not wanted:
            self._on_ms = 0
            return False
        if not self._on_ms or hot >= self._start + _LEAST_GAIN:
            self._start, self._on_ms = hot, 0
        self._on_ms += dt_ms
        if self._on_ms > _GAIN_WITHIN_MS:
            self.fault = NOT_WARMING
        return not self.fault
