"""Entering a date or a name, with the same keys as a number."""

from console.ui.entry import PlaceScreen
from isocalc import dates

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Prompt
    from console.ui.canvas import Canvas
    from console.ui.language import Language

_LETTERS = " ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"
_TEXT_LENGTH = 12


class DayScreen(PlaceScreen):
    places = 3

    def __init__(self, prompt: "Prompt", language: "Language") -> None:
        super().__init__(prompt, language)
        self._date = list(dates.parse(self.prompt.value or "2026-01-01"))

    def change(self, step: int) -> None:
        date = self._date
        date[self.at] += step
        date[0] = min(max(date[0], 2000), 2099)
        date[1] = (date[1] - 1) % 12 + 1
        length = dates.days_valid((date[0], date[1], 1), 1)
        date[2] = (date[2] - 1) % length + 1 if self.at == 2 else min(date[2], length)

    def value(self) -> str:
        return "%04d-%02d-%02d" % tuple(self._date)

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        self.show(canvas, self.value(), ((0, 4), (5, 2), (8, 2))[self.at])


class TextScreen(PlaceScreen):
    places = _TEXT_LENGTH

    def __init__(self, prompt: "Prompt", language: "Language") -> None:
        super().__init__(prompt, language)
        text = str(self.prompt.value or "").upper() + " " * _TEXT_LENGTH
        self._letters = [max(_LETTERS.find(char), 0) for char in text[:_TEXT_LENGTH]]
        self._changed = False

    def change(self, step: int) -> None:
        self._letters[self.at] = (self._letters[self.at] + step) % len(_LETTERS)
        self._changed = True

    def value(self) -> object:
        # A name from a job file may be longer than this screen, or in letters that it lacks.
        return (self._text().strip() or None) if self._changed else self.prompt.value

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        self.show(canvas, self._text(), (self.at, 1))

    def _text(self) -> str:
        return "".join(_LETTERS[letter] for letter in self._letters)
