"""What can be checked at once and with no hands. The full self-test is in bring_up.py."""

from micropython import const

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Menu, Page
from isocalc import dates
from isocalc.limits import Checklist

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.methods.base import Method
    from isocalc.run import Date
    from isocalc.settings import Value

# channel: the reading that it gives
READINGS = {
    "pitot": "dp_pa",
    "orifice": "dh_pa",
    "static": "total_pa",
    "vacuum": "vacuum_pa",
    "barometer": "barometer_pa",
}

_LABELS = {"meter_leak_check": "exam.meter_leak"}
_STARTING_S = const(4)  # the barometer's first reading comes this long after power


def quick(station: "Station", values: "dict[str, Value] | None" = None) -> "Steps[bool]":
    """Shows nothing if all is well. Returns False if the operator backs out.

    `values` are a job's, where they have calibration dates of their own.
    """
    while True:
        for _ in range(_STARTING_S):
            if not _silent(station):
                break
            if (yield Page("self.checking", ok=None, live=True)) is BACK:
                return False
        faults = _faults(station, values or station.calibration.values)
        station.event("quick_test", passed=not faults, faults=" ".join(f[0] for f in faults))
        if not faults:
            return True
        station.instrument.beep(3)
        choices = ["key.retry", "key.go_on"]
        if station.clock.now() is None:
            choices.insert(0, "self.set_clock")
        answer: "Any" = BACK
        while answer is BACK:
            if (yield Page("self.trouble", *[text for _, text in faults])) is BACK:
                return False
            answer = yield Menu("self.what_now", choices)
        if choices[answer] == "key.go_on":
            return True
        if choices[answer] == "self.set_clock":
            with OnDemand():
                from console.procedures.set_clock import set_clock

                yield from set_clock(station)


def card_works(station: "Station") -> bool:
    """Whether the card is one that a log can go to."""
    if station.journal:
        station.save()
        return not station.journal.file.backlog
    with OnDemand():
        from console.storage.card_files import trouble

        return not trouble(station.card)


def _faults(station: "Station", values: "dict[str, Value]") -> "list[tuple[str, Text]]":
    """Each as its name in the log, and what the operator is told."""
    faults: "list[tuple[str, Text]]" = [
        (name, ("self.silent", "channel." + name)) for name in _silent(station)
    ]
    now = station.clock.now()
    for name, sound in (
        ("stop_key", not station.instrument.tick.keys.stop_down),
        ("card", card_works(station)),
        ("clock", now),
    ):
        if not sound:
            faults.append((name, "self.no_" + name))
    if now and station.method:
        sheet = Checklist(station.method.limits)
        for name in sorted(sheet.limits):
            if name.endswith("_calibration"):
                since = values.get(name[: -len("ion")] + "ed")
                sheet.age(name, dates.parse(since) if since else None, now[:3])
        _age_of_meter_leak(sheet, station.method, now[:3])
        for check in sheet.checks:
            if check.status != "pass" and (check.status != "missing" or check.required):
                key = "self.never" if check.status == "missing" else "self.overdue"
                faults.append((check.id, (key, _LABELS.get(check.id, "check." + check.id))))
    return faults


def _age_of_meter_leak(sheet: Checklist, method: "Method", today: "Date") -> None:
    """Only once this console has made the check: a laboratory may keep that record elsewhere."""
    with OnDemand():
        from console.storage import corrections
        from isocalc import tolerances

        since = corrections.load().get("meter_leak_checked")
        if since and method.samples:
            sheet.limits = tolerances.load(method.name)
            sheet.age("meter_leak_check", dates.parse(since), today)


def _silent(station: "Station") -> "list[str]":
    now = station.instrument.latest
    names = _needed(station.method)
    return [name for name in names if getattr(now, READINGS.get(name, name + "_c")) is None]


def _needed(method: "Method | None") -> "list[str]":
    limits = method.limits if method else {}
    samples = not method or method.samples
    names = ["barometer"]
    if not method or not samples or "isokinetic" in limits:
        names += ["pitot", "static", "stack"]
    if samples:
        names += ["orifice", "vacuum", "meter_in", "meter_out"]
    for name, check in (("probe", "probe"), ("filter", "filter"), ("impinger", "exit")):
        if check + "_temperature" in limits:
            names.append(name)
    return names
