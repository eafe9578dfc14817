"""From the pump to the orifice, the plumbing must hold a pressure. A450 6(1)2(7), GB/T 5.2.2.3 c.

Gas that is lost here was sampled and is not counted. The orifice's sensor is the manometer.
"""

from micropython import const

from console.procedures.bench import Stopped, pair, second, today
from console.procedures.prompts import BACK, OK, Amount, Page
from console.storage import corrections
from isocalc import tolerances

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from isocalc.methods.base import Method

_HOLD_S = const(60)
# The methods ask for no fall that a manometer shows. This is one of its divisions, 0.1 inH2O.
_MOST_DROP_PA = 25.0


def check(station: "Station", method: "Method") -> "Steps[bool]":
    """Check until it passes or the operator leaves. False if no attempt was completed."""
    if (yield Page("exam.rig", "exam.rig.do")) is BACK:
        return False
    tried = False
    while start_pa := (yield from _pressurise(station, *tolerances.meter_leak_pa(method.name))):
        try:
            drop_pa = yield from _hold(station, start_pa)
        except Stopped:
            station.event("meter_leak_check_stopped")
            continue
        tried = True
        # A rise is no pass either: warming gas can hide a leak.
        passed = drop_pa is not None and abs(drop_pa) <= _MOST_DROP_PA
        station.event("meter_leak_check", start_pa=start_pa, drop_pa=drop_pa, passed=passed)
        station.instrument.beep(2)
        lines = (pair("exam.drop", drop_pa, "Pa", 0), pair("leak.limit", _MOST_DROP_PA, "Pa", 0))
        if passed:
            if day := today(station):
                corrections.load().update({"meter_leak_checked": day})
            yield Page("exam.tight", *lines)
            break
        if (yield Page("exam.leaks", *lines, ok="key.retry")) is BACK:
            break
    yield Page("exam.unrig", "exam.unrig.do", ok="key.done")
    return tried


def _pressurise(station: "Station", low_pa: float, high_pa: float) -> "Steps[float | None]":
    advice = ("exam.blow.do", Amount(low_pa, "Pa", 0, True), Amount(high_pa, "Pa", 0))
    while True:
        dh_pa = station.instrument.latest.dh_pa
        ready = dh_pa is not None and low_pa <= dh_pa <= high_pa
        answer = yield Page(
            "exam.blow",
            Amount(dh_pa, "Pa", 0),
            advice,
            ok="key.start" if ready else None,
            live=True,
        )
        if answer is BACK or answer is OK:
            return dh_pa if answer is OK else None


def _hold(station: "Station", start_pa: float) -> "Steps[float | None]":
    for left_s in range(_HOLD_S, 0, -1):
        lines = (Amount(station.instrument.latest.dh_pa, "Pa", 0), Amount(left_s, "m:s", 0))
        yield from second(station, "exam.holding", *lines)
    end_pa = station.instrument.latest.dh_pa
    return None if end_pa is None else start_pa - end_pa
