"""The checks that can be made outside a run. Each has a log of its own."""

from micropython import const

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Menu, Page

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from isocalc.methods.base import Method

_CHECKS = ("self_test", "zero", "pitot_leak", "train_leak", "meter_leak")
_STAGE = "check"
_USUAL_VACUUM_PA = 50700.0  # for a method that names none: the 380 mmHg of the others
_USUAL_DH_AT_PA = 458.0  # good enough to pump down with; the leak is counted in pulses


def run(station: "Station") -> "Steps[None]":
    at = 0
    while (at := (yield Menu("exam.title", ["exam." + name for name in _CHECKS], at))) is not BACK:
        with OnDemand():
            yield from _check(station, _CHECKS[at])
        station.method = None


def _check(station: "Station", name: str) -> "Steps[None]":
    if name == "self_test":
        from console.procedures.checks import bring_up

        yield from bring_up.run(station)
        return
    method = None
    if name != "zero":
        with OnDemand():
            from console.procedures.bench import choose_method

            method = yield from choose_method(station)
        if not method:
            return
    journal = station.open_log("check")
    journal.fact("item", name)
    with OnDemand():
        from console.procedures.checks.zero import zero

        done = yield from zero(station)
    if done and method:
        journal.fact("judged_by", method.name)
        done = yield from _leak(station, method, name)
    yield from station.close_log("finished" if done else "aborted")
    if done and not method:
        yield Page("exam.zeroed", "exam.zeroed.say", ok="key.done")
    elif done and name == "meter_leak" and "meter_y" in station.calibration.values:
        # A console with no calibration may have been wiped, and must not replace the card's copy.
        from console.procedures.calibration.cal_copy import copy

        yield from copy(station)


def _leak(station: "Station", method: "Method", name: str) -> "Steps[bool]":
    if name == "pitot_leak":
        from console.procedures.checks import pitot_leak

        return pitot_leak.check(station, method, _STAGE)
    if name == "meter_leak":
        from console.procedures.checks import meter_leak

        return meter_leak.check(station, method)
    return _train(station, method)


def _train(station: "Station", method: "Method") -> "Steps[bool]":
    from console.procedures.asking import Figure, in_turn
    from console.procedures.checks import train_leak

    decay_pa_s = method.band("leak_decay")[1]
    by_decay = decay_pa_s and (yield Menu("exam.leak_by", ("exam.by_flow", "exam.by_decay")))
    if by_decay is BACK:
        return False
    asked = [Figure("vacuum_pa", "kPa", 5, 80, 1)]
    if method.leak_frac and not by_decay:
        asked.append(Figure("run_flow_m3_s", "L/min", 0.5, 60, 1))
    values = [method.leak_vacuum_pa or _USUAL_VACUUM_PA, 0.015 / 60]
    if not (yield from in_turn(asked, values)):
        return False
    known = station.calibration.get
    station.instrument.set_meter(float(known("pulse_volume_m3") or 0), float(known("meter_y") or 1))
    station.instrument.set_orifice(float(known("orifice_dh_at_pa") or _USUAL_DH_AT_PA))
    limit = decay_pa_s if by_decay else method.leak_limit_m3_s(values[1])
    return (yield from train_leak.check(station, _STAGE, values[0], limit, bool(by_decay)))
