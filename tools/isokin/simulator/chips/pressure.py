"""All Sensors DLHR and Honeywell ABP2 pressure sensors, on SPI."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

from isokin.simulator.chips.base import SpiChip, Timeline

_READ = 0xF0
_POWERED = 0x40
_BUSY = 0x20
_SATURATED = 0x01
_FULL_COUNT = 0xFFFFFF
_ZERO_COUNT = 1 << 23
_SPAN_COUNTS = 13421772


@dataclass(frozen=True)
class _Family:
    samples: dict[int, int]  # by command
    min_hz: int
    max_hz: int
    setup_us: int
    sample_us: int
    coldest_c: float
    counts_per_k: float
    noise: float  # rms of one sample, as a share of full scale


_FAMILIES = {
    "DLHR": _Family(
        {0xAA: 1, 0xAC: 2, 0xAD: 4, 0xAE: 8, 0xAF: 16},
        0,
        1_000_000,
        252,
        3853,
        -40,
        2**24 / 125,
        6e-5,
    ),
    "ABP2": _Family({0xAA: 1}, 50_000, 800_000, 0, 5000, -50, _FULL_COUNT / 200, 1.5e-4),
}


class PressureSensor(SpiChip):
    """`sense` gives the pressure across the ports in Pa, and the chip's temperature in C."""

    def __init__(
        self,
        timeline: Timeline,
        name: str,
        part: tuple[str, float, int],
        sense: Callable[[], tuple[float, float]],
        dice: random.Random,
    ) -> None:
        super().__init__(timeline, name)
        family, full_scale_pa, bits = part
        self._family = _FAMILIES[family]
        self._counts_per_pa = _SPAN_COUNTS / (2 * full_scale_pa)
        self._undefined_bits = 24 - bits
        self._sense = sense
        self._dice = dice
        self.min_hz, self.max_hz = self._family.min_hz, self._family.max_hz
        self.noise_pa = self._family.noise * full_scale_pa
        self.offset_pa = self.drift_pa_s = 0.0
        self.power_up()

    def power_up(self) -> None:
        self._result = self._previous = bytes([_POWERED, 0, 0, 0, 0, 0, 0])
        self._ready_us = 0
        self._heard = self._frame = b""

    def select(self) -> None:
        self._heard = b""
        self._frame = self._result
        if self._timeline.now_us < self._ready_us:
            self._frame = bytes([_POWERED | _BUSY]) + self._previous[1:]

    def exchange(self, data: bytes) -> bytes:
        if self.dead:
            return b"\xff" * len(data)
        start = len(self._heard)
        self._heard += data
        return self._frame[start : start + len(data)].ljust(len(data), b"\xff")

    def deselect(self) -> None:
        heard = self._heard
        if not heard:
            return
        busy = self._frame[0] & _BUSY
        if heard[0] == _READ:
            if len(heard) > 7 or any(heard[1:]):
                self.violate("a read is F0 and at most six 00")
            elif busy and len(heard) > 1:
                self.violate("result read while busy")
        elif heard[0] not in self._family.samples:
            self.violate(f"undefined command 0x{heard[0]:02X}")
            self._result = bytes([_POWERED, 0, 0, 0, 0, 0, 0])
        elif heard[1:] != b"\0\0":
            self.violate("a start command ends with 00 00")
        elif busy:
            self.violate("conversion started while busy")
        else:
            self._convert(self._family.samples[heard[0]])

    def _convert(self, samples: int) -> None:
        family, now_us = self._family, self._timeline.now_us
        pressure_pa, temperature_c = self._sense()
        pressure_pa += self.offset_pa + self.drift_pa_s * now_us / 1e6
        pressure_pa += self._dice.gauss(0, self.noise_pa / math.sqrt(samples))
        spare = self._undefined_bits
        count = round((_ZERO_COUNT + pressure_pa * self._counts_per_pa) / (1 << spare)) << spare
        status = _POWERED
        if 0 < count < _FULL_COUNT:
            count |= self._dice.getrandbits(spare)
        else:
            count = _FULL_COUNT if count > 0 else 0
            status |= _SATURATED
        warmth = round((temperature_c - family.coldest_c) * family.counts_per_k)
        self._previous = self._result
        self._result = (status << 48 | count << 24 | warmth).to_bytes(7)
        self._ready_us = now_us + family.setup_us + samples * family.sample_us
