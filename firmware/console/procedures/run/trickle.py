"""Finds the valve's duty for a flow that is too small for the orifice, by counting pulses.

At 0.5 L/min the valve's backlash is ten times the duty that would double the flow. So each duty is
reached from below, where the stem's place is repeatable, and is left alone until the count shows
beyond doubt that it is wrong.
"""

import math

from isocalc.fixed import FULL

_HALF_LITRE_M3_S = 0.0005 / 60
# The duty that multiplies 0.5 L/min by e. It is only a first guess, and adapts.
_FIRST_STRIDE = 0.004 * FULL
_MOST_STEP = 0.02 * FULL
_LEAST_STRIDE = 0.0003 * FULL
_DOUBT_PULSES = 1.2
_DOUBT_FRAC = 0.012
_FAR = 0.08
_SETTLED_PULSES = 80
_MEMORY_PULSES = 400


class Trickle:
    def __init__(self, flow_m3_s: float, duty: float) -> None:
        self.duty = duty
        self.settled = False
        self._stride = self._first_stride = _FIRST_STRIDE * (flow_m3_s / _HALF_LITRE_M3_S) ** 0.6
        self._error = 0.0
        self._wanted = self._counted = 0.0

    def count(self, pulses: int, wanted: float) -> float:
        """Take in the pulses of a stretch at `duty`. Returns the change made to the duty."""
        self._counted += pulses
        self._wanted += wanted
        if abs(self._counted - self._wanted) <= _DOUBT_PULSES + _DOUBT_FRAC * self._wanted:
            if self._wanted >= _SETTLED_PULSES:
                self.settled = True
                # The search may have landed here with a long stride, which a trim must not take.
                self._stride = min(self._stride, self._first_stride)
            if self._wanted > _MEMORY_PULSES:
                self._counted /= 2
                self._wanted /= 2
            return 0
        error = min(max(math.log(self._wanted / max(self._counted, 0.1)), -1.5), 1.5)
        if abs(error) > _FAR and abs(error) > abs(self._error) / 2:
            # The last step fell well short, or went well past.
            self._stride *= 1.4 if error * self._error > 0 else 0.6 if self._error else 1
            self._stride = min(max(self._stride, _LEAST_STRIDE), 2 * _MOST_STEP)
        self._error = error
        self._wanted = self._counted = 0.0
        self.settled = False
        before = self.duty
        self.duty = min(max(before + min(self._stride * error, _MOST_STEP), 0), FULL)
        return self.duty - before
