"""What the operator does about each screen of a stack test."""

from weakref import WeakKeyDictionary

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on, take_probe_out, watch
from isokin.simulator.operator.person import STEPS_PER_S, Acts, Operator
from isokin.simulator.plant import Catch
from isokin.simulator.world import STEP_US

_PITOT_CHECK_PA = 850.0
_PORT_CHANGE_S = 20
_THERMOCOUPLE_SETTLES_S = 20
_WEIGHING_S = 10
_MOST_TRIES = 2
_DIAL_TURNS_OVER_M3 = 100
_TARES: WeakKeyDictionary[Operator, Catch] = WeakKeyDictionary()


on("job.title", "job.review", "job.short", "leak.passed", "leak.failed")(read_and_go_on)
on("test.valid", "test.invalid", "test.incomplete", "home.damaged")(read_and_go_on)
on("zero.title", "heat.title", "pitot.holding", "leak.pumping", "leak.measuring")(watch)
on("dial.differs", "leak.change", "purge.connect", "purge.bypass", "water.result")(read_and_go_on)
on("test.saving", "purge.drying", "purge.flushing")(watch)


@on("job.refused", "job.none", "job.no_card", "zero.failed")
def _give_up(operator: Operator, view: View) -> Acts:
    yield
    raise operator.stuck("the console will not start the run")


@on("pitot.impact", "pitot.static")
def _pressurise_pitot(operator: Operator, view: View) -> Acts:
    yield from take_probe_out(operator)
    operator.world.seal_pitot(
        "impact" if "pitot.impact" in view.keys else "static", _PITOT_CHECK_PA
    )
    for _ in range(10 * STEPS_PER_S):
        if operator.look().keys != view.keys:
            return
        yield
    yield from operator.press("ok")  # it will not hold
    operator.world.open_pitot()


@on("pitot.open")
def _open_pitot(operator: Operator, view: View) -> Acts:
    operator.world.open_pitot()
    yield from operator.wait(0.5)


@on("leak.plug")
def _plug_nozzle(operator: Operator, view: View) -> Acts:
    yield from take_probe_out(operator)
    operator.world.plug_nozzle(True)
    yield from operator.wait(2)
    yield from operator.press("ok")


@on("leak.release")
def _unplug_nozzle(operator: Operator, view: View) -> Acts:
    operator.world.plug_nozzle(False)
    yield from operator.wait(0.5)


@on("leak.again", "pitot.failed", "dial.again")
def _try_again_or_go_on(operator: Operator, view: View) -> Acts:
    tries = operator.tries[view.keys[0]] = operator.tries[view.keys[0]] + 1
    yield from operator.choose("key.retry" if tries % _MOST_TRIES else "key.go_on")


@on("run.insert")
def _insert_probe(operator: Operator, view: View) -> Acts:
    world = operator.world
    blanks = operator.eyes.blanks("run.at_point", view.rows[1])
    if not blanks:
        return
    point = int(blanks[0])
    if world.plant.probe.position != point:
        if world.plant.probe.position:
            yield from take_probe_out(operator)
            yield from operator.wait(_PORT_CHANGE_S)
        world.point = 0
        world.move_probe(point)
        yield from operator.wait(_THERMOCOUPLE_SETTLES_S)
    # The pump then starts just after a whole second, so truth.csv holds all of its start.
    while (world.now_us + STEP_US) % 1_000_000:
        yield
    if operator.look().keys == view.keys:
        world.point = point
        yield from operator.press("ok")


@on("run.point")
def _move_with_the_points(operator: Operator, view: View) -> Acts:
    world = operator.world
    while "run.point" in (view := operator.look()).keys:
        point = int(view.blanks[0])
        if point != world.point:
            world.point = point
            world.move_probe(point)
        if world.now_us % 15_000_000 == 0:
            operator.seen["run.point"] = world.display.picture
        yield


@on("run.paused")
def _resume(operator: Operator, view: View) -> Acts:
    yield from operator.choose("run.resume")


@on("setting.condensed", "setting.desiccant")
def _weigh_water(operator: Operator, view: View) -> Acts:
    yield from operator.wait(_WEIGHING_S)
    catch = operator.world.catch()
    if tare := _TARES.get(operator):  # absorption tubes, which take all the water
        water_kg = catch.condensed_kg + catch.desiccant_kg - tare.condensed_kg - tare.desiccant_kg
    else:
        water_kg = catch.condensed_kg if "setting.condensed" in view.keys else catch.desiccant_kg
    yield from operator.type_number(water_kg)


@on("dial.start", "dial.end", "dial.resume")
def _read_dial(operator: Operator, view: View) -> Acts:
    yield from operator.wait(2)
    yield from operator.type_number(operator.world.read_dial_m3() % _DIAL_TURNS_OVER_M3)


@on("purge.wet")
def _filter_is_dry(operator: Operator, view: View) -> Acts:
    yield from operator.choose("purge.no")


@on("purge.over")
def _turn_to_absorber(operator: Operator, view: View) -> Acts:
    # What went through the bypass is no part of the catch.
    _TARES[operator] = operator.world.catch()
    operator.world.point = 1
    yield from operator.press("ok")


@on("test.why")
def _give_reason(operator: Operator, view: View) -> Acts:
    yield from operator.choose("test.why.equipment")
