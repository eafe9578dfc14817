"""The course of every calibration: take readings, judge them, and store what is accepted."""

from micropython import const

from console.control.regulator import OFF
from console.on_demand import OnDemand
from console.procedures.bench import Stopped, amount, pair
from console.procedures.prompts import BACK, Menu, Page, confirm
from isocalc.limits import Checklist

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Value


class Sheet(Checklist):
    """Checks against a method's tolerances, with their lines for the screen."""

    def __init__(self, station: "Station", method_name: str = "") -> None:
        self.method_name = method_name or (station.method.name if station.method else "")
        with OnDemand():
            from isocalc import tolerances

            super().__init__(tolerances.load(self.method_name))
        self.lines: "list[Text]" = []
        self.offers: "list[tuple[str, Any]]" = []
        """What may be stored, each under its label. With none, the calibration has failed."""

    def hold(
        self,
        check_id: str,
        value: "float | None",
        unit: str = "",
        decimals: int = 0,
        label: "Text | None" = None,
    ) -> None:
        if check_id not in self.limits:
            return
        self.add(check_id, value)
        check = self.checks[-1]
        line = pair(label or "limit." + check_id, value, unit, decimals)
        if check.status == "pass":
            self.lines.append(line)
            return
        low, high = amount(check.low, unit, decimals), amount(check.high, unit, decimals)
        over = check.high is not None and (value or 0) >= check.high
        self.lines = [line, ("limit.most", high) if over else ("limit.least", low)] + self.lines

    def refuse(self, why: str) -> None:
        """For what is wrong under any method."""
        self.lines.insert(0, why)
        self.offers = []
        self.record(why.partition(".")[2], False, None, (None, None, "console", 0))

    def passes(self) -> bool:
        return all(check.status in ("pass", "warn") for check in self.checks)

    def offer(self, label: str, found: object) -> "Sheet":
        if self.passes():
            self.offers.append((label, found))
        return self


def work(
    station: "Station",
    take: "Callable[[int], Steps[Any]]",
    judge: "Callable[[list[Any]], Sheet]",
    enough: int,
) -> "Steps[Any]":
    """What the operator accepts, or None. `take` gives a reading, or None for going back."""
    readings = []
    at = 0
    while True:
        if at == 0:
            reading = yield from _take(station, take, len(readings))
            if reading is not None:
                readings.append(reading)
        elif at == 1:
            found = yield from conclude(station, judge(readings))
            if found is not None:
                return found
        elif at == 2:
            station.event("reading_dropped", number=len(readings))
            readings.pop()
        elif (yield from confirm("sheet.discard.sure", "sheet.discard")):
            return None
        if not readings:
            return None
        labels = ("sheet.add", "sheet.judge", "sheet.drop")
        at = yield Menu(("sheet.title", len(readings)), labels, int(len(readings) >= enough))


def _take(station: "Station", take: "Callable[[int], Steps[Any]]", count: int) -> "Steps[Any]":
    try:
        return (yield from take(count))
    except Stopped as stop:
        station.instrument.run(OFF)
        station.event("reading_stopped", silent=stop.args[0] if stop.args else None)
        if stop.args:
            silent = ("self.silent", "channel." + stop.args[0])
            yield Page("sheet.no_reading", "sheet.no_flow" if stop.args[0] == "meter" else silent)
        return None


def conclude(station: "Station", sheet: Sheet) -> "Steps[Any]":
    """Show and log the verdict. Returns the offer that is accepted, or None."""
    for check in sheet.checks:
        station.event(
            "calibration_check",
            id=check.id,
            status=check.status,
            value=check.value,
            low=check.low,
            high=check.high,
            clause=check.clause,
        )
    if not sheet.passes():
        verdict = "correctable" if sheet.offers else "failed"
    elif any(check.status == "warn" for check in sheet.checks):
        verdict = "warned"
    else:
        verdict = "passed" if sheet.checks else "unjudged"
    station.event("calibration", verdict=verdict, judged_by=sheet.method_name)
    labels = ["key.go_back"] + [label for label, _ in sheet.offers]
    if (yield Page("sheet." + verdict, *sheet.lines)) is BACK or not sheet.offers:
        return None
    answer = yield Menu("sheet.accept", labels)
    return None if answer is BACK or not answer else sheet.offers[answer - 1][1]


def keep(station: "Station", values: "dict[str, Value] | None", source: str = "measured") -> bool:
    """Store what was accepted. Returns whether there was anything."""
    if values:
        with OnDemand():
            from console.procedures.calibration.cal_store import store

            store(station, values, source)
    return bool(values)
