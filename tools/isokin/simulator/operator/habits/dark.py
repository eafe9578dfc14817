"""What the operator does when the display dies during a run.

The sampling needs no screen: the plan sheet gives the points, and the buzzer and a watch say when
to move. The closing checks do need one, so the console waits while a spare display is fitted.
"""

from collections.abc import Generator

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, take_probe_out
from isokin.simulator.operator.person import DARK, Acts, Operator

_PORT_CHANGE_S = 20
_THERMOCOUPLE_SETTLES_S = 20
_FITTING_S = 30
_MOST_PRESSES = 3
# With the buzzer sounding the watch may be this slow; without, it is trusted after as long.
_SLACK_S = 0.5


@on(DARK)
def _go_on_blind(operator: Operator, view: View) -> Acts:
    world, plant = operator.world, operator.world.plant
    if not world.display.dead:
        return  # the console is starting
    if "run.insert" in operator.seen:
        sheet = operator.eyes.read(operator.seen["run.insert"])
        points = int((operator.eyes.blanks("run.at_point", sheet.rows[1]) or "1")[-1])
        point_s = world.conditions.planned_s / points
        while world.display.dead:
            slack_s = _SLACK_S if world.buzzer or not plant.powered["pump"] else -_SLACK_S
            point = int((plant.sampling_s + slack_s) / point_s) + 1
            if plant.powered["pump"] and world.point:
                if world.point < point <= points:
                    world.point = point
                    world.move_probe(point)
                yield
            elif point > points or not (yield from _start_at(operator, point)):
                break
    if world.display.dead:
        yield from operator.wait(_FITTING_S)
        world.faults.mend("display_dead")


def _start_at(operator: Operator, point: int) -> Generator[None, None, bool]:
    """Returns whether OK started the pump."""
    world = operator.world
    yield from take_probe_out(operator)
    yield from operator.wait(_PORT_CHANGE_S)
    world.move_probe(point)
    yield from operator.wait(_THERMOCOUPLE_SETTLES_S)
    for _ in range(_MOST_PRESSES):
        if not world.display.dead:
            return False
        world.point = point
        yield from operator.tap("ok")
        yield from operator.wait(1)
        if world.plant.powered["pump"]:
            return True
    return False
