"""The MAX31855K thermocouple converter."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.drivers.sensor_bus import SensorBus

_CLOCKS = b"\x00\x00\x00\x00"
_POLLS_HELD = const(4)


class Thermocouple:
    """`hot` is in quarter degrees and `cold` in sixteenths, as the chip's straight line has them.

    Mains noise causes short bursts of fault frames, so a bad frame leaves `hot` as it was for a
    few polls; after that it is None.
    """

    def __init__(self, bus: "SensorBus", select: int) -> None:
        self.hot: "int | None" = None
        self.cold = 0
        self.rejected = 0
        self._bus = bus
        self._select = select
        self._frame = bytearray(4)
        self._age = 0

    def poll(self) -> None:
        frame = self._frame
        self._bus.exchange(self._select, _CLOCKS, frame)
        upper = frame[0] << 8 | frame[1]
        lower = frame[2] << 8 | frame[3]
        # Good frames have no fault bit (16, 2-0) and no reserved bit (17, 3). All zeros would pass
        # for 0 C, but is what a dead chip gives, and would send a heater to full power.
        if upper & 0x3 or lower & 0xF or not (upper or lower):
            if self._age >= _POLLS_HELD:
                self.hot = None
            else:
                self._age += 1
                self.rejected += 1
            return
        self.hot = (upper ^ 0x8000) - 0x8000 >> 2
        self.cold = (lower ^ 0x8000) - 0x8000 >> 4
        self._age = 0
