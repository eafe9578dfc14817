"""What the page may ask for. Each act has a list of the values that it takes, and no others."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from isokin.errors import InputError
from isokin.panel.live import LiveDay
from isokin.simulator.conditions import Fault
from isokin.simulator.faults import KINDS
from isokin.simulator.world import KEYS

SPEEDS = (0, 1, 3, 10, 1000)
FAULTS = {
    f"{name}.{channel}" if channel else name: Fault(name, channel=channel)
    for name, kind in KINDS.items()
    for channel in kind.channels or (None,)
}

_YES_NO = (True, False)
_BREATH_PA = 900.0  # above what any method asks for the pitot's leak check


@dataclass(frozen=True)
class _Act:
    """`do` returns what the person reads off, if anything."""

    do: Callable[[LiveDay, Any], dict[str, float] | None]
    values: Collection[object] = (None,)


def perform(day: LiveDay, name: object, value: object) -> dict[str, float]:
    acts = _acts(day)
    act = acts[one_of("act", name, acts)]
    value = one_of(str(name), value, act.values)
    return day.call(lambda: act.do(day, value)) or {}


def one_of(field: str, value: object, allowed: Collection[Any]) -> Any:  # noqa: ANN401
    if not any(type(value) is type(one) and value == one for one in allowed):
        raise InputError("request", field, f"must be one of {', '.join(map(str, allowed))}")
    return value


def _acts(day: LiveDay) -> dict[str, _Act]:
    return {
        "key": _Act(LiveDay.tap, KEYS),
        "speed": _Act(lambda day, speed: setattr(day, "speed", speed), SPEEDS),
        "deputy": _Act(_call_deputy, _YES_NO),
        "probe": _Act(_move_probe, range(day.preparation.points + 1)),
        "plug": _Act(lambda day, plugged: day.world.plug_nozzle(plugged), _YES_NO),
        "pitot": _Act(_seal_pitot, ("impact", "static", "open")),
        "dial": _Act(lambda day, _: {"dial_l": 1000 * day.world.read_dial_m3()}),
        "weigh": _Act(_weigh),
        "empty": _Act(lambda day, _: setattr(day, "tare", day.world.catch())),
        "card": _Act(_move_card, _YES_NO),
        "power": _Act(_switch_power, _YES_NO),
        "fault": _Act(lambda day, name: day.world.faults.start(FAULTS[name]), FAULTS),
        "mend": _Act(lambda day, kind: day.world.faults.mend(kind), KINDS),
    }


def _call_deputy(day: LiveDay, wanted: bool) -> None:
    if wanted:
        day.deputy.take_over()
    else:
        day.deputy.hand_back()


def _move_probe(day: LiveDay, position: int) -> None:
    day.world.point = position
    day.world.move_probe(position)


def _seal_pitot(day: LiveDay, side: str) -> None:
    if side == "open":
        day.world.open_pitot()
    else:
        day.world.seal_pitot(side, _BREATH_PA)


def _weigh(day: LiveDay, _: None) -> dict[str, float]:
    catch = day.world.catch()
    return {
        "condensed_g": 1000 * (catch.condensed_kg - day.tare.condensed_kg),
        "desiccant_g": 1000 * (catch.desiccant_kg - day.tare.desiccant_kg),
    }


def _move_card(day: LiveDay, inward: bool) -> None:
    if inward:
        day.world.faults.mend("card_out")
        day.world.insert_card()
    else:
        day.world.pull_card()


def _switch_power(day: LiveDay, on: bool) -> None:
    if on:
        day.world.faults.mend("power_cut")
        day.world.restore_power()
    else:
        day.world.cut_power(torn=True)
