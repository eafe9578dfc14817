"""What the operator does about each screen of a stack test."""

from weakref import WeakKeyDictionary

from isokin.simulator import gas
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on, take_probe_out, watch
from isokin.simulator.operator.person import STEPS_PER_S, Acts, Operator
from isokin.simulator.world import STEP_US

_PITOT_CHECK_PA = 850.0
_PORT_CHANGE_S = 20
_THERMOCOUPLE_SETTLES_S = 20
_WEIGHING_S = 10
_MOST_TRIES = 2
_DIAL_TURNS_OVER_M3 = 100
_FEET_TURN_OVER_M3 = 1000 * 0.3048**3
_SECOND_TUBE_SHARE = 0.02
_ABSORBENT_KG = 0.012
_BULBS_SETTLE_S = 15
_HOTTEST_BULB_C = 80.0  # the line cools a hotter gas to this
_AIR_J_MOL_K = 29.1
_VAPOUR_J_MOL_K = 33.6
_EVAPORATION_J_MOL = 43_000.0
# The water that the world had caught before this run, and the part of this run's that is typed.
_TARES_KG: WeakKeyDictionary[Operator, tuple[float, float]] = WeakKeyDictionary()
_CONDENSED_KG: WeakKeyDictionary[Operator, float] = WeakKeyDictionary()


on("leak.passed", "leak.failed")(read_and_go_on)
on("test.valid", "test.invalid", "test.incomplete", "home.damaged")(read_and_go_on)
on("heat.title", "pitot.holding", "leak.pumping", "leak.measuring")(watch)
on("dial.differs", "leak.change", "purge.connect", "purge.look", "water.result")(read_and_go_on)
on("purge.drying", "purge.flushing")(watch)
on("setting.set_flow", "setting.pollutant", "setting.only_point", "setting.dial_unit")(
    read_and_go_on
)
on("water.technique", "water.impossible", "water.low", "water.which")(read_and_go_on)


@on("job.refused", "job.none", "job.no_card", "zero.failed")
def _give_up(operator: Operator, view: View) -> Acts:
    yield
    raise operator.stuck("the console will not start the run")


@on("zero.title")
def _wait_for_zero(operator: Operator, view: View) -> Acts:
    operator.world.point = 0
    yield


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
    world.point = 0  # the pump may be running against a shut valve
    if world.plant.probe.position != point:
        if world.plant.probe.position:
            yield from take_probe_out(operator)
            yield from operator.wait(_PORT_CHANGE_S)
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
    operator.world.point = 0
    yield from operator.choose("run.resume")


def _tare(operator: Operator) -> None:
    catch = operator.world.catch()
    _TARES_KG[operator] = (catch.condensed_kg, catch.desiccant_kg)
    _CONDENSED_KG[operator] = 0.0


def _gains_kg(operator: Operator) -> tuple[float, float]:
    """Of the impingers, and of the whole train."""
    catch, tares_kg = operator.world.catch(), _TARES_KG.get(operator, (0.0, 0.0))
    whole_kg = catch.condensed_kg + catch.desiccant_kg - sum(tares_kg)
    return max(catch.condensed_kg - tares_kg[0], 0.0), max(whole_kg, 0.0)


@on("setting.condensed")
def _weigh_impingers(operator: Operator, view: View) -> Acts:
    yield from operator.wait(_WEIGHING_S)
    _CONDENSED_KG[operator] = round(_gains_kg(operator)[0], 4)
    yield from operator.type_number(_CONDENSED_KG[operator])


@on("setting.desiccant", "setting.second_tube")
def _weigh_desiccant(operator: Operator, view: View) -> Acts:
    """With no impingers ahead of them, absorption tubes take all the water."""
    yield from operator.wait(_WEIGHING_S)
    water_kg = max(_gains_kg(operator)[1] - _CONDENSED_KG.get(operator, 0.0), 0.0)
    share = _SECOND_TUBE_SHARE if "setting.second_tube" in view.keys else 1
    yield from operator.type_number(share * water_kg)


@on("setting.absorbent")
def _give_filling(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(_ABSORBENT_KG)


@on("water.insert")
def _insert_edge_on(operator: Operator, view: View) -> Acts:
    world = operator.world
    world.point = 0
    world.move_probe(1)
    world.turn_probe(90)
    yield from operator.wait(2 * _THERMOCOUPLE_SETTLES_S)
    yield from operator.press("ok")
    world.turn_probe(0)


@on("water.drawing")
def _read_bulbs(operator: Operator, view: View) -> Acts:
    """A wet bulb stands where the heat that the gas gives up just saturates it."""
    yield from operator.wait(_BULBS_SETTLE_S)
    plant, stack = operator.world.plant, operator.world.conditions.stack
    dry_c = min(stack.temperature_c, _HOTTEST_BULB_C)
    bulb_pa = stack.barometer_pa - 1000 * plant.vacuum_kpa
    water = plant.probe.gas.water_per_dry_mol

    def imbalance_j(wet_c: float) -> float:
        vapour_pa = gas.saturation_pa(wet_c)
        given_j = (_AIR_J_MOL_K + water * _VAPOUR_J_MOL_K) * (dry_c - wet_c)
        return abs(given_j - _EVAPORATION_J_MOL * (vapour_pa / (bulb_pa - vapour_pa) - water))

    wet_c = min((tenths / 10 for tenths in range(round(10 * dry_c) + 1)), key=imbalance_j)
    operator.values |= {"water.dry_bulb": dry_c, "water.wet_bulb": wet_c}
    yield from operator.press("ok")


@on("dial.start", "dial.end", "dial.resume")
def _read_dial(operator: Operator, view: View) -> Acts:
    if "dial.start" in view.keys:
        _tare(operator)
    yield from operator.wait(2)
    in_feet = "ft³" in operator.look().rows[2]
    turns_over_m3 = _FEET_TURN_OVER_M3 if in_feet else _DIAL_TURNS_OVER_M3
    yield from operator.type_number(operator.world.read_dial_m3() % turns_over_m3)


@on("purge.wet")
def _filter_is_dry(operator: Operator, view: View) -> Acts:
    yield from operator.choose("purge.no")


@on("purge.bypass")
def _turn_to_bypass(operator: Operator, view: View) -> Acts:
    operator.world.point = 0
    yield from read_and_go_on(operator, view)


@on("purge.over")
def _turn_to_absorber(operator: Operator, view: View) -> Acts:
    # What went through the bypass is no part of the catch.
    _tare(operator)
    operator.world.point = operator.world.plant.probe.position
    yield from operator.press("ok")


@on("test.why")
def _give_reason(operator: Operator, view: View) -> Acts:
    yield from operator.choose("test.why.equipment")
