"""Moisture without a water catch. It has a log of its own, and goes to the last job on OK."""

from console.on_demand import OnDemand
from console.procedures.jobs import found_moisture
from console.procedures.prompts import BACK, OK, Amount, Menu, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_NOTABLE_FRAC = 0.02  # of the result; the bulbs' thermometers are good to 1.5 %


def estimate(station: "Station", technique: str) -> "Steps[None]":
    facts = station.open_log("estimate").ledger.facts
    station.event("technique", name=technique)
    found = yield from _find(station, technique)
    if not found:
        yield from station.close_log("aborted")
        return
    moisture_frac, at_bulbs_frac = found
    at_bulbs_pct = 100 * at_bulbs_frac if technique == "bulbs" else None
    station.event("result", moisture_pct=100 * moisture_frac, at_bulbs_pct=at_bulbs_pct)
    yield from station.close_log("finished")
    line = ("text.pair", "setting.moisture", Amount(moisture_frac, "%", 1))
    if at_bulbs_frac - moisture_frac <= _NOTABLE_FRAC * at_bulbs_frac:
        if (yield Page("water.result", line, ok="water.use")) is OK:
            found_moisture.feed(moisture_frac, technique, facts)
        return
    labels = (
        ("text.pair", "water.as_method", Amount(moisture_frac, "%", 1)),
        ("text.pair", "water.no_vacuum", Amount(at_bulbs_frac, "%", 1)),
    )
    while (yield Page("water.low", line, "water.low.do")) is OK:
        if (choice := (yield Menu("water.which", labels))) is not BACK:
            found_moisture.feed(found[choice], None if choice else technique, facts)
            return


def _find(station: "Station", technique: str) -> "Steps[tuple[float, float] | None]":
    with OnDemand():
        if technique == "fuel":
            from console.procedures.moisture_fuel import calculate

            moisture_frac = yield from calculate(station)
            return None if moisture_frac is None else (moisture_frac, moisture_frac)
        from console.procedures.moisture_probe import measure

        return (yield from measure(station, technique == "bulbs"))
