"""A log's readings, thinned to what a chart can show."""

from isocalc.record import Reading

CHANNELS = (
    *("dp_pa", "root_dp", "dh_pa", "target_dh_pa", "vacuum_pa", "barometer_pa", "pump"),
    *("stack_c", "probe_c", "filter_c", "impinger_c", "meter_in_c", "meter_out_c", "aux_c"),
)
_MOST_SPANS = 400
_SHORTEST_S = 5
_LONGEST_SILENCE_S = 5


class Span:
    """A few seconds of readings, all of one point, and all of work or none."""

    def __init__(self, t_s: float, point: int, working: bool, after_gap: bool) -> None:
        self.start_s = self.end_s = t_s
        self.point = point
        self.working = working  # sampling, or reading a traverse's point
        self.after_gap = after_gap
        self.sampled_ms = 0
        self.pulses = 0
        self.meter_pulses = 0  # the running total at its end
        self.means: dict[str, float] = {}


class Trace:
    def __init__(self, lines: int) -> None:
        self.span_s = max(_SHORTEST_S, -(-lines // _MOST_SPANS))
        self._spans: list[Span] = []
        self._open: list[Reading] = []

    def add(self, t_s: float, reading: Reading, ms: int, pulses: int, dwelling: bool) -> None:
        """`ms` and `pulses` are what the reading adds to the sample."""
        span = self._spans[-1] if self._spans else None
        state = (reading.point, ms > 0 or dwelling)
        gap = bool(span and t_s - span.end_s > _LONGEST_SILENCE_S)
        if not span or gap or state != (span.point, span.working) or len(self._open) >= self.span_s:
            self._close()
            self._spans.append(span := Span(t_s, *state, gap))
        span.end_s = t_s
        span.sampled_ms += ms
        span.pulses += pulses
        span.meter_pulses = reading.meter_pulses
        self._open.append(reading)

    def spans(self) -> list[Span]:
        self._close()
        return self._spans

    def _close(self) -> None:
        for name in CHANNELS:
            values = [x for reading in self._open if (x := getattr(reading, name)) is not None]
            if values:
                self._spans[-1].means[name] = sum(values) / len(values)
        self._open.clear()
