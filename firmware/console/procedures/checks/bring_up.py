"""The full self-test: every part in turn, or one alone. See docs/procedures-console.md."""

from micropython import const

from console.on_demand import OnDemand
from console.procedures.bench import Stopped
from console.procedures.prompts import BACK, Menu, Page

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

# part: the module here that has a function of that name
_PARTS = (
    ("sensors", "try_inputs"),
    ("keys", "try_inputs"),
    ("buzzer", "try_inputs"),
    ("pump", "try_outputs"),
    ("heaters", "try_outputs"),
)


class Report:
    def __init__(self, station: "Station") -> None:
        self.faults: "list[Text]" = []
        self.notes: "list[Text]" = []
        self.passed = 0
        self._station = station

    def add(self, part: str, fault: "Text | None", **figures: "float | None") -> None:
        """`fault` tells the operator what to do; None is a pass."""
        self._station.event("self_test", part=part, passed=not fault, **figures)
        if fault:
            self.faults.append(fault)
        else:
            self.passed += 1

    def skip(self, part: str, why: "Text") -> None:
        self._station.event("self_test", part=part, passed=None)
        self.notes.append(why)


def run(station: "Station") -> "Steps[None]":
    labels = ["trial.all"] + ["trial." + part for part, _ in _PARTS]
    at = 0
    while (at := (yield Menu("trial.title", labels, at))) is not BACK:
        station.open_log("check").fact("item", "self_test")
        report = Report(station)
        title = "trial.passed"
        try:
            for part, module in _PARTS[at - 1 : at] if at else _PARTS:
                with OnDemand():
                    yield from _step(module, part)(station, report)
        except Stopped:
            title = "trial.stopped"
        counts = ("trial.counts", report.passed, len(report.faults))
        outcome = "aborted" if title == "trial.stopped" else "finished"
        if report.faults:
            title = "trial.failed"
        # Shown before the log is closed, as the card may be what has failed.
        yield Page(title, counts, *(report.faults + report.notes), ok="key.done")
        yield from station.close_log(outcome)


def _step(module: str, part: str) -> "Callable[[Station, Report], Steps[None]]":
    return getattr(__import__("console.procedures.checks." + module, None, None, [part]), part)
