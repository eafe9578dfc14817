"""Nozzles, by calliper or from a certificate. A101 9(1)4, A450 9(1)4, GB/T 12.2.10."""

from micropython import const

from console.procedures import form
from console.procedures.asking import Figure, dated, in_turn
from console.procedures.bench import pair, today
from console.procedures.calibration.cal_sheet import Sheet, keep, work
from console.procedures.calibration.cal_shelf import browse
from console.procedures.prompts import Amount, Plain
from console.storage import equipment
from isocalc import stats
from isocalc.settings import BY_NAME

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station


def nozzles(station: "Station") -> "Steps[bool]":
    shelf = equipment.nozzles()
    ways = (("shelf.measure", _measure), ("shelf.typed", _certified))
    changed = yield from browse(station, shelf, _describe, ways)
    days = [item[2] for item in shelf.items() if item[2]]
    if changed and days:
        # For a job that does not name its nozzle's own date, the oldest has to stand.
        keep(station, {"nozzle_calibrated": min(days)})
    return changed


def _describe(item: "tuple[Any, ...]") -> "Text":
    return ("shelf.both", Amount(item[1], "mm", 2), Plain(item[2] or "--"))


def _measure(station: "Station", item: "tuple[Any, ...] | None") -> "Steps[Any]":
    day = today(station)
    last_m = [item[1] if item else None]

    def take(count: int) -> "Steps[Any]":
        bore_m = yield from form.ask(Figure("bore_m", "mm", 1, 30, 3), last_m[0])
        if bore_m is not None:
            last_m[0] = bore_m
            station.event("nozzle_reading", bore_mm=float(bore_m) * 1000)
        return bore_m

    def judge(bores_m: "list[float]") -> Sheet:
        mean_m = stats.mean(bores_m)
        sheet = Sheet(station)
        sheet.lines.append(pair("setting.nozzle", mean_m, "mm", 3))
        # To the micrometre, so that readings exactly 0.1 mm apart pass in single precision.
        sheet.hold("nozzle_roundness", round(max(bores_m) - min(bores_m), 6), "mm", 3)
        sheet.hold("nozzle_deviation", round(stats.farthest(bores_m, mean_m), 6), "mm", 3)
        sheet.hold("nozzle_readings", len(bores_m))
        return sheet.offer("sheet.store", (mean_m, day))

    return work(station, take, judge, 3)


def _certified(station: "Station", item: "tuple[Any, ...] | None") -> "Steps[Any]":
    values = [item[1] if item else None, today(station)]
    typed = yield from in_turn((BY_NAME["nozzle_m"], dated("certified")), values)
    return tuple(values) if typed else None
