"""A thermocouple against a reference thermometer or calibrator. A450 9(1)2, GB/T 12.2.1."""

from micropython import const

from console.control.sensors import THERMOCOUPLES
from console.procedures import form
from console.procedures.asking import Figure
from console.procedures.bench import Means, pair, steady, today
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

_HEATED = ("probe", "filter", "aux")  # the auxiliary channel is the heated line's
_LEAST_SPAN_C = const(50)  # over less, noise would decide the slope


def thermocouples(station: "Station") -> "Steps[bool]":
    labels = ["channel." + name for name in THERMOCOUPLES]
    at, stored = 0, False
    while True:
        known = corrections.load().values
        dates = [Plain(known.get(name + "_thermometer_checked", "--")) for name in THERMOCOUPLES]
        if (at := (yield Menu("rig.thermocouple", labels, at, dates))) is BACK:
            return stored
        stored |= keep(station, (yield from _calibrate(station, THERMOCOUPLES[at])))


def _calibrate(station: "Station", name: str) -> "Steps[dict[str, Value] | None]":
    baths_c = (0, 100, 250) if name == "stack" else (0, 25, 100)
    if name in _HEATED:
        baths_c = (0, 50, 100, 150, 200, 250)
    reading, dated, day = name + "_c", name + "_thermometer_checked", today(station)

    def line() -> "Text":
        return pair("channel." + name, getattr(station.instrument.latest, reading), "C", 1)

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        bath_c = baths_c[min(count, len(baths_c) - 1)]
        advice = ("rig.bath.do", Amount(bath_c, "C", 0))
        if not (yield from steady("rig.bath", advice, line)):
            return None
        read_c = (yield from Means(station, (reading,)).over(4)).need(reading, name)
        true_c = yield from form.ask(Figure("true_temperature_c", "C", -40, 1300, 1), bath_c)
        if true_c is None:
            return None
        station.event("thermocouple_point", channel=name, reading_c=read_c, reference_c=true_c)
        return read_c, float(true_c)

    def judge(pairs: "Pairs") -> Sheet:
        sheet = _held(station, name, pairs).offer("sheet.as_it_is", {dated: day})
        sheet.lines.append(pair("limit.largest", comparisons.offset(pairs), "dC", 1))
        slope, shift_c = _fit(pairs)
        gain, offset_c = station.instrument.trim.lines.get(reading, (1.0, 0.0))
        found = {name + "_gain": slope * gain, name + "_offset_c": slope * offset_c + shift_c}
        corrected = [(slope * read_c + shift_c, true_c) for read_c, true_c in pairs]
        if not corrections.allows(found):
            sheet.refuse("limit.beyond")
        elif _held(station, name, corrected).passes():
            sheet.lines.append(pair("limit.corrected", comparisons.offset(corrected), "dC", 1))
            sheet.offers.append(("sheet.correct", dict(found, **{dated: day})))
        return sheet

    return work(station, take, judge, len(baths_c))


def _fit(pairs: "Pairs") -> "tuple[float, float]":
    """Slope and shift from the reading to the reference."""
    read, true = [each[0] for each in pairs], [each[1] for each in pairs]
    line = stats.line(read, true) if max(true) - min(true) >= _LEAST_SPAN_C else None
    return line[:2] if line else (1.0, stats.mean(true) - stats.mean(read))


def _held(station: "Station", name: str, pairs: "Pairs") -> Sheet:
    sheet = Sheet(station)
    offset_c, share = comparisons.offset(pairs), comparisons.ratio(pairs, 273)
    if name == "stack":
        sheet.hold("stack_thermometer_error", share, "%", 1)
        sheet.hold("stack_thermometer_offset", offset_c, "dC", 1)
        sheet.confirm("stack_thermometer_points", comparisons.spans_baths(pairs))
        if "stack_thermometer_points" in sheet.limits and sheet.checks[-1].status != "pass":
            sheet.lines.insert(0, "limit.baths")
    elif name in _HEATED:
        sheet.hold("heater_thermometer_error", share, "%", 1)
        sheet.hold("heater_thermometer_points", comparisons.levels(pairs))
    else:
        sheet.hold("thermometer_error", offset_c, "dC", 1)
        sheet.hold("thermometer_points", comparisons.levels(pairs))
    return sheet
