"""Entering a value: left and right choose a place, up and down change it."""

from console.procedures.prompts import Amount
from console.ui.canvas import CELL, COLUMNS, PITCH, ROWS, spread
from console.ui.screens import Screen
from isocalc import units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Entry, Prompt
    from console.ui.canvas import Canvas
    from console.ui.language import Language
    from isocalc.settings import Number

_STEPS = {"up": 1, "down": -1}
_SHIFTS = {"left": -1, "right": 1}


def entry_screen(prompt: "Entry", language: "Language") -> Screen:
    # Not by its class: the setting may be from an earlier loading of its module.
    if prompt.setting.kind == "number":
        return NumberScreen(prompt, language)
    from console.ui.word_entry import DayScreen, TextScreen

    return (DayScreen if prompt.setting.kind == "day" else TextScreen)(prompt, language)


class PlaceScreen(Screen):
    prompt: "Entry"
    places = 1
    at = 0

    def press(self, key: str) -> object:
        self.at = (self.at + _SHIFTS.get(key, 0)) % self.places
        if key in _STEPS:
            self.change(_STEPS[key])
        return self.value() if key == "ok" else super().press(key)

    def change(self, step: int) -> None:
        raise NotImplementedError

    def value(self) -> object:
        raise NotImplementedError

    def show(self, canvas: "Canvas", text: str, cursor: "tuple[int, int]", note: str = "") -> None:
        """Draw `text`, underlined from a cell for so many cells."""
        self.title(canvas)
        canvas.row(1, "")
        left = max((COLUMNS - len(text)) // 2, 0)
        if canvas.claim(2, (text, cursor)):
            canvas.text(left, 2 * PITCH - 1, text)
            canvas.frame.fill_rect(
                (left + cursor[0]) * CELL, 3 * PITCH - 2, cursor[1] * CELL + 1, 2, 1
            )
        canvas.row(3, note)
        canvas.row(ROWS - 1, spread("", self.language.say(("key.ok", "key.enter"))))


class NumberScreen(PlaceScreen):
    """The value is a whole number of its last place, so steps carry and it stays within bounds."""

    def __init__(self, prompt: "Prompt", language: "Language") -> None:
        super().__init__(prompt, language)
        setting: "Number" = self.prompt.setting  # pyright: ignore[reportAssignmentType]
        self._setting = setting
        self._unit, self._decimals = setting.unit, setting.decimals
        if setting.converts:
            self._unit, self._decimals = language.unit_for(setting.unit, setting.decimals)
        self._low, self._high = self._count(setting.low), self._count(setting.high)
        # A bound that falls between two steps of another unit is rounded inward.
        self._low += self._si(self._low) < setting.low - 1e-6 * abs(setting.low)
        self._high -= self._si(self._high) > setting.high + 1e-6 * abs(setting.high)
        start = self.prompt.value
        self._now = self._bounded(0 if start is None else self._count(float(start)))
        self._changed = start is None or not setting.low <= float(start) <= setting.high
        self.places = max(len(str(max(-self._low, self._high))), self._decimals + 1)
        self.at = self.places - self._decimals - 1

    def change(self, step: int) -> None:
        self._now = self._bounded(self._now + step * 10 ** (self.places - 1 - self.at))
        self._changed = True

    def value(self) -> object:
        # An untouched value is handed back as it came, not rounded to the places shown.
        if not self._changed:
            return self.prompt.value
        return self._now if self._setting.whole else self._si(self._now)

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        digits = "%0*d" % (self.places, abs(self._now))
        whole = self.places - self._decimals
        sign = "" if self._low >= 0 else "-" if self._now < 0 else "+"
        text = sign + (digits[:whole] + "." + digits[whole:]).rstrip(".")
        cursor = len(sign) + self.at + (self.at >= whole)
        bounds = [
            Amount(bound / 10**self._decimals, "", self._decimals)
            for bound in (self._low, self._high)
        ]
        note = self.language.say(("text.range", bounds[0], bounds[1]))
        text = (text + " " + self.language.sign(self._unit)).rstrip()
        self.show(canvas, text, (cursor, 1), " " * ((COLUMNS - len(note)) // 2) + note)

    def _count(self, value: float) -> int:
        return round(units.from_si(value, self._unit) * 10**self._decimals)

    def _si(self, count: int) -> float:
        return units.to_si(count / 10**self._decimals, self._unit)

    def _bounded(self, count: int) -> int:
        return min(max(count, self._low), self._high)
