"""The gas meter and orifice against a reference meter on the exhaust. A450 9(1)1, GB/T 12.2.7."""

from micropython import const

from console.control.regulator import OFF
from console.procedures.asking import Figure, in_turn
from console.procedures.bench import (
    Means,
    Stopped,
    open_valve,
    pair,
    pulse_m3,
    second,
    today,
    zeroed,
)
from console.procedures.calibration.cal_sheet import Sheet, keep, work
from console.procedures.prompts import BACK, Page, confirm
from isocalc import calibration, gas, stats
from isocalc.settings import BY_NAME, Word

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_FLOWS_L_MIN = (10, 20, 28)
_SETTLE_S = const(5)
_STEADY_S = const(15)
_READ = ("dh_pa", "barometer_pa", "meter_in_c", "meter_out_c")


def meter(station: "Station") -> "Steps[bool]":
    def judge(runs: "list[tuple[float, float]]") -> Sheet:
        ys, drops_pa = [run[0] for run in runs], [run[1] for run in runs]
        y, dh_at_pa = stats.mean(ys), stats.mean(drops_pa)
        sheet = Sheet(station)
        sheet.lines += [
            pair("setting.meter_y", y, "", 3),
            pair("setting.orifice_dh_at", dh_at_pa, "Pa", 0),
        ]
        sheet.hold("meter_y_spread", stats.farthest(ys, y), "", 3)
        sheet.hold("orifice_spread", stats.farthest(drops_pa, dh_at_pa), "Pa", 0)
        sheet.hold("meter_error", stats.farthest([1 / each for each in ys], 1), "%", 1)
        if len(runs) < len(_FLOWS_L_MIN):
            sheet.refuse("limit.three_runs")
        found = {"meter_y": y, "orifice_dh_at_pa": dh_at_pa, "meter_calibrated": day}
        return sheet.offer("sheet.store", found)

    day = today(station)
    return (yield from _compare(station, judge, _FLOWS_L_MIN))


def post_test(station: "Station") -> "Steps[bool]":
    def judge(runs: "list[tuple[float, float]]") -> Sheet:
        y = stats.mean([run[0] for run in runs])
        sheet = Sheet(station)
        change = y / float(full_y or 1) - 1
        sheet.lines.append(pair("limit.post_test_y", y, "", 3))
        sheet.lines.append(pair("setting.meter_y", float(full_y or 1), "", 3))
        sheet.hold("meter_post_test", change, "%", 1)
        return sheet.offer("sheet.store", {"post_test_y": y, "post_test_checked": day})

    day, full_y = today(station), station.calibration.get("meter_y")
    if not full_y:
        yield Page("sheet.no_meter", "sheet.no_meter.do")
        return False
    return (yield from _compare(station, judge, (20,)))


def _compare(
    station: "Station", judge: "Callable[[list[Any]], Sheet]", flows_l_min: "tuple[int, ...]"
) -> "Steps[bool]":
    kind = Word("reference", ("wet", "dry"))
    unit = Word("reference_unit", ("L", "m3", "ft3"))
    kind.topic = unit.topic = "figure"
    reference: "list[Any]" = ["wet", 1.0, "L"]
    if (yield Page("rig.meter", "rig.meter.do")) is BACK:
        return False
    if not (yield from in_turn((kind, Figure("reference_y", "", 0.9, 1.1, 4), unit), reference)):
        return False
    if not (yield from zeroed(station)):
        return False
    plan: "list[Any]" = [None, 0.15, None, None, 20.0, 0.0]

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        plan[0] = flows_l_min[count % len(flows_l_min)] / 60000
        return _run(station, reference, plan)

    return keep(station, (yield from work(station, take, judge, len(flows_l_min))))


