"""Holds a flow through a valve of which nothing is known beforehand.

Three things are learned while it runs: the stem position at which the valve cracks open, the slope
of flow against position in each of 16 bands, and the backlash between duty and stem.
"""

from array import array

from isocalc.fixed import FULL, clamp

_BAND_BITS = 12
_BAND = 1 << _BAND_BITS
# Slopes are mL/min per band. Too steep a guess only makes the first moves slow.
_FIRST_SLOPE = 11000
_LEAST_SLOPE = 250
_MOST_SLOPE = 30000
_MOST_SLACK = FULL // 8
_FLOWING = 1500
_STEP = 1 << 8  # the unit of `_turn`


class Valve:
    def __init__(self) -> None:
        self.duty = 0
        self.stem = 0
        self.slack = 0
        """Half the backlash: how far the duty must lead the stem."""
        self._slopes = array("H", [_FIRST_SLOPE] * 16)
        self._crack = 0
        self._seeking = True
        self._side = 1
        self._turns = 0
        self._flow = 0
        # The last move, and what has not yet reached the flow reading of all moves. Each is kept
        # for the flow expected and for changes of side.
        self._move = self._unseen = 0
        self._turn = self._unseen_turn = 0
        self._stem_seen = 0

    def shut(self) -> None:
        self.duty = self._move = self._unseen = self._turn = self._unseen_turn = 0
        self.stem = self._stem_seen = self._crack
        self._side = 1
        self._seeking = True

    def cracking_duty(self) -> int:
        """The duty at which flow was last seen to begin."""
        return self._crack + self.slack

    def hold(self, wanted: int, flow: int) -> None:
        """One tick of control toward `wanted`, given the `flow` read now."""
        self._learn(flow)
        # Moves still on their way count as made, or the lag would have them made twice.
        move = wanted - flow - self._unseen >> 1
        self._turn = 0
        if move * self._side < 0:
            # Noise alone is no reason to turn round.
            if abs(move) < wanted >> 6:
                move = 0
            else:
                self._side = -self._side
                self._turn = self._side * _STEP
        self._move = self._travel(move)
        self._unseen += self._move
        self._unseen_turn += self._turn
        self.duty = clamp(self.stem + self._side * self.slack, 0, FULL)

    def _travel(self, move: int) -> int:
        """Move the stem along the curve by `move` of flow. Returns the part that was possible."""
        left = abs(move)
        way = 1 if move > 0 else -1
        while left and (self.stem < FULL if way > 0 else self.stem > 0):
            band = self.stem - (way < 0) >> _BAND_BITS
            edge = min(band + (way > 0) << _BAND_BITS, FULL)
            slope = self._slopes[band]
            room = abs(edge - self.stem) * slope >> _BAND_BITS
            if left <= room:
                self.stem += way * ((left << _BAND_BITS) // slope)
                return move
            self.stem = edge
            left -= room
        return move - way * left

    def _learn(self, flow: int) -> None:
        """Compare the change in flow with the one that the recent moves should have made."""
        expected = _arriving(self._unseen, self._move)
        turned = _arriving(self._unseen_turn, self._turn)
        self._unseen -= expected
        self._unseen_turn -= turned
        self._stem_seen += (self.stem - self._stem_seen) * 90 >> 8
        band = self._stem_seen >> _BAND_BITS
        slope = self._slopes[band]
        surprise = clamp(flow - self._flow - expected, -20000, 20000)
        was_flowing, self._flow = self._flow > _FLOWING, flow
        if flow <= _FLOWING:
            return
        if self._seeking:
            self._seeking = False
            self._crack = max(self._stem_seen - (flow << _BAND_BITS) // slope, 0)
        if not was_flowing:
            return
        if abs(turned) > _STEP // 16:
            # More flow than a turn should have given means that the duty jumped too far. The
            # first turns are trusted most, so that a short pump-down is enough to learn from.
            excess = (surprise << _BAND_BITS) // max(slope, 4000)
            self.slack -= excess * turned >> 9 + (self._turns >> 5)
            self.slack = clamp(self.slack, 0, _MOST_SLACK)
            self._turns = min(self._turns + 1, 64)
        noise = flow >> 4
        if abs(expected) > noise >> 1 and abs(turned) < _STEP // 6:
            error = clamp((surprise << 8) // expected, -256, 256)
            weight = (abs(expected) << 8) // (abs(expected) + noise)
            slope += slope * (error * weight >> 8) >> 10
            self._slopes[band] = clamp(slope, _LEAST_SLOPE, _MOST_SLOPE)


def _arriving(unseen: int, newest: int) -> int:
    """How much of the moves not yet seen should show in this tick's reading.

    A solenoid valve lags by about 80 ms, which is 47 % a tick. The reading was converted just
    after the newest move, so only a third of that one has had its turn.
    """
    return (unseen - (newest * 176 >> 8)) * 120 >> 8
