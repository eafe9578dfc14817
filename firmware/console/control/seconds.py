"""Each second's means, made by the tick and queued until the foreground has time for them."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.tally import Tally
    from console.drivers.max31855 import Thermocouple

# Channels that are averaged. A caller scales each so that 100 samples fit 31 bits.
DP, ROOT_DP, DH, TARGET_ROOT_DH, TOTAL, VACUUM, AUX, VALVE = range(8)
PROBE_HEAT, FILTER_HEAT, PUMP, STARVED, TARGET, NOZZLE = range(8, 14)
_MEANS = 14
# Values taken as the row closes.
TICKS_MS, POINT, SAMPLED_MS, SAMPLE_PULSES, METER_PULSES, THERMOCOUPLES = range(_MEANS, _MEANS + 6)
_WIDTH = THERMOCOUPLES + 2 * 7

MISSING = -0x3FFFFFFF

_ROWS = 12
_MOST_SAMPLES = 100


class Seconds:
    def __init__(self) -> None:
        self._sums = array("i", [0] * _MEANS)
        self._counts = bytearray(_MEANS)
        self._rows = [array("i", [0] * _WIDTH) for _ in range(_ROWS)]
        self._put = 0
        self._taken = 0

    def add(self, channel: int, value: "int | None") -> None:
        if value is not None and self._counts[channel] < _MOST_SAMPLES:
            self._sums[channel] += value
            self._counts[channel] += 1

    def count(self, channel: int) -> int:
        return self._counts[channel]

    def close(self, ticks_ms: int, tally: "Tally", thermocouples: "list[Thermocouple]") -> None:
        """End the row. With the queue full it runs on instead, so no time or volume is lost."""
        following = (self._put + 1) % _ROWS
        if following == self._taken:
            return
        row = self._rows[self._put]
        for channel in range(_MEANS):
            count = self._counts[channel]
            row[channel] = (self._sums[channel] + (count >> 1)) // count if count else MISSING
            self._sums[channel] = self._counts[channel] = 0
        row[TICKS_MS] = ticks_ms
        row[POINT] = tally.point
        row[SAMPLED_MS] = tally.sampled_ms
        row[SAMPLE_PULSES] = tally.sample_pulses
        row[METER_PULSES] = tally.meter_pulses
        at = THERMOCOUPLES
        for thermocouple in thermocouples:
            row[at] = MISSING if thermocouple.hot is None else thermocouple.hot
            row[at + 1] = thermocouple.cold
            at += 2
        self._put = following

    def take(self) -> "list[int] | None":
        """The oldest row not yet taken."""
        if self._taken == self._put:
            return None
        row = list(self._rows[self._taken])
        self._taken = (self._taken + 1) % _ROWS
        return row
