"""All Sensors DLHR and Honeywell ABP2 pressure sensors, which share one SPI protocol."""

from micropython import const

from isocalc import fixed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.drivers.sensor_bus import SensorBus

_READ = b"\xf0\x00\x00\x00\x00\x00\x00"
# The DLHR averages 8 samples in about 31 ms, which fits between ticks. The ABP2 has no averaging
# commands, and an undefined command can upset it.
_START = {"DLHR": b"\xae\x00\x00", "ABP2": b"\xaa\x00\x00"}
_READY = const(0x40)
_BUSY = const(0x60)
_MIDDLE = const(0x800000)
_POLLS_HELD = const(5)


class PressureSensor:
    """Each `poll` collects the conversion that the one before it started.

    `mpa` is the zeroed pressure in millipascals. A bad frame leaves it as it was for a few polls;
    after that it is None.
    """

    def __init__(
        self, bus: "SensorBus", select: int, family: str, full_scale_pa: float, bits: int
    ) -> None:
        self.mpa: "int | None" = None
        self.zero_mpa = 0
        self.full_scale_mpa = int(full_scale_pa * 1000)
        self.rejected = 0
        self._bus = bus
        self._select = select
        self._start = _START[family]
        self._frame = bytearray(7)
        self._started = False
        self._age = 0
        # The bits below the meaningful ones are undefined. Half a step stands in for them.
        self._mask = 0x1000000 - (1 << 24 - bits)
        self._middle = _MIDDLE - (1 << 23 - bits)
        self._mpa_per_count = 0
        self._span = 1.0
        self.set_span(1.0)

    def set_span(self, span: float) -> None:
        """Multiply every reading by a calibration factor."""
        self.zero_mpa = round(self.zero_mpa * span / self._span)
        self._span = span
        # Full scale lies at 10 % and 90 % of the 24-bit count.
        self._mpa_per_count = fixed.coefficient(span * self.full_scale_mpa * 2.5 / 0x1000000)

    def poll(self) -> None:
        frame = self._frame
        if self._started:
            self._bus.exchange(self._select, _READ, frame)
            count = frame[1] << 16 | frame[2] << 8 | frame[3]
            # A latched-up part can answer "ready" with all zeros or all ones.
            if frame[0] == _READY and 0 < count & self._mask < self._mask:
                count = (count & self._mask) - self._middle
                self.mpa = fixed.scale(count, self._mpa_per_count) - self.zero_mpa
                self._age = 0
            else:
                self._miss()
                if frame[0] == _BUSY and self.mpa is not None:
                    return
        self._bus.exchange(self._select, self._start, None)
        self._started = True

    def _miss(self) -> None:
        if self._age >= _POLLS_HELD:
            self.mpa = None
            return
        self._age += 1
        if self._frame[0] != _BUSY:
            self.rejected += 1
