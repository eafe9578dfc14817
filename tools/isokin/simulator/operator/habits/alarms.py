"""What the operator does about alarms: what each one says, and then whatever ends the day.

Ice, a clogged filter and a stuck heater's plug are within reach on a platform. Any other fault
stays for as long as the scenario says, and the run is ended if it does not go.
"""

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

from isokin.display import strings
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import (
    all_habits,
    always_choose,
    on,
    read_and_go_on,
    take_probe_out,
)
from isokin.simulator.operator.person import Acts, Habit, Operator

_GLANCE_S = 0.4  # less than an alarm is read for
_FETCHING_ICE_S = 20
_UNPLUGGING_S = 5
_REPAIR_S = 45
_SOON_AGAIN_S = 30  # of sampling
_RELEASE_S = 20

_END, _REPAIR, _CHANGE = "end", "repair", "change"
# What the operator means to do once the pump has stopped.
_PLANS: WeakKeyDictionary[Operator, str] = WeakKeyDictionary()


def _instead(key: str) -> Callable[[Callable[[Operator, View, Habit], Acts]], None]:
    """Put a habit before the usual one for a screen, which it is handed as its last argument."""

    def learn(habit: Callable[[Operator, View, Habit], Acts]) -> None:
        usual = all_habits()[key]
        on(key)(lambda operator, view: habit(operator, view, usual))

    return learn


def _plan(operator: Operator, plan: str) -> None:
    if _PLANS.get(operator) != _END:
        _PLANS[operator] = plan


def _is_soon_again(operator: Operator, view: View) -> bool:
    """Whether the same alarm came in the last stretch of sampling too."""
    now_s = operator.world.plant.sampling_s
    until_s = operator.tries[view.keys[0]]
    operator.tries[view.keys[0]] = round(now_s) + _SOON_AGAIN_S
    return now_s < until_s


on(*(key for key in strings.load("en") if key.startswith("alarm.") and key.count(".") == 1))(
    read_and_go_on
)


@on("alarm.blocked", "alarm.swapped", "alarm.meter", "alarm.valve")
def _repair_or_end(operator: Operator, view: View) -> Acts:
    _plan(operator, _END if _is_soon_again(operator, view) else _REPAIR)
    yield from read_and_go_on(operator, view)


@on("alarm.torn", "alarm.leak", "alarm.clog", "alarm.pump_short")
def _look_at_filter(operator: Operator, view: View) -> Acts:
    plant = operator.world.plant
    if plant.torn or "alarm.torn" in view.keys:
        _plan(operator, _END)
    elif plant.clogging or ("alarm.leak" in view.keys and not _is_soon_again(operator, view)):
        _plan(operator, _CHANGE)
    yield from read_and_go_on(operator, view)


def _listen(operator: Operator) -> None:
    """These alarms get a helping hand at once, even while the operator is busy at the probe."""
    world, view = operator.world, operator.look()
    if "alarm.ice" in view.keys:
        world.after(_FETCHING_ICE_S, lambda: world.faults.mend("ice_melted"))
    for part in ("probe", "filter") if "alarm.relay" in view.keys else ():
        if operator.eyes.blanks("channel." + part, view.rows[1]) is not None:
            heater = getattr(world.plant.heat, part)
            world.after(_UNPLUGGING_S, partial(setattr, heater, "open", True))
    world.after(_GLANCE_S, partial(_listen, operator))


@on("alarm.heater")
def _note_heater(operator: Operator, view: View) -> Acts:
    operator.tries["alarm.heater"] += 1
    yield from read_and_go_on(operator, view)


@_instead("heat.title")
def _wait_unless_broken(operator: Operator, view: View, usual: Habit) -> Acts:
    if operator.tries["alarm.heater"]:
        yield from operator.press("ok")
        yield from operator.choose("key.go_on")
    else:
        yield from usual(operator, view)


@_instead("run.point")
def _stop_for_plan(operator: Operator, view: View, usual: Habit) -> Acts:
    yield from operator.press("stop") if operator in _PLANS else usual(operator, view)


@_instead("run.insert")
def _back_for_plan(operator: Operator, view: View, usual: Habit) -> Acts:
    def waiting() -> bool:
        return operator.eyes.blanks("run.no_readings", operator.look().rows[3]) is not None

    if not operator.tries["listening"]:
        operator.tries["listening"] = 1
        _listen(operator)
    if operator in _PLANS:
        yield from operator.press("back")
    elif waiting() and operator.world.plant.sampling_s:
        yield from operator.wait(_REPAIR_S)
        if waiting():
            _plan(operator, _END)
    else:
        yield from usual(operator, view)


@_instead("run.paused")
def _carry_out_plan(operator: Operator, view: View, usual: Habit) -> Acts:
    plan = _PLANS.get(operator)
    if plan is None:
        yield from usual(operator, view)
    elif plan == _REPAIR:
        del _PLANS[operator]
        yield from take_probe_out(operator)
        yield from operator.wait(_REPAIR_S)
    else:
        yield from operator.choose("run." + plan)


@_instead("leak.change")
def _fit_new_filter(operator: Operator, view: View, usual: Habit) -> Acts:
    if _PLANS.get(operator) == _CHANGE:
        del _PLANS[operator]
    operator.world.faults.mend("filter_clogged")
    yield from usual(operator, view)


@_instead("dial.end")
def _drop_plan(operator: Operator, view: View, usual: Habit) -> Acts:
    _PLANS.pop(operator, None)
    yield from usual(operator, view)


always_choose("run.end.sure", "run.end")
always_choose("test.skip.sure", "test.skip")


@_instead("zero.failed")
def _go_on_without_zero(operator: Operator, view: View, usual: Habit) -> Acts:
    yield from operator.press("back") if operator.world.plant.sampling_s else usual(operator, view)


@_instead("leak.release")
def _release_by_hand(operator: Operator, view: View, usual: Habit) -> Acts:
    """A dead gauge never shows the vacuum gone, and a stuck valve keeps it up."""
    until_s = operator.world.now_s + _RELEASE_S
    while operator.look().keys == view.keys:
        if operator.world.now_s > until_s:
            offers_ok = operator.eyes.blanks("key.ok", operator.look().rows[-1].lstrip("▲▼"))
            yield from operator.press("ok" if offers_ok else "stop")
            return
        yield from usual(operator, view)
