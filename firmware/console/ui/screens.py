"""Pages and menus. Everywhere, up and down move, OK goes on and BACK goes back."""

from console.drivers.ssd1306 import WIDTH
from console.procedures.prompts import BACK, OK, STOP
from console.ui.canvas import COLUMNS, PITCH, ROWS, spread, width, wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Menu, Page, Prompt
    from console.ui.canvas import Canvas
    from console.ui.language import Language

_MOVES = {"up": -1, "down": 1}


class Screen:
    def __init__(self, prompt: "Any", language: "Language") -> None:  # noqa: ANN401
        self.prompt = prompt
        self.language = language

    def follows(self, earlier: "Screen") -> None:
        """A live prompt has been renewed. Keep what the operator did to the earlier one."""

    def press(self, key: str) -> object:
        """The answer that `key` gives, or None."""
        if key == "back":
            return BACK
        return STOP if key == "stop" and self.prompt.live else None

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        raise NotImplementedError

    def title(self, canvas: "Canvas", corner: str = "", bar: bool = True) -> None:
        title = self.language.say(self.prompt.title)
        fits = width(title) + width(corner) < COLUMNS
        canvas.row(0, spread(title, corner) if fits else title, bar)
        canvas.frame.hline(0, PITCH - 1, WIDTH, 1)


class PageScreen(Screen):
    prompt: "Page"

    def __init__(self, prompt: "Prompt", language: "Language") -> None:
        super().__init__(prompt, language)
        self._rows = [row for line in self.prompt.lines for row in wrap(language.say(line))]
        self._top = 0

    def follows(self, earlier: Screen) -> None:
        if isinstance(earlier, PageScreen):
            self._top = earlier._top

    def press(self, key: str) -> object:
        self._top += _MOVES.get(key, 0)
        return OK if key == "ok" and self.prompt.ok else super().press(key)

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        self.title(canvas)
        hint = self.language.say(("key.ok", self.prompt.ok)) if self.prompt.ok else ""
        shown = ROWS - 2
        if alarm and hint:  # the alarm takes a row of the text, which can be scrolled
            canvas.row(shown, alarm, True)
            shown, alarm = shown - 1, None
        hidden = max(len(self._rows) - shown, 0)
        top = self._top = min(max(self._top, 0), hidden)
        for index in range(shown):
            at = top + index
            canvas.row(1 + index, self._rows[at] if at < len(self._rows) else "")
        more = ("▲" if top else "") + ("▼" if top < hidden else "")
        text = alarm or hint
        while more and width(more + text) >= COLUMNS:
            more = more[1:]  # the marks give way to the words
        canvas.row(ROWS - 1, spread(text, more) if alarm else spread(more, text), bool(alarm))


class MenuScreen(Screen):
    prompt: "Menu"

    def __init__(self, prompt: "Prompt", language: "Language") -> None:
        super().__init__(prompt, language)
        self._at = min(self.prompt.selected, len(self.prompt.labels) - 1)

    def follows(self, earlier: Screen) -> None:
        if isinstance(earlier, MenuScreen):
            self._at = earlier._at

    def press(self, key: str) -> object:
        self._at = (self._at + _MOVES.get(key, 0)) % len(self.prompt.labels)
        return self._at if key == "ok" else super().press(key)

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        labels, values, say = self.prompt.labels, self.prompt.values, self.language.say
        # With values, the last row shows that of the label under the cursor.
        shown = ROWS - 2 if values else ROWS - 1
        counter = "%d/%d" % (self._at + 1, len(labels)) if len(labels) > shown else ""
        self.title(canvas, counter, bar=False)  # here a bar is the cursor
        top = self._at - self._at % shown
        for index in range(shown):
            at = top + index
            label, _, value = (say(labels[at]) if at < len(labels) else "").partition("\t")
            canvas.row(1 + index, spread(label, value), at == self._at)
        if values:
            canvas.row(ROWS - 1, spread("=", say(values[self._at])))
