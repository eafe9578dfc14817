"""The faults that a scenario can ask for, and the schedule that brings them about."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import TYPE_CHECKING

from isokin.simulator import cardimage
from isokin.simulator.conditions import Fault

if TYPE_CHECKING:
    from isokin.simulator.world import World

_PRESSURES = ("pitot", "pitot_low", "orifice", "static", "vacuum")
_THERMOCOUPLES = ("stack", "probe", "filter", "impinger", "meter_in", "meter_out", "aux")
_HEATERS = ("probe", "filter")
_ZERO_SHIFT_PA = 10.0
_SWAP_S = 2.0

Undo = Callable[[], None]
Start = Callable[["World", str], Undo]


@dataclass(frozen=True)
class Kind:
    """`start` takes the world and the channel, and returns what ends the fault.

    A kind that `repeats` is one that the console or the operator can clear, so it can strike again.
    """

    start: Start
    channels: tuple[str, ...] = ()
    repeats: bool = False


def _flag(find: Callable[["World", str], list[object]], name: str) -> Start:
    """A fault that is one attribute of some parts."""

    def start(world: "World", channel: str) -> Undo:
        def set_all(value: bool) -> None:
            for part in find(world, channel):
                setattr(part, name, value)

        set_all(True)
        return lambda: set_all(False)

    return start


def _of(path: str, name: str) -> Start:
    return _flag(lambda world, channel: [attrgetter(path.format(channel))(world)], name)


def _sensors(world: "World", channel: str) -> list[object]:
    parts = world.electronics
    if channel == "barometer":
        return [parts.barometer]
    if channel in _THERMOCOUPLES:
        return [parts.thermocouples[channel]]
    # The pitot channel is both of its sensors.
    return [chip for name, chip in parts.pressure.items() if name.startswith(channel)]


def _power_cut(world: "World", channel: str) -> Undo:
    world.cut_power(torn=True)
    return world.restore_power


def _zero_drift(world: "World", channel: str) -> Undo:
    def shift(by_pa: float) -> None:
        for name, chip in world.electronics.pressure.items():
            if name.startswith(channel):
                chip.offset_pa += by_pa

    shift(_ZERO_SHIFT_PA)
    return lambda: shift(-_ZERO_SHIFT_PA)


def _card_out(world: "World", channel: str) -> Undo:
    world.pull_card()
    return world.insert_card


def _other_card(make: Callable[[int], cardimage.CardImage]) -> Start:
    def start(world: "World", channel: str) -> Undo:
        def swap(image: cardimage.CardImage) -> None:
            world.pull_card()
            world.after(_SWAP_S, lambda: world.insert_card(image))

        first = world.card
        swap(make(first.serial + 1))
        return lambda: swap(first)

    return start


def _card_full(world: "World", channel: str) -> Undo:
    image = world.card
    cardimage.set_full(image, True)
    return lambda: cardimage.set_full(image, False)


def _i2c_stuck(world: "World", channel: str) -> Undo:
    world.electronics.i2c.set_stuck(True)
    return lambda: world.electronics.i2c.set_stuck(False)


def _display_dead(world: "World", channel: str) -> Undo:
    def set_dead(dead: bool) -> None:
        world.display.dead = dead
        world.display.power_up()

    set_dead(True)
    return lambda: set_dead(False)


def _clock_lost(world: "World", channel: str) -> Undo:
    world.electronics.clock.lose_time()
    return lambda: None


KINDS = {
    "power_cut": Kind(_power_cut, repeats=True),
    "card_out": Kind(_card_out, repeats=True),
    "card_full": Kind(_card_full),
    "card_slow": Kind(_of("electronics.card", "slow")),
    "card_swapped": Kind(_other_card(cardimage.fat32)),
    "card_unformatted": Kind(_other_card(cardimage.CardImage)),
    "card_exfat": Kind(_other_card(cardimage.exfat)),
    "sensor_dead": Kind(_flag(_sensors, "dead"), (*_PRESSURES, "barometer", *_THERMOCOUPLES)),
    "zero_drift": Kind(_zero_drift, _PRESSURES),
    "thermocouple_open": Kind(_flag(_sensors, "open"), _THERMOCOUPLES),
    "thermocouple_shorted": Kind(_flag(_sensors, "shorted"), _THERMOCOUPLES),
    "thermocouple_reversed": Kind(_flag(_sensors, "reversed"), _THERMOCOUPLES),
    "thermocouple_stale": Kind(_flag(_sensors, "stale"), _THERMOCOUPLES),
    "heater_stuck_on": Kind(_of("plant.heat.{}", "stuck_on"), _HEATERS),
    "heater_open": Kind(_of("plant.heat.{}", "open"), _HEATERS),
    "pitot_blocked": Kind(_of("plant.probe", "blocked")),
    "pitot_swapped": Kind(_of("plant.probe", "swapped")),
    "pitot_leak": Kind(_of("plant.probe", "leaky")),
    "filter_clogged": Kind(_of("plant", "clogging")),
    "filter_torn": Kind(_of("plant", "torn")),
    "leak": Kind(_of("plant", "holed")),
    "meter_stuck": Kind(_of("plant", "meter_stuck")),
    "valve_stuck": Kind(_of("plant", "valve_stuck")),
    "i2c_stuck": Kind(_i2c_stuck, repeats=True),
    "display_dead": Kind(_display_dead),
    "clock_lost": Kind(_clock_lost, repeats=True),
    "ice_melted": Kind(_of("plant.heat", "ice_melted")),
}


class Schedule:
    """`active` lists the faults now in force. The same fault twice over is no worse than once."""

    def __init__(self, world: "World", faults: tuple[Fault, ...]) -> None:
        self._world = world
        self._waiting = sorted(faults, key=attrgetter("at_s"))
        self._undo: dict[tuple[str, str | None], Undo] = {}
        self.active: list[Fault] = []

    def step(self, sampling_s: float) -> None:
        # A fault at 0 s begins with the sampling, not with the world.
        while self._waiting and self._waiting[0].at_s < sampling_s:
            self.start(self._waiting.pop(0))

    def start(self, fault: Fault) -> None:
        """Bring `fault` about now, whatever its `at_s`."""
        fault = replace(fault)  # its own object, which `_end` tells from an equal one
        self.active.append(fault)
        if _what(fault) not in self._undo or KINDS[fault.kind].repeats:
            self._undo[_what(fault)] = KINDS[fault.kind].start(self._world, fault.channel or "")
        if fault.duration_s is not None:
            self._world.after(fault.duration_s, lambda: self._end(fault))

    def mend(self, kind: str) -> None:
        """End every fault of this kind, as an operator's repair would."""
        for fault in [fault for fault in self.active if fault.kind == kind]:
            self._end(fault)

    def _end(self, fault: Fault) -> None:
        self.active = [other for other in self.active if other is not fault]
        if _what(fault) in self._undo and _what(fault) not in map(_what, self.active):
            self._undo.pop(_what(fault))()


def _what(fault: Fault) -> tuple[str, str | None]:
    return fault.kind, fault.channel