def _run(
    station: "Station", reference: "list[Any]", plan: "list[Any]"
) -> "Steps[tuple[float, float] | None]":
    """Y and dH@. `plan` is flow, volume, and the reference's dials, temperature and pressure."""
    before = (
        Figure("flow_m3_s", "L/min", 3, 40, 0),
        Figure("volume_m3", "L", 5, 2000, 0),
        _dial("dial_start_m3", reference[2]),
    )
    plan[2] = plan[3]
    if not (yield from in_turn(before, plan)):
        return None
    if (yield Page("rig.start", "rig.start.do", ok="key.start")) is BACK:
        return None
    counted_m3, means = yield from _draw(station, plan[0], plan[1])
    dh_pa, meter_c = means.need("dh_pa", "orifice"), means.meter_c()
    barometer_pa = means.need("barometer_pa", "barometer")
    after = (
        _dial("dial_end_m3", reference[2]),
        Figure("reference_temperature_c", "C", 0, 50, 1),
        Figure("reference_gauge_pa", "Pa", 0, 3000, 0),
    )
    typed = [plan[2]] + plan[4:]
    while True:
        if not (yield from in_turn(after, typed)):
            if (yield from confirm("sheet.discard.sure", "sheet.discard")):
                return None
            continue
        plan[3:] = typed
        reference_pa = barometer_pa + typed[2]
        meter_pa = reference_pa + dh_pa
        # A wet meter saturates the air before a dry reference counts it, vapour and all.
        own = str(station.calibration.get("meter"))
        vapour = gas.meter_vapour_frac(own, meter_c, meter_pa)
        true_m3 = calibration.true_volume_m3(
            (typed[0] - plan[2]) * reference[1],
            typed[1],
            reference_pa,
            reference[0],
            meter_c,
            meter_pa,
        ) / (1 - vapour if reference[0] == "wet" else 1)
        y = true_m3 / counted_m3
        if _allowed("meter_y", y):
            break
        yield Page("sheet.unlikely", pair("setting.meter_y", y, "", 3), "sheet.unlikely.do")
    as_air_pa = dh_pa * gas.AIR_MOLAR_MASS / gas.wet_molar_mass(gas.AIR_MOLAR_MASS, vapour)
    dh_at_pa = calibration.orifice_dh_at_pa(as_air_pa, y * means.flow_m3_s(), meter_c, meter_pa)
    station.event(
        "meter_run",
        reference=reference[0],
        reference_y=reference[1],
        reference_start_l=plan[2] * 1000,
        reference_l=(typed[0] - plan[2]) * 1000,
        reference_c=typed[1],
        reference_pa=typed[2],
        counted_l=counted_m3 * 1000,
        flow_l_min=means.flow_m3_s() * 60000,
        meter_c=meter_c,
        dh_pa=dh_pa,
        barometer_pa=barometer_pa,
        y=y,
        dh_at_pa=dh_at_pa,
    )
    if not _allowed("orifice_dh_at_pa", dh_at_pa):
        raise Stopped("orifice")
    return y, dh_at_pa


def _dial(name: str, unit: str) -> Figure:
    """The last seven digits of the reference's dial, in its own unit."""
    decimals = {"L": 2, "m3": 5, "ft3": 4}[unit]
    dial = Figure(name, unit, 0, 9999900 / 10**decimals, decimals)
    dial.converts = False
    return dial


def _draw(station: "Station", flow_m3_s: float, volume_m3: float) -> "Steps[tuple[float, Means]]":
    """The meter's count from rest to rest, and the means of the steady part."""
    instrument = station.instrument
    tally = instrument.tick.tally
    first = tally.meter_pulses
    if (yield from open_valve(station, flow_m3_s)) < flow_m3_s / 2:
        raise Stopped("meter")
    yield from Means(station).over(_SETTLE_S)
    means = Means(station, _READ)
    steady_s, counted_m3 = 0, 0.0
    while counted_m3 < volume_m3 or steady_s < _STEADY_S:
        earlier_m3, counted_m3 = counted_m3, (tally.meter_pulses - first) * pulse_m3(station)
        if steady_s and counted_m3 == earlier_m3:
            raise Stopped("meter")
        lines = (
            pair("bench.volume", counted_m3, "L", 1),
            pair("bench.flow", means.flow_m3_s(), "L/min", 1),
        )
        yield from second(station, "bench.drawing", *lines)
        means.add()
        steady_s += 1
    instrument.run(OFF)
    yield from Means(station).over(3)
    instrument.beep(2)
    return (tally.meter_pulses - first) * pulse_m3(station), means


def _allowed(name: str, value: float) -> bool:
    setting: "Any" = BY_NAME[name]
    return setting.low <= value <= setting.high
