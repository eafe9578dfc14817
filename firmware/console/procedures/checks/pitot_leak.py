"""The pitot lines' leak check: each must hold a pressure for a time. A450 6(1)2(9)a."""

from console.procedures.prompts import BACK, OK, Amount, Menu, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from isocalc.methods.base import Method

# The methods ask for a "stable" reading. This is one division of their manometer, 0.1 inH2O.
_MOST_DROP_PA = 25.0
_SEALED_PA_S = 5.0


def check(station: "Station", method: "Method", stage: str) -> "Steps[bool]":
    """Check both lines until they pass or the operator goes on. False means going back."""
    while True:
        drops_pa = []
        for side in ("impact", "static"):
            drop_pa = yield from _hold(station, method, side)
            if drop_pa is BACK:
                return False
            drops_pa.append(drop_pa)
            if drop_pa is None or drop_pa > _MOST_DROP_PA:
                break
        held = all(drop_pa is not None and drop_pa <= _MOST_DROP_PA for drop_pa in drops_pa)
        drops_pa.append(None)
        station.event(
            "pitot_leak_check",
            stage=stage,
            held=held,
            impact_drop_pa=drops_pa[0],
            static_drop_pa=drops_pa[1],
        )
        if held or (yield Menu("pitot.failed", ("key.retry", "key.go_on"))) == 1:
            return True


def _hold(station: "Station", method: "Method", side: str) -> "Steps[Any]":
    """The fall in pressure over the method's time; None if it would not hold at all; or BACK."""
    needed = Amount(method.pitot_leak_pa, "Pa", 0)
    start_pa = None
    while True:
        dp_pa = station.instrument.latest.dp_pa
        steady = start_pa and dp_pa and abs(dp_pa - start_pa) < _SEALED_PA_S
        start_pa = dp_pa
        if steady and start_pa and start_pa >= method.pitot_leak_pa:
            break
        lines = (("pitot.%s.do" % side, needed), Amount(dp_pa, "Pa", 0))
        page = Page("pitot." + side, *lines, ok="pitot.leaks", live=True)
        while (answer := (yield page)) is not None:
            if answer is BACK or answer is OK:
                return BACK if answer is BACK else None
    station.instrument.beep()
    for left_s in range(method.pitot_leak_s, 0, -1):
        lines = (Amount(station.instrument.latest.dp_pa, "Pa", 0), Amount(left_s, "m:s", 0))
        page = Page("pitot.holding", *lines, ok=None, live=True)
        while (answer := (yield page)) is not None:
            if answer is BACK:
                return BACK
    end_pa = station.instrument.latest.dp_pa
    station.instrument.beep(2)
    while abs(station.instrument.latest.dp_pa or 0) > method.pitot_leak_pa / 2:
        if (yield Page("pitot.open", "pitot.open.do", live=True)) is OK:
            break
    return None if end_pa is None else start_pa - end_pa
