"""The self-test of all that moves no gas and makes no heat."""

from micropython import const

from console.control.sensors import THERMOCOUPLES
from console.drivers.keys import NAMES
from console.procedures.bench import Means
from console.procedures.checks.self_test import card_works
from console.procedures.prompts import Menu, Page, Plain

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.drivers.ds3231 import Time
    from console.procedures.checks.bring_up import Report
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_WATCH_S = const(5)
_OPTIONAL = ("pitot_low", "aux")
_MOST_REJECTED = const(2)
_MOST_OFFSET = 0.05  # of full scale
_MOST_COLD_SPREAD_C = 8.0
_LEAST_C = -35.0  # a hot thermocouple with its leads reversed reads lower
_KEY_S = const(10)


def sensors(station: "Station", report: "Report") -> "Steps[None]":
    chips = station.instrument.tick.sensors
    everything = list(chips.pressures.values()) + chips.thermocouples
    rejected = {chip: chip.rejected for chip in everything}
    earlier = station.clock.now()
    yield from Means(station).over(_WATCH_S)
    for chip in everything:
        rejected[chip] = chip.rejected - rejected[chip]

    for name in sorted(chips.pressures):
        chip = chips.pressures[name]
        raw_pa = None if chip.mpa is None else (chip.mpa + chip.zero_mpa) / 1000
        off = raw_pa and abs(raw_pa) * 1000 > _MOST_OFFSET * chip.full_scale_mpa
        _add(report, name, "pa", raw_pa, rejected[chip], "mend.offset" if off else None)

    now = station.instrument.latest
    colds_c = sorted(chip.cold / 16 for chip in chips.thermocouples if chip.hot is not None)
    for name, chip in zip(THERMOCOUPLES, chips.thermocouples):
        celsius, fault = getattr(now, name + "_c"), None
        if celsius is not None and colds_c:
            if abs(chip.cold / 16 - colds_c[len(colds_c) // 2]) > _MOST_COLD_SPREAD_C:
                fault = "mend.cold_junction"
            elif celsius < _LEAST_C:
                fault = "mend.reversed"
        _add(report, name, "c", celsius, rejected[chip], fault)

    _add(report, "barometer", "pa", now.barometer_pa, 0, None)
    report.add("clock", _clock_fault(earlier, station.clock.now()))
    report.add("card", None if card_works(station) else "self.no_card")


def _add(
    report: "Report",
    name: str,
    unit: str,
    value: "float | None",
    rejected: int,
    fault: "str | None",
) -> None:
    part = name + "_" + unit
    label = "trial." + part if name == "aux" else "channel." + name
    if value is None and name in _OPTIONAL:
        report.skip(part, ("trial.absent", label))
        return
    fault = "self.silent" if value is None else "mend.noisy" if rejected > _MOST_REJECTED else fault
    report.add(part, fault and (fault, label), reading=value, rejected=rejected)


def _clock_fault(earlier: "Time | None", now: "Time | None") -> "Text | None":
    if not earlier or not now:
        return "self.no_clock"
    return "mend.clock_still" if now == earlier else None


def keys(station: "Station", report: "Report") -> "Steps[None]":
    """One at a time, so that two keys on each other's inputs are found too."""
    pad = station.instrument.tick.keys
    for bit, name in enumerate(NAMES):
        label = Plain(name.upper()) if bit > 3 else "trial." + name
        pad.seen = 0
        left_s = _KEY_S
        while left_s and not pad.seen:
            left_s -= (yield Page("trial.press", label, ok=None, live=True)) is None
        report.add("key_" + name, None if pad.seen == 1 << bit else ("mend.no_key", label))


def buzzer(station: "Station", report: "Report") -> "Steps[None]":
    if station.preferences.get("buzzer") == "off":
        report.skip("buzzer", "trial.buzzer_off")
        return
    answer = 0
    while answer == 0:
        station.instrument.beep(4)
        answer = yield Menu("trial.heard", ("trial.again", "trial.yes", "trial.no"))
    if answer in (1, 2):
        report.add("buzzer", None if answer == 1 else "mend.no_buzzer")
    else:
        report.skip("buzzer", ("trial.left_out", "trial.buzzer"))
