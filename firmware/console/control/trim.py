"""The corrections that calibration found: true = gain * reading + offset, by channel."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.drivers.pressure import PressureSensor
    from console.storage.journal import Journal


class Trim:
    def __init__(self, pressures: "dict[str, PressureSensor]") -> None:
        self.lines: "dict[str, tuple[float, float]]" = {}
        """Gain and offset, by a pressure sensor's name or a reading's: `orifice`, `stack_c`."""
        self._pressures = pressures

    def set(self, lines: "dict[str, tuple[float, float]]") -> None:
        """A pressure sensor takes its gain itself, so that the tick regulates on true values."""
        self.lines = lines
        for name, sensor in self._pressures.items():
            sensor.set_span(lines[name][0] if name in lines else 1.0)

    def apply(self, name: str, reading: "float | None") -> "float | None":
        line = self.lines.get(name)
        return reading if reading is None or not line else line[0] * reading + line[1]

    def log(self, journal: "Journal") -> None:
        for name in sorted(self.lines):
            journal.write("correction", [name] + ["%.6g" % part for part in self.lines[name]])
