"""The train's leak check: plug the nozzle, hold a vacuum, and count what the meter still passes."""

from console.control.regulator import OFF, SHUT, VACUUM
from console.procedures.prompts import BACK, OK, Amount, Menu, Page
from isocalc import units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_PUMP_DOWN_S = 30
_SETTLE_S = 5
_MEASURE_S = 60
_RELEASED_PA = 1500


def check(
    station: "Station", stage: str, vacuum_pa: float, limit: "float | None", by_decay: bool = False
) -> "Steps[bool]":
    """Check until it passes or the operator goes on. False means going back.

    `limit` is a flow in m3/s, or with `by_decay` a loss of vacuum in Pa/s.
    """
    while True:
        if (yield Page("leak.plug", "leak.plug.do", ok="key.start")) is BACK:
            return False
        station.instrument.run(VACUUM, round(vacuum_pa))
        found = yield from _measure(station, vacuum_pa, by_decay)
        if found is None:
            station.event("leak_check_stopped", stage=stage)
            yield from _release(station)
            continue
        rate, held_pa, capacity = found
        passed = held_pa >= vacuum_pa and (limit is None or rate <= limit)
        station.event(
            "leak_check",
            stage=stage,
            rate_l_min=None if by_decay else units.from_si(rate, "L/min"),
            decay_pa_s=rate if by_decay else None,
            vacuum_pa=held_pa,
            passed=passed,
            train_l_kpa=capacity and capacity * 1e6,
        )
        if passed and capacity:
            station.instrument.set_capacity(capacity)
        station.instrument.beep(2)
        yield from _release(station)
        yield Page(
            "leak.passed" if passed else "leak.failed",
            ("text.pair", "leak.rate", _amount(rate, by_decay)),
            ("text.pair", "leak.limit", _amount(limit, by_decay)),
            ("text.pair", "channel.vacuum", Amount(held_pa, "kPa", 1)),
        )
        if passed or (yield Menu("leak.again", ("key.retry", "key.go_on"))) == 1:
            return True


def _amount(rate: "float | None", by_decay: bool) -> "Text":
    if by_decay:
        return ("leak.a_minute", Amount(rate and rate * 60, "Pa", 0))
    return Amount(rate, "L/min", 2)


def _measure(
    station: "Station", vacuum_pa: float, by_decay: bool
) -> "Steps[tuple[float, float, float | None] | None]":
    """The leak, the vacuum it was found at, and the train's capacity in m3/Pa; None if stopped."""
    instrument = station.instrument
    at_rest = instrument.latest
    pumped_s = 0
    while (instrument.latest.vacuum_pa or 0) < vacuum_pa and pumped_s < _PUMP_DOWN_S:
        pumped_s += 1
        if not (yield from _second(station, "leak.pumping", None)):
            return None
    for left_s in range(_SETTLE_S, 0, -1):
        if by_decay and left_s == 2:
            instrument.run(SHUT)
        if not (yield from _second(station, "leak.pumping", None)):
            return None
    first = instrument.latest
    held_pa = first.vacuum_pa or 0.0
    for left_s in range(_MEASURE_S, 0, -1):
        if not (yield from _second(station, "leak.measuring", left_s)):
            return None
        held_pa = min(held_pa, instrument.latest.vacuum_pa or 0.0)

    # In each stretch, volume = capacity * rise in vacuum + leak * time at vacuum. The vacuum is
    # held in a sawtooth, so without the first term a small leak would be misread by a tenth.
    drawn_m3, drawn_pa, drawn_s = _between(station, at_rest, first)
    volume_m3, rise_pa, seconds = _between(station, first, instrument.latest)
    if by_decay:
        capacity = drawn_m3 / drawn_pa if drawn_pa > vacuum_pa / 2 else None
        return max(-rise_pa, 0.0) / seconds, (first.vacuum_pa or 0.0) if held_pa else 0.0, capacity
    if held_pa < vacuum_pa or drawn_pa < vacuum_pa / 2:
        return volume_m3 / seconds, held_pa, None
    drawn_s -= pumped_s / 2
    capacity = (drawn_m3 * seconds - volume_m3 * drawn_s) / (drawn_pa * seconds - rise_pa * drawn_s)
    return max(volume_m3 - capacity * rise_pa, 0.0) / seconds, held_pa, capacity


def _between(station: "Station", first: "Second", last: "Second") -> "tuple[float, float, float]":
    """Volume, rise in vacuum and time from one second to a later one."""
    return (
        (last.meter_pulses - first.meter_pulses) * station.instrument.pulse_m3,
        (last.vacuum_pa or 0.0) - (first.vacuum_pa or 0.0),
        last.seconds_since(first),
    )


def _second(station: "Station", title: str, left_s: "int | None") -> "Steps[bool]":
    """Show one second of the check. False if the operator has stopped it."""
    vacuum = ("text.pair", "channel.vacuum", Amount(station.instrument.latest.vacuum_pa, "kPa", 1))
    lines = (vacuum, Amount(left_s, "m:s", 0)) if left_s else (vacuum,)
    page = Page(title, *lines, ok=None, live=True)
    return (yield page) is None and station.instrument.regulator.mode != OFF


def _release(station: "Station") -> "Steps[None]":
    """The plug comes out before the pump stops, or the impingers are sucked back. A450 6(1)4(4)."""
    instrument = station.instrument
    if instrument.regulator.mode != OFF:
        instrument.run(SHUT)
    while (vacuum_pa := instrument.latest.vacuum_pa) is None or vacuum_pa > _RELEASED_PA:
        lines = ("leak.release.do", Amount(vacuum_pa, "kPa", 1))
        ok = "key.next" if vacuum_pa is None else None
        if (yield Page("leak.release", *lines, ok=ok, live=True)) is OK:
            break
    instrument.run(OFF)
