"""Moisture by calculation from the fuel and the flue gas. A101 6(4)2(1), A450 6(1)2(8)."""

from console.procedures import form
from console.procedures.prompts import BACK, Menu, Page, confirm, label, shown
from console.storage import jobs
from isocalc import fuel, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Setting

# Ash is the rest of a solid fuel. A gas has no such rest.
_LEAST_GAS_FRAC = 0.98
_WETTEST_FRAC = 0.95


class _Figure(settings.Number):
    topic = "fuel"


_ELEMENTS = [_Figure("fuel_%s_frac" % name, "%", 0, 100, 1, 0) for name in fuel.ELEMENTS]
_GASES = [_Figure("fuel_%s_frac" % name, "%", 0, 100, 1, 0) for name in sorted(fuel.GASES)]
_FLUE = [settings.BY_NAME[name] for name in ("o2_frac", "co2_frac", "co_frac")]
_AIR = [
    _Figure("air_temperature_c", "C", -40, 60, 0),
    _Figure("air_humidity_frac", "%", 0, 100, 0),
    _Figure("added_water", "", 0, 99, 2, 0),
]


def calculate(station: "Station") -> "Steps[float | None]":
    """None if the operator gives up."""
    kind = yield Menu("fuel.kind", ("fuel.solid", "fuel.gas"))
    if kind is BACK:
        return None
    declared = (_GASES if kind else _ELEMENTS) + _FLUE + _AIR
    known = jobs.last().values
    values: "list[Any]" = [known.get(setting.name, setting.default) for setting in declared]
    while (yield from _fill_in(declared, values)):
        barometer_pa = station.instrument.latest.barometer_pa
        found = _moisture_frac(bool(kind), values, barometer_pa)
        if isinstance(found, str):
            yield Page("water.impossible", found)
            continue
        for setting, value in zip(declared, values):
            station.log().set(
                setting, value, "job" if value == known.get(setting.name) else "typed"
            )
        station.event("fuel", state="gas" if kind else "solid_or_liquid", barometer_pa=barometer_pa)
        return found
    return None


def _fill_in(declared: "list[Setting]", values: "list[Any]") -> "Steps[bool]":
    """Any line can be changed, in any order. The last one asks for those still empty."""
    at = 0
    while True:
        lines: "list[Text]" = [label(setting) for setting in declared]
        texts = [shown(setting, value) for setting, value in zip(declared, values)]
        answer = yield Menu("fuel.title", lines + ["fuel.work"], at, texts + ["job.no_value"])
        if answer is BACK:
            if (yield from confirm("sheet.discard.sure", "sheet.discard")):
                return False
            continue
        at = answer
        empty = [index for index, value in enumerate(values) if value is None]
        for index in [at] if at < len(declared) else empty:
            if (value := (yield from form.ask(declared[index], values[index]))) is None:
                break
            values[index] = value
        else:
            if at == len(declared):
                return True
            at += 1


def _moisture_frac(
    is_gas: bool, values: "list[Any]", barometer_pa: "float | None"
) -> "float | str":
    """The moisture, or the text that says why there is none."""
    names = sorted(fuel.GASES) if is_gas else fuel.ELEMENTS
    parts = dict(zip(names, values))
    o2_frac, co2_frac, co_frac, air_c, humidity_frac, added_water = values[len(names) :]
    if not (_LEAST_GAS_FRAC if is_gas else 0) <= sum(parts.values()) <= fuel.MOST_FRAC:
        return "fuel.not_whole"
    if barometer_pa is None:
        return "water.no_readings"
    burnt = fuel.Fuel(
        parts=parts,
        is_gas=is_gas,
        humidity_frac=humidity_frac,
        air_temperature_c=air_c,
        added_water=added_water,
    )
    try:
        flue = fuel.flue_gas(burnt, o2_frac, co2_frac, co_frac, barometer_pa)
    except ValueError:
        return "fuel.unlike"
    return flue.moisture_frac if 0 <= flue.moisture_frac <= _WETTEST_FRAC else "fuel.unlike"
