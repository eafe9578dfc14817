"""The sensors that the tick reads, and the order in which it reads them."""

from array import array

from console.drivers.max31855 import Thermocouple
from console.drivers.pressure import PressureSensor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import Board

THERMOCOUPLES = ("stack", "probe", "filter", "impinger", "meter_in", "meter_out", "aux")

_ZERO_TICKS = 32


class Sensors:
    def __init__(self, board: "Board") -> None:
        bus = board.sensor_bus
        self.pressures = {
            name: PressureSensor(bus, *part) for name, part in board.pressure_sensors.items()
        }
        self.thermocouples = [Thermocouple(bus, board.thermocouples[n]) for n in THERMOCOUPLES]
        self.pitot = self.pressures["pitot"]
        self.orifice = self.pressures["orifice"]
        self.total = self.pressures["static"]  # it is teed to the pitot's impact line
        self.aux = self.pressures.get("aux")
        self.dp_mpa: "int | None" = None
        self.vacuum_pa: "int | None" = None
        self.zero_ticks_left = 0
        self.balancing = False
        """The auxiliary sensor is in the control loop."""
        self._pitot_low = self.pressures.get("pitot_low")
        self._vacuum = self.pressures["vacuum"]
        self._all = list(self.pressures.values())
        self._zero_sums = array("i", [0] * len(self._all))
        self._zero_counts = bytearray(len(self._all))
        self._turn = 0

    def poll(self) -> None:
        """What the control loop needs is read every tick; the rest take turns."""
        self.pitot.poll()
        self.dp_mpa = self.pitot.mpa
        low = self._pitot_low
        if low:
            low.poll()
            if low.mpa is not None and abs(low.mpa) < low.full_scale_mpa * 7 >> 3:
                self.dp_mpa = low.mpa
        self.orifice.poll()
        self._vacuum.poll()
        gauge_mpa = self._vacuum.mpa
        self.vacuum_pa = None if gauge_mpa is None else -gauge_mpa // 1000
        self._turn = turn = (self._turn + 1) % 28
        if turn & 3 == 1:
            self.total.poll()
        elif self.aux and (turn & 3 == 3 or self.balancing):
            self.aux.poll()
        self.thermocouples[turn % 7].poll()
        if self.zero_ticks_left:
            self._add_to_zero()

    def begin_zero(self) -> None:
        """Start averaging every pressure sensor. All of them must be open to the air."""
        for index in range(len(self._all)):
            self._zero_sums[index] = self._zero_counts[index] = 0
        self.zero_ticks_left = _ZERO_TICKS

    def zero_errors_mpa(self) -> "dict[str, int | None]":
        """What each sensor read while it was averaged; None if it did not answer."""
        errors = {}
        for name, sensor in self.pressures.items():
            index = self._all.index(sensor)
            count = self._zero_counts[index]
            errors[name] = self._zero_sums[index] * 4 // count if count else None
        return errors

    def _add_to_zero(self) -> None:
        for index in range(len(self._all)):
            mpa = self._all[index].mpa
            if mpa is not None:
                self._zero_sums[index] += mpa >> 2
                self._zero_counts[index] += 1
        self.zero_ticks_left -= 1
