"""How hot the gas leaves the probe at each setting of its heater. GB/T 12.2.8 has no limit."""

from micropython import const

from console.control.regulator import OFF
from console.procedures import form
from console.procedures.asking import Figure, in_turn
from console.procedures.bench import Means, open_valve, pair, steady, today
from console.procedures.calibration.cal_sheet import Sheet, keep, work
from console.procedures.prompts import BACK, Amount, Page
from isocalc import stats

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_SETTINGS_C = (120, 140, 160)


def probe_heat(station: "Station") -> "Steps[bool]":
    instrument, day = station.instrument, today(station)
    asked = (Figure("heat_c", "C", 20, 160, 0), Figure("flow_m3_s", "L/min", 3, 40, 0))
    plan = [0.0, 0.02 / 60]

    def line() -> "Text":
        return pair("channel.probe", instrument.latest.probe_c, "C", 1)

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        plan[0] = _SETTINGS_C[count % len(_SETTINGS_C)]
        if not (yield from in_turn(asked, plan)):
            return None
        try:
            instrument.heat(plan[0], None)
            yield from open_valve(station, plan[1])
            if not (yield from steady("rig.outlet", "rig.outlet.do", line)):
                return None
            if instrument.regulator.mode == OFF:  # by STOP: this is no longer flowing gas
                return None
            means = yield from Means(station, ("probe_c",)).over(4)
            probe_c = means.need("probe_c", "probe")
            outlet_c = yield from form.ask(Figure("outlet_c", "C", 0, 200, 1), plan[0])
        finally:
            instrument.run(OFF)
            instrument.heat(None, None)
        if outlet_c is None:
            return None
        station.event(
            "probe_heat_point",
            setting_c=plan[0],
            probe_c=probe_c,
            outlet_c=outlet_c,
            flow_l_min=means.flow_m3_s() * 60000,
        )
        return probe_c, float(outlet_c)

    def judge(pairs: "list[tuple[float, float]]") -> Sheet:
        sheet = Sheet(station)
        drop_c = stats.mean([probe_c - outlet_c for probe_c, outlet_c in pairs])
        sheet.lines = [pair("limit.probe_drop", drop_c, "dC", 1), "limit.probe_outlet"]
        sheet.lines += [pair(Amount(each[0], "C", 0), each[1], "C", 0) for each in pairs]
        return sheet.offer("sheet.store", {"probe_drop_c": drop_c, "probe_heat_checked": day})

    if (yield Page("rig.probe", "rig.probe.do")) is BACK:
        return False
    return keep(station, (yield from work(station, take, judge, len(_SETTINGS_C))))
