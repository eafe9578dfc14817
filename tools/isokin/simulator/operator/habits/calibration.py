"""What the operator does at the calibration bench."""

import re

from isocalc import units
from isokin.simulator.bench import bench_of
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on
from isokin.simulator.operator.habits.workshop import choose, press
from isokin.simulator.operator.person import Acts, Operator

_SETTLE_S = 2

on("exam.rig", "exam.tight", "rig.start", "rig.probe", "rig.outlet", "rig.tunnel")(read_and_go_on)
on("rig.bath", "rig.pressure", "rig.speed", "sheet.no_meter", "sheet.unlikely")(read_and_go_on)
on("sheet.passed", "sheet.warned", "sheet.correctable", "sheet.unjudged")(read_and_go_on)
on("sheet.no_reading")(read_and_go_on)
on("sheet.title")(press("ok"))  # the console's cursor moves on when it has enough
on("sheet.discard.sure")(choose("sheet.discard"))
on("exam.leaks")(press("back"))


@on("rig.meter")
def _connect_reference(operator: Operator, view: View) -> Acts:
    bench_of(operator.world).disconnect()
    yield from read_and_go_on(operator, view)


@on("figure.reference")
def _kind_of_reference(operator: Operator, view: View) -> Acts:
    wet = bench_of(operator.world).wet
    yield from operator.choose("figure.reference." + ("wet" if wet else "dry"))


@on("figure.reference_y")
def _reference_factor(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(bench_of(operator.world).reference_y)


@on("figure.dial_start", "figure.dial_end")
def _read_reference(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(bench_of(operator.world).dial_m3)


@on("figure.reference_temperature")
def _read_room(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(operator.world.plant.heat.ambient_c)


@on("figure.true_temperature")
def _read_bath(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(_only(operator, bench_of(operator.world).baths_c))


@on("figure.true_pressure", "figure.true_vacuum")
def _read_manometer(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(abs(_only(operator, bench_of(operator.world).applied_pa)))


def _only(operator: Operator, by_channel: dict[str, float]) -> float:
    if len(set(by_channel.values())) != 1:
        raise operator.stuck("the bench has no one reference to read")
    return next(iter(by_channel.values()))


@on("figure.true_barometer")
def _read_barometer(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(operator.world.conditions.stack.barometer_pa)


@on("figure.tunnel")
def _read_tunnel(operator: Operator, view: View) -> Acts:
    yield from operator.type_number(operator.world.plant.probe.velocity_m_s)


@on("figure.reference_dp")
def _read_standard_pitot(operator: Operator, view: View) -> Acts:
    probe = operator.world.plant.probe
    yield from operator.type_number(probe.gas.kg_m3 * probe.velocity_m_s**2 / 2 / 0.99**2)


@on("sheet.accept")
def _accept(operator: Operator, view: View) -> Acts:
    yield from operator.press("up")  # to the last line, which corrects where that is offered
    yield from operator.press("ok")


@on("sheet.failed")
def _give_up(operator: Operator, view: View) -> Acts:
    yield from read_and_go_on(operator, view)
    if "sheet.title" in operator.look().keys:
        yield from operator.press("back")


@on("exam.blow")
def _blow(operator: Operator, view: View) -> Acts:
    bounds = re.search(r"(\d[\d.]*) (?:to|至) (\d[\d.]*) ?(\w+?2O|Pa)", " ".join(view.rows[2:4]))
    if bounds:
        middle_pa = units.to_si((float(bounds[1]) + float(bounds[2])) / 2, bounds[3])
        bench_of(operator.world).blow_into_exhaust(middle_pa)
        yield from operator.wait(_SETTLE_S + 0.5)
        yield from operator.press("ok")


@on("exam.unrig")
def _unrig(operator: Operator, view: View) -> Acts:
    bench_of(operator.world).disconnect()
    yield from read_and_go_on(operator, view)
