"""The operator's attention and fingers. What to do about each screen is in the habit modules."""

import re
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping
from datetime import date

from isocalc import units
from isokin.errors import Failure
from isokin.simulator.operator.eyes import Eyes, View
from isokin.simulator.world import STEP_US, World

Acts = Generator[None, None, None]
"""Each `yield` lets one step of the world, 50 ms, go by."""

Habit = Callable[["Operator", View], Acts]

STEPS_PER_S = 1_000_000 // STEP_US
DARK = "dark"  # in place of a title, for the habit that deals with a blank screen

_UNITS = {"°C": "C", "°F": "F", "m³": "m3", "ft³": "ft3", "cfm": "ft3/min", "°": "deg"}
_PATIENCE_S = 6
_BAFFLED_S = 120
_LETTERS = " ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"
# These show names that users gave, which may be of any length and in any script.
_WITH_NAMES = {"job.title", "job.refused", "job.all", "past.title", "past.run", "past.series"}


class Stuck(Failure):
    """The operator does not know how to go on."""


class Operator:
    """Looks at the screen, does what `habits` has for its title, and looks again.

    `errands` are the home menu's lines to work, in turn; after the last, the session ends.
    `choices` and `values` say what to pick in a menu and to type in an entry, by title; a value
    is an SI number, a date or a text. `job` is the one to enter if the console offers none.
    A screen that is clipped, untranslated or short of a glyph ends the day.
    """

    def __init__(self, world: World, language: str, habits: Mapping[str, Habit]) -> None:
        self.world = world
        self.eyes = Eyes(language)
        self.habits = dict(habits)
        self.errands: list[str] = []
        self.choices: dict[str, str] = {}
        self.values: dict[str, float | date | str] = {}
        self.job: Mapping[str, float | str] = {}
        self.presses: list[tuple[float, str]] = []
        self.tries: Counter[str] = Counter()
        self.seen: dict[str, bytes] = {}
        """The last picture of each screen that it acted on, in the order first met."""
        self._version = -1
        self._flaw: str | None = None
        self._flaw_us = 0
        self._view = self.eyes.read(world.display.picture)
        self._acts: Iterator[None] = self._work()
        world.on_step = lambda: next(self._acts, None)

    def follow(self, script: Acts) -> None:
        """Do `script` instead of following habits. The session ends when it does."""

        def then_end() -> Acts:
            yield from script
            self.world.end()

        self._acts = then_end()

    def look(self) -> View:
        display = self.world.display
        if display.version != self._version:
            self._version = display.version
            self._view = view = self.eyes.read(display.picture)
            self._flaw = None if _WITH_NAMES & set(view.keys) else self.eyes.flaw(view)
            self._flaw_us = self.world.now_us
        # A picture comes page by page, so for a moment one screen's rows are under another's title.
        if self._flaw and self.world.now_us > self._flaw_us and self.world.power:
            why, self._flaw = self._flaw, None
            raise self.stuck(why)
        return self._view

    def wait(self, seconds: float) -> Acts:
        for _ in range(round(seconds * STEPS_PER_S)):
            yield

    def wait_for(self, key: str, seconds: float = _BAFFLED_S) -> Acts:
        for _ in range(round(seconds * STEPS_PER_S)):
            if key in self.look().keys:
                yield  # the rest of the picture may still be on its way
                return
            yield
        raise self.stuck(f"{key} did not come")

    def tap(self, key: str) -> Acts:
        self.presses.append((self.world.now_s, key))
        self.world.press(key)
        yield from self.wait(0.1)
        self.world.release(key)
        yield from self.wait(0.1)

    def press(self, key: str) -> Acts:
        """Tap a key, and give the screen time to answer."""
        before = self.look()
        yield from self.tap(key)
        leaves = key in ("ok", "back")
        for _ in range(_PATIENCE_S * STEPS_PER_S):
            now = self.look()
            if now.keys != before.keys or (not leaves and now != before):
                break
            yield
        yield

    def choose(self, label: str) -> Acts:
        """Pick the menu line that is the string `label`."""
        return self.choose_line(lambda row: self.eyes.is_line(label, row), label)

    def choose_line(self, wanted: Callable[[str], bool], what: str = "the one wanted") -> Acts:
        title = self.look().keys
        for _ in range(100):
            view = self.look()
            if view.keys != title:
                return  # an alarm has come over the menu
            if wanted(view.selected):
                yield from self.press("ok")
                return
            yield from self.press("down")
        raise self.stuck(f"no line of the menu is {what}")

    def type_number(self, value: float) -> Acts:
        """Enter an SI value in whatever unit and places the screen offers, and press OK."""
        title = self.look().keys
        for _ in range(200):
            view = self.look()
            match = re.fullmatch(r"( *)([-+]?[\d.]+) ?(\S*)", view.rows[2])
            if view.keys != title or not match or view.cursor is None:
                return
            number, unit = match[2], _UNITS.get(match[3], match[3])
            decimals = len(number.partition(".")[2])
            gap = round((units.from_si(value, unit) - float(number)) * 10**decimals)
            if not gap:
                yield from self.press("ok")
                return
            # Work from the last place up, as a carry then never undoes a place already set.
            place = len(str(gap)) - len(str(gap).rstrip("0"))
            at = len(number[view.cursor - len(match[1]) + 1 :].replace(".", ""))
            if at == place:
                yield from self.press("up" if gap > 0 else "down")
            else:
                yield from self.press("left" if at < place else "right")
        raise self.stuck(f"{value:g} cannot be entered")

    def type_date(self, day: date) -> Acts:
        title = self.look().keys
        for _ in range(200):
            view = self.look()
            match = re.fullmatch(r"( *)(\d{4})-(\d\d)-(\d\d)", view.rows[2])
            if view.keys != title or not match or view.cursor is None:
                return
            wanted = (day.year, day.month, day.day)
            gaps = [
                part - int(shown) for part, shown in zip(wanted, match.groups()[1:], strict=True)
            ]
            if not any(gaps):
                yield from self.press("ok")
                return
            gap = gaps[(view.cursor - len(match[1])) // 4]
            yield from self.press("right" if not gap else "up" if gap > 0 else "down")
        raise self.stuck(f"{day} cannot be entered")

    def type_text(self, text: str) -> Acts:
        """Enter capitals, digits, spaces and dashes over whatever is there."""
        title, left = self.look().keys, self.look().cursor or 0
        for _ in range(400):
            view = self.look()
            if view.keys != title or view.cursor is None:
                return
            if view.rows[2][left:] == text:
                yield from self.press("ok")
                return
            shown, wanted = view.rows[2][view.cursor :], text[view.cursor - left :]
            gap = (_LETTERS.index(wanted[:1]) - _LETTERS.index(shown[:1])) % len(_LETTERS)
            yield from self.press(
                "right" if not gap else "up" if 2 * gap < len(_LETTERS) else "down"
            )
        raise self.stuck(f"{text} cannot be entered")

    def type_value(self, value: float | date | str) -> Acts:
        if isinstance(value, date):
            return self.type_date(value)
        return self.type_text(value) if isinstance(value, str) else self.type_number(value)

    def stuck(self, why: str) -> Stuck:
        return Stuck(f"the operator is stuck at {self.world.now_s:.0f} s: {why}\n{self.look()}")

    def _work(self) -> Acts:
        idle_steps = 0
        while True:
            first = self.look()
            yield
            view = self.look()
            # A picture comes page by page, so act only on a title that has stood for a step.
            key = self._known(view) if view.rows[0] == first.rows[0] else None
            if key:
                idle_steps = 0
                self.seen[key] = self.world.display.picture
                yield from self._act(key, view)
            elif self.world.power and any(view.rows):
                idle_steps += 1
                if idle_steps > _BAFFLED_S * STEPS_PER_S:
                    raise self.stuck("it has no habit for this screen")
            elif self.world.power and DARK in self.habits:
                yield from self.habits[DARK](self, view)

    def _known(self, view: View) -> str | None:
        tables = (self.choices, self.values, self.habits)
        return next((key for table in tables for key in view.keys if key in table), None)

    def _act(self, key: str, view: View) -> Acts:
        if key in self.choices:
            return self.choose(self.choices[key])
        if key in self.values:
            return self.type_value(self.values[key])
        return self.habits[key](self, view)
