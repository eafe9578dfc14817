"""Turns a prompt's texts into the operator's language and units.

The strings stay in flash, in lang/<topic>.txt, one a line: `key | en | zh-TW | zh-CN`. A key's
first word names its file. `{}` marks a blank, `{1}` a blank out of order, and `\\t` a stretch.
"""

import math

from console.procedures.prompts import Amount, Plain
from isocalc import units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.procedures.prompts import Text
    from isocalc.methods.base import Method

_FOLDER = "console/ui/lang/"
_COLUMNS = ("key", "en", "zh-TW", "zh-CN")
_MOST_KEPT = 20
_PIECE_BYTES = 512

_US = {
    "Pa": "inH2O",
    "kPa": "inHg",
    "C": "F",
    "L": "ft3",
    "m3": "ft3",
    "L/min": "ft3/min",
    "m/s": "ft/s",
    "mm": "in",
    "cm": "in",
    "m": "ft",
}
_SIGNS = {"C": "°C", "F": "°F", "m3": "m³", "ft3": "ft³", "ft3/min": "cfm", "deg": "°"}


class Language:
    def __init__(self) -> None:
        self._column = 1
        self._units: "dict[str, str]" = {}
        self._strings: "dict[str, str]" = {}
        self._topic = ""
        self._file: "BinaryIO | None" = None

    def choose(self, language: str, system: str, method: "Method | None") -> None:
        column = _COLUMNS.index(language)
        if column != self._column:
            self._column, self._strings = column, {}
        if system == "method" and method:
            self._units = {"Pa": method.dp_unit, "kPa": method.pressure_unit}
        else:
            self._units = _US if system == "us" else {}

    def say(self, text: "Text") -> str:
        if isinstance(text, str):
            return self._string(text)
        if isinstance(text, tuple):
            return self.say(text[0]).format(*[self.say(value) for value in text[1:]])
        if isinstance(text, Amount):
            return self._amount(text)
        return text.text if isinstance(text, Plain) else str(text)

    def unit_for(self, unit: str, decimals: int) -> "tuple[str, int]":
        """The unit to show in place of a metric one, with decimals that resolve about as much."""
        shown = self._units.get(unit, unit)
        if shown != unit:
            # The nudge gives feet the decimals of metres: with one fewer, a duct's area is 1 % out.
            decimals += round(math.log10(units.UNITS[shown][1] / units.UNITS[unit][1]) + 0.03)
        return shown, max(decimals, 0)

    def sign(self, unit: str) -> str:
        return _SIGNS.get(unit, unit)

    def close(self) -> None:
        """Until a string is next looked up. An open file takes a kilobyte."""
        if self._file:
            self._file.close()
            self._file = None

    def _amount(self, amount: Amount) -> str:
        if amount.value is None:
            return "--"
        if amount.unit == "m:s":
            return "%d:%02d" % divmod(round(amount.value), 60)
        unit, decimals = self.unit_for(amount.unit, amount.decimals)
        number = "%.*f" % (decimals, units.from_si(amount.value, unit))
        if float(number) == 0:
            number = number.lstrip("-")
        return number if amount.bare or not unit else number + " " + self.sign(unit)

    def _string(self, key: str) -> str:
        if key not in self._strings:
            if len(self._strings) >= _MOST_KEPT:
                self._strings = {}
            self._strings[key] = self._look_up(key)
        return self._strings[key]

    def _look_up(self, key: str) -> str:
        topic, _, name = key.partition(".")
        line = self._find(topic, b"\n" + name.encode() + b" |")
        if not line:
            return key  # no run is worth losing for a missing string
        return line.decode().split("|")[self._column].strip().replace("\\t", "\t")

    def _find(self, topic: str, start: bytes) -> bytes:
        """The line that begins so. It is sought in pieces, which a crowded heap has room for."""
        file = self._file
        if topic != self._topic or not file:
            self.close()
            self._topic = topic
            try:
                file = self._file = open(_FOLDER + topic + ".txt", "rb")  # noqa: SIM115
            except OSError:
                return b""
        file.seek(0)
        rest = b"\n"
        while piece := file.read(_PIECE_BYTES):
            lines = rest + piece
            at = lines.find(start)
            end = lines.find(b"\n", at + 1)
            if at >= 0 and end >= 0:
                return lines[at:end]
            rest = lines[lines.rfind(b"\n") :]
        return b""
