"""Sampling time and volume. The tick keeps them, so a stalled card cannot stretch a point."""

_COAST_MS = 900


class Tally:
    def __init__(self) -> None:
        self.point = 0
        """The point being counted, from 1; 0 while nothing is."""
        self.sampling = False
        self.sampled_ms = 0
        self.sample_pulses = 0
        self.meter_pulses = 0
        self._point_end_ms = 0
        self._point_ms = 0
        self._stop_ms = 0
        self._coast_ms = 0

    def plan(self, point_end_ms: int, point_ms: int, stop_ms: int) -> None:
        """End the first point when `sampled_ms` reaches `point_end_ms`, and stop at `stop_ms`."""
        self._point_end_ms = point_end_ms
        self._point_ms = point_ms
        self._stop_ms = stop_ms

    def start(self, point: int) -> None:
        self.point = point
        self.sampling = True

    def stop(self) -> None:
        if self.sampling:
            self.sampling = False
            # Gas that the pump moves while it runs down is part of the sample.
            self._coast_ms = _COAST_MS

    def count(self, pulses: int, dt_ms: int) -> None:
        self.meter_pulses += pulses
        if self.point:
            self.sample_pulses += pulses
        if self.sampling:
            self.sampled_ms += dt_ms
        elif self._coast_ms > 0:
            self._coast_ms -= dt_ms

    def point_is_over(self) -> bool:
        # The nearest tick to the end, not the first one after it.
        return self.sampling and self.sampled_ms + 25 >= min(self._point_end_ms, self._stop_ms)

    def next_point(self) -> None:
        if self._point_end_ms >= self._stop_ms:
            self.stop()
        else:
            self.point += 1
            self._point_end_ms += self._point_ms

    def settle(self) -> None:
        """Stop counting, once the pump has run down. Called between rows."""
        if not self.sampling and self._coast_ms <= 0:
            self.point = 0
