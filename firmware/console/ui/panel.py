"""The display and keys as a whole: the present prompt's screen, with alarms laid over it."""

import time

from console.drivers.ssd1306 import Display
from console.on_demand import OnDemand
from console.procedures.prompts import Entry, Menu, Page, Prompt
from console.ui.canvas import Canvas
from console.ui.font import Font
from console.ui.language import Language
from console.ui.run_screen import RunScreen
from console.ui.screens import MenuScreen, PageScreen, Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.station import Station

# An alarm's advice gives way by itself, or it could hide a point change. RIGHT brings it back.
_ADVICE_MS = 8000


class Panel:
    def __init__(self, station: "Station") -> None:
        self.prompt = Prompt()
        self._station = station
        self._display = Display(station.board.i2c, station.board.i2c_addresses["display"])
        self._language = Language()
        self._canvas: "Canvas | None" = None
        self._screen = Screen(self.prompt, self._language)
        self._advice: "Screen | None" = None
        self._advice_ms = 0

    def present(self, prompt: Prompt) -> None:
        self._apply_preferences()
        earlier = self._screen
        self.prompt = prompt
        if isinstance(prompt, Entry):
            with OnDemand():
                from console.ui.entry import entry_screen

                self._screen = entry_screen(prompt, self._language)
        else:
            kinds = {Page: PageScreen, Menu: MenuScreen}
            self._screen = kinds.get(type(prompt), RunScreen)(prompt, self._language)
        if prompt.live and prompt.title == earlier.prompt.title:
            self._screen.follows(earlier)

    def press(self, key: str) -> object:
        """The answer to the present prompt that `key` gives, or None."""
        alarms = self._station.alarms
        if self._advice and key != "stop":
            self._advice_ms = time.ticks_ms()
            if self._advice.press(key) is not None:
                self._advice = None
            return None
        if key == "right" and not isinstance(self.prompt, Entry) and alarms.active:
            alarms.unseen = alarms.active[:]
            return None
        answer = self._screen.press(key)
        if answer is not None and isinstance(self.prompt, Entry):
            self.prompt = Prompt()  # so that the code of its screen and its setting can go
            self._screen = Screen(self.prompt, self._language)
        return answer

    def draw(self) -> None:
        alarms = self._station.alarms
        if self._advice and time.ticks_diff(time.ticks_ms(), self._advice_ms) > _ADVICE_MS:
            self._advice = None
        if alarms.unseen and not self._advice:
            kind, _, channel = alarms.unseen.pop(0).partition(".")
            lines = ["channel." + channel] if channel else []
            page = Page("alarm." + kind, *lines, "alarm.%s.do" % kind, ok="key.seen")
            self._advice = PageScreen(page, self._language)
            self._advice_ms = time.ticks_ms()
        if self._canvas:
            if self._advice:
                self._advice.draw(self._canvas, None)
            else:
                kind = alarms.active[-1].split(".")[0] if alarms.active else None
                alarm = kind and self._language.say("alarm." + kind)
                self._screen.draw(self._canvas, alarm)
        self._display.show()
        self._language.close()
        alarms.watch("display", not self._display.ready, 3)

    def _apply_preferences(self) -> None:
        station = self._station
        preference = station.preferences.get
        language = str(preference("language"))
        self._language.choose(language, str(preference("units")), station.method)
        if not self._canvas or self._canvas.font.language != language:
            if self._canvas:
                self._canvas.font.close()
            self._canvas = Canvas(self._display.frame, Font(language))
        self._display.set_contrast(int(preference("contrast") or 0) * 25)
        station.instrument.tick.quiet = preference("buzzer") == "off"
