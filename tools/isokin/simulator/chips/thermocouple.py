"""MAX31855K: a type K thermocouple's voltage, turned into degrees along a straight line."""

import random
from collections.abc import Callable
from functools import lru_cache

from thermocouple_its90 import TypeK

from isokin.simulator.chips.base import SpiChip, Timeline

_MV_PER_K = 0.041276
_CONVERSION_US = 100_000
_POWER_UP_US = 200_000
_OPEN = 0x1FFF << 18 | 1 << 16 | 1
_SHORT_TO_GROUND = 0x1FFF << 18 | 1 << 16 | 2

_emf_mv = lru_cache(4096)(TypeK.emf)


class Thermocouple(SpiChip):
    """`sense` gives the temperatures of the hot and the cold junction, in C."""

    max_hz = 5_000_000

    def __init__(
        self,
        timeline: Timeline,
        name: str,
        sense: Callable[[], tuple[float, float]],
        dice: random.Random,
    ) -> None:
        super().__init__(timeline, name)
        self._sense = sense
        self._dice = dice
        self.noise_c = 0.1
        self.error_c = 0.0
        self.open = self.shorted = self.reversed = self.stale = False
        self.power_up()

    def power_up(self) -> None:
        self._frame = self._unsent = bytes(4)
        self._first_us = self._next_us = self._timeline.now_us + _POWER_UP_US

    def select(self) -> None:
        now_us = self._timeline.now_us
        if now_us >= self._next_us and not self.stale:
            self._next_us = now_us + _CONVERSION_US - (now_us - self._next_us) % _CONVERSION_US
            self._frame = self._convert().to_bytes(4)
        self._unsent = bytes(4) if self.dead else self._frame

    def exchange(self, data: bytes) -> bytes:
        if self._timeline.now_us < self._first_us:
            self.violate("read within 200 ms of power-up")
        count = len(data)
        sent, self._unsent = self._unsent[:count], self._unsent[count:]
        return sent.ljust(count, b"\0")

    def _convert(self) -> int:
        hot_c, cold_c = self._sense()
        cold_field = (round(cold_c * 16) & 0xFFF) << 4
        if self.open:
            return _OPEN | cold_field
        if self.shorted:
            return _SHORT_TO_GROUND | cold_field
        mv = _emf_mv(round(hot_c, 2)) - _emf_mv(round(cold_c, 2))
        reported_c = cold_c + (-mv if self.reversed else mv) / _MV_PER_K
        reported_c += self._dice.gauss(self.error_c, self.noise_c)
        return (round(reported_c * 4) & 0x3FFF) << 18 | cold_field
