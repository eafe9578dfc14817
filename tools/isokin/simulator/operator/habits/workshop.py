"""What the operator does in the menus of checks, calibration and settings.

These screens have no one right answer, so the operator works from a list: `plan(operator, title,
...)` gives the answers for that screen in turn. A string is a menu's line or a key's name, a number
is typed, and a function is done by hand. With none left, it leaves a menu and accepts an entry.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from functools import lru_cache

from isokin.display import strings
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on, watch
from isokin.simulator.operator.person import Acts, Habit, Operator
from isokin.simulator.world import KEYS

Answer = str | float | Callable[[], object]


@lru_cache(1)
def _plans(operator: Operator) -> defaultdict[str, deque[Answer]]:
    return defaultdict(deque)


def plan(operator: Operator, title: str, *answers: Answer) -> None:
    _plans(operator)[title].extend(answers)
    operator.habits[title] = _planned(title, operator.habits.get(title, press("ok")))


def _planned(title: str, otherwise: Habit) -> Habit:
    def habit(operator: Operator, view: View) -> Acts:
        answers = _plans(operator)[title]
        if not answers:
            yield from otherwise(operator, view)
            return
        answer = answers.popleft()
        if callable(answer):
            answer()
            yield from operator.wait(2)
        elif not isinstance(answer, str):
            yield from operator.type_number(answer)
        else:
            yield from operator.press(answer) if answer in KEYS else operator.choose(answer)

    return habit


def press(key: str) -> Habit:
    return lambda operator, view: operator.press(key)


def choose(label: str) -> Habit:
    return lambda operator, view: operator.choose(label)


on("exam.title", "trial.title", "cal.title", "setup.title", "setup.manual")(press("back"))
on("setup.preferences", "rig.thermocouple", "rig.gauge", "keep.which")(press("back"))
on("shelf.nozzles", "shelf.pitots", "keep.no_copy")(press("back"))
on(*(key for key in strings.load("en") if key.startswith("figure.") and key.count(".") == 1))(
    press("ok")
)
on("bench.reading", "bench.opening", "bench.drawing", "trial.heating", "exam.holding")(watch)
on("setup.readings", "setup.about", "setup.key", "setup.key.done", "setup.key.failed")(
    read_and_go_on
)
on("cal.dates", "keep.copied", "keep.found", "keep.restored", "keep.not_restored")(read_and_go_on)
on("keep.future", "shelf.full", "exam.zeroed")(read_and_go_on)
on("keep.sure")(choose("cal.restore"))
on("setup.key.sure")(choose("setup.key.write"))
on("shelf.remove.sure")(choose("shelf.remove"))
