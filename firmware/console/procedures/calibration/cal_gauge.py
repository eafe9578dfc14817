"""Pressure sensors and the barometer against references. A103 note 2, GB/T 12.2.3 to 12.2.5."""

from micropython import const

from console.procedures import form
from console.procedures.asking import Figure
from console.procedures.bench import Means, Stopped, pair, second, steady, today, zeroed
from console.procedures.calibration.cal_sheet import Sheet, keep, work
from console.procedures.prompts import BACK, Amount, Menu, Plain
from console.storage import corrections
from isocalc import comparisons, stats

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.comparisons import Pairs
    from isocalc.settings import Value

_READINGS = const(5)


def gauges(station: "Station") -> "Steps[bool]":
    names = [
        name for name in corrections.GAUGES if name in station.instrument.tick.sensors.pressures
    ]
    at, stored = 0, False
    while True:
        known = corrections.load().values
        dates = [Plain(known.get(name + "_gauge_checked", "--")) for name in names]
        at = yield Menu("rig.gauge", ["channel." + name for name in names], at, dates)
        if at is BACK:
            return stored
        if (yield from zeroed(station)):
            stored |= keep(station, (yield from _calibrate(station, names[at])))


def _calibrate(station: "Station", name: str) -> "Steps[dict[str, Value] | None]":
    sensor = station.instrument.tick.sensors.pressures[name]
    dated, day = name + "_gauge_checked", today(station)
    if name == "vacuum":
        typed = Figure("true_vacuum_pa", "kPa", 1, sensor.full_scale_mpa / 1e6, 2)
    else:
        typed = Figure("true_pressure_pa", "Pa", 1, sensor.full_scale_mpa / 1000, 1)

    def read_pa() -> "float | None":
        return None if sensor.mpa is None else sensor.mpa / (-1000 if name == "vacuum" else 1000)

    def line() -> "Text":
        return pair("channel." + name, read_pa(), typed.unit, typed.decimals)

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        if not (yield from steady("rig.pressure", "rig.pressure.do", line)):
            return None
        found_pa = []
        for left_s in range(_READINGS, 0, -1):
            yield from second(station, "bench.reading", Amount(left_s, "m:s", 0))
            if (pa := read_pa()) is None:
                raise Stopped(name)
            found_pa.append(pa)
        true_pa = yield from form.ask(typed, None)
        if true_pa is None:
            return None
        mean_pa = stats.mean(found_pa)
        station.event("gauge_point", channel=name, reading_pa=mean_pa, reference_pa=true_pa)
        return mean_pa, float(true_pa)

    def held(pairs: "Pairs") -> Sheet:
        sheet = Sheet(station)
        if name == "vacuum":
            sheet.hold("vacuum_gauge_error", comparisons.ratio(pairs), "%", 1)
        else:
            sheet.hold("gauge_error", comparisons.ratio(pairs), "%", 1)
            sheet.hold("gauge_points", comparisons.levels(pairs))
        return sheet

    def judge(pairs: "Pairs") -> Sheet:
        sheet = held(pairs).offer("sheet.as_it_is", {dated: day})
        if not sheet.checks:
            sheet.lines.append(pair("limit.largest", comparisons.ratio(pairs), "%", 1))
        # Through the zero, and weighted to the high points, which a manometer reads best.
        factor = sum(true for _, true in pairs) / max(sum(read for read, _ in pairs), 0.001)
        span = factor * station.instrument.trim.lines.get(name, (1.0, 0.0))[0]
        corrected = [(factor * read, true) for read, true in pairs]
        if not corrections.allows({name + "_span": span}):
            sheet.refuse("limit.beyond")
        elif held(corrected).passes():
            sheet.lines.append(pair("limit.corrected", comparisons.ratio(corrected), "%", 1))
            sheet.offers.append(("sheet.correct", {name + "_span": span, dated: day}))
        return sheet

    return work(station, take, judge, 3)


def barometer(station: "Station") -> "Steps[bool]":
    day = today(station)

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        means = yield from Means(station, ("barometer_pa",)).over(_READINGS)
        read_pa = means.need("barometer_pa", "barometer")
        true_pa = yield from form.ask(Figure("true_barometer_pa", "kPa", 50, 110, 2), 100000.0)
        if true_pa is None:
            return None
        station.event("barometer_point", reading_pa=read_pa, reference_pa=true_pa)
        return read_pa, float(true_pa)

    def judge(pairs: "Pairs") -> Sheet:
        error_pa = comparisons.offset(pairs)
        sheet = Sheet(station)
        sheet.hold("barometer_error", error_pa, "kPa", 2)
        if not sheet.checks:
            sheet.lines.append(pair("limit.largest", error_pa, "kPa", 2))
        sheet.offer("sheet.as_it_is", {"barometer_calibrated": day})
        shift_pa = stats.mean([true - read for read, true in pairs])
        offset_pa = shift_pa + station.instrument.trim.lines.get("barometer_pa", (1.0, 0.0))[1]
        after = Sheet(station)
        after.add("barometer_error", comparisons.offset([(r + shift_pa, t) for r, t in pairs]))
        if not corrections.allows({"barometer_offset_pa": offset_pa}):
            sheet.refuse("limit.beyond")
        elif after.passes():
            found = {"barometer_offset_pa": offset_pa, "barometer_calibrated": day}
            sheet.offers.append(("sheet.correct", found))
        return sheet

    return keep(station, (yield from work(station, take, judge, 1)))
