"""What the operator does about each screen of a velocity traverse."""

import math
import re
from statistics import fmean

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import (
    always_choose,
    on,
    read_and_go_on,
    take_probe_out,
    watch,
)
from isokin.simulator.operator.person import Acts, Operator

_THERMOCOUPLE_SETTLES_S = 20
_NULL_DEG = 0.3
_MOST_TURNS = 8
_MOST_TRIES = 2

on("survey.reading")(watch)
on("flow.valid", "flow.invalid", "flow.incomplete", "survey.side")(read_and_go_on)
on("survey.inspect", "setting.probe_diameter", "survey.thick", "survey.pitches")(read_and_go_on)
on("survey.pitch")(read_and_go_on)  # the simulated flow has none


def _reach(operator: Operator, view: View) -> Acts:
    world, point = operator.world, int(view.blanks[0])
    outside = not world.plant.probe.position
    world.point = 0
    world.move_probe(point)
    yield from operator.wait(_THERMOCOUPLE_SETTLES_S if outside else 1)


@on("survey.point")
def _read_point(operator: Operator, view: View) -> Acts:
    if operator.tries["survey.no_reading"] >= _MOST_TRIES:
        yield from operator.press("back")
        return
    yield from _reach(operator, view)
    if operator.look().keys == view.keys:
        yield from operator.press("ok")


@on("survey.null")
def _yaw_point(operator: Operator, view: View) -> Acts:
    """Turn by what the gauge shows until it is still, then a right angle back, and type it."""
    if operator.tries["survey.no_reading"] >= _MOST_TRIES:
        yield from operator.press("back")
        return
    world = operator.world
    world.turn_probe(0)
    yield from _reach(operator, view)
    along: list[float] = []
    yield from _glance(operator, along)
    null_deg = 90.0
    for _ in range(_MOST_TURNS):
        world.turn_probe(null_deg)
        across: list[float] = []
        yield from _glance(operator, across)
        if not along or not across:
            break
        off_deg = math.degrees(math.atan2(fmean(across), fmean(along)))
        if abs(off_deg) < _NULL_DEG or not any(along):
            break
        # Along the duct the gauge showed only the cosine's share of the full head.
        null_deg += off_deg * math.cos(math.radians(null_deg - 90))
    yaw_deg = null_deg - 90
    side_b = operator.choices.get("survey.side") == "survey.side_b"
    yield from operator.wait_for("survey.null")
    yield from operator.press("ok")
    world.turn_probe(yaw_deg + 180 * side_b)
    operator.values["survey.yaw"] = round(yaw_deg)
    yield from operator.wait(2)


def _glance(operator: Operator, shown: list[float]) -> Acts:
    """Add the dp on the screen, in whatever unit, once a whole second of it has come."""
    yield from operator.wait(2.2)
    if match := re.match(r"-?[\d.]+", operator.look().rows[2]):
        shown.append(float(match[0]))


on("survey.turn")(read_and_go_on)


@on("survey.no_reading", "survey.fading")
def _count_failure(operator: Operator, view: View) -> Acts:
    operator.tries["survey.no_reading"] += 1
    yield from operator.press("ok")


always_choose("survey.backwards", "survey.as_still")


@on("survey.paused")
def _go_on_or_end(operator: Operator, view: View) -> Acts:
    if operator.tries["survey.no_reading"] >= _MOST_TRIES:
        yield from take_probe_out(operator)
        yield from operator.choose("survey.end")
    else:
        yield from operator.choose("survey.resume")


always_choose("survey.end.sure", "survey.end")
