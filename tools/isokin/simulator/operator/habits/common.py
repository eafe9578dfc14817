"""The table of habits, and those that every procedure shares."""

import importlib
import pkgutil
from collections.abc import Callable

from isokin.simulator.operator import habits
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.person import Acts, Habit, Operator

_HABITS: dict[str, Habit] = {}


def all_habits() -> dict[str, Habit]:
    for module in pkgutil.iter_modules(habits.__path__):
        importlib.import_module(f"{habits.__name__}.{module.name}")
    return _HABITS


def on(*keys: str) -> Callable[[Habit], Habit]:
    def learn(habit: Habit) -> Habit:
        _HABITS.update(dict.fromkeys(keys, habit))
        return habit

    return learn


def always_choose(key: str, label: str) -> None:
    """Learn that the screen `key` is answered with the line `label`."""
    on(key)(lambda operator, view: operator.choose(label))


@on("home.title")
def _next_errand(operator: Operator, view: View) -> Acts:
    if operator.errands:
        yield from operator.choose(operator.errands.pop(0))
    else:
        yield from operator.wait(1)
        operator.world.end()


def read_and_go_on(operator: Operator, view: View) -> Acts:
    yield from operator.wait(0.5)
    if operator.look().keys == view.keys:
        yield from operator.press("ok")


def watch(operator: Operator, view: View) -> Acts:
    yield from operator.wait(0.5)


def take_probe_out(operator: Operator) -> Acts:
    """Not at once: the glassware's vacuum goes on drawing stack gas for some seconds."""
    world = operator.world
    if world.plant.probe.position:
        yield from operator.wait(10)
        world.point = 0
        world.move_probe(0)
        yield from operator.wait(2)
