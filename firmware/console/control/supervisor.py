"""Cuts a heater whose temperature cannot be trusted. It shares nothing with the controller.

It runs in the tick. Temperatures are in the thermocouple chip's quarter degrees.
"""

# No probe in use is this cold, but a reversed thermocouple at 85 C reads so.
_COLDEST = -30 * 4
_HOTTEST = 180 * 4
_PLUGGED_IN = 30 * 4  # no heater makes such a step: the thermocouple has been put right

# A steady reading may be a well-held one, so the heat is withheld to see whether it then falls.
_STILL_ON_MS = 12_000
_STALE_MS = _STILL_ON_MS + 25_000

# At full power a sound heater gains this much within this much time. One that does not has an
# open element, or a thermocouple that is reversed or out of its pocket. It is tried again after a
# rest so long that the tries cannot add up to a harmful heat.
_LEAST_GAIN = 2 * 4
_TRY_MS = 60_000
_RETRY_MS = 360_000

# Heat goes on reaching the thermocouple for a while after the relay has opened.
_SOAK_MS = 15_000
_STUCK_GAIN = 4 * 4
_STUCK_ABOVE = 70 * 4  # the sun can do less than this
_HALF_AMBIENT = 15 * 4


class Supervisor:
    def __init__(self) -> None:
        self.cut = False
        """The heater is held off for a fault."""
        self.stuck = False
        """It heats with its relay off."""
        self.runaway = False
        """And it is too hot. Only the heartbeat's gate can take its power now."""
        self._last = self._mark = self._stack = self._off_ms = 0
        self.clear()

    def clear(self) -> None:
        """Let the heater be tried again at once."""
        self._coldest = self._on_ms = self._still_ms = 0
        self._used = False

    def permit(self, wanted: bool, hot: "int | None", dt_ms: int, stack: "int | None") -> bool:
        """Whether a relay that the controller wants on may be on."""
        if hot is None:
            self.cut = True
            return False
        if hot < _COLDEST:
            self._on_ms = _TRY_MS + 1
        elif hot > self._last + _PLUGGED_IN:
            self._on_ms = 0
        if hot != self._last:
            self._last, self._still_ms = hot, 0
        elif (wanted or self._still_ms > _STILL_ON_MS) and self._still_ms <= _STALE_MS:
            self._still_ms += dt_ms

        on_ms = self._on_ms
        trying = on_ms % _RETRY_MS < _TRY_MS
        if not wanted or (trying and hot >= self._coldest + _LEAST_GAIN):
            on_ms = 0
        if not on_ms or not trying or hot < self._coldest:
            self._coldest = hot
        self._on_ms = on_ms + dt_ms - (_RETRY_MS if on_ms > 2 * _RETRY_MS else 0)

        self.cut = (wanted and hot > _HOTTEST) or on_ms > _TRY_MS or self._still_ms > _STALE_MS
        if wanted and trying and hot <= _HOTTEST and self._still_ms <= _STILL_ON_MS:
            self._used, self._off_ms = True, 0
            self.stuck = self.runaway = False
            return True

        if stack is not None:
            self._stack = stack
        # A probe that needs heating gets at most half way to the stack's temperature without it.
        # An unheated one may lie wholly in the gas.
        passive = (self._stack >> 1) + _HALF_AMBIENT if self._used else self._stack
        if self.stuck:
            self._mark = max(hot, self._mark)
            self.stuck = hot > self._mark - 2 * _STUCK_GAIN
        elif self._off_ms < _SOAK_MS:
            self._mark = hot
            self._off_ms += dt_ms
        elif hot < self._mark or hot < passive or hot < _STUCK_ABOVE:
            self._mark = hot
        else:
            self.stuck = hot > self._mark + _STUCK_GAIN
        self.runaway = self.stuck and hot > _HOTTEST and hot > self._stack
        return False
