"""What is stored and when it runs out, and typing in the figures of an outside certificate."""

from micropython import const

from console.control.sensors import THERMOCOUPLES
from console.on_demand import OnDemand
from console.procedures.asking import dated, in_turn
from console.procedures.bench import pair, today
from console.procedures.prompts import BACK, Menu, Page, Plain, confirm, label, shown
from console.storage import corrections
from isocalc.dates import parse as parse_date
from isocalc.settings import BY_NAME

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Setting

# label, the setting that holds its date, and the check that limits its age
_DATED = (
    ("cal.meter", "meter_calibrated", "meter_calibration"),
    ("cal.thermocouples", "thermometers_calibrated", "thermometers_calibration"),
    ("cal.gauges", "gauges_calibrated", "gauges_calibration"),
    ("cal.barometer", "barometer_calibrated", "barometer_calibration"),
    ("cal.nozzles", "nozzle_calibrated", "nozzle_calibration"),
    ("exam.meter_leak", "meter_leak_checked", "meter_leak_check"),
    ("cal.post_test", "post_test_checked", ""),
    ("cal.probe_heat", "probe_heat_checked", ""),
    ("cal.sampler", "sampler_checked", ""),
)
_METER = ("meter", "pulse_volume_m3", "dial_unit", "meter_y", "orifice_dh_at_pa")


def dates(station: "Station") -> "Steps[None]":
    from isocalc import methods, tolerances
    from isocalc.limits import Checklist

    known: "dict[str, Any]" = dict(corrections.load().values, **station.calibration.values)
    now, method = station.clock.now(), station.method and methods.load(station.method.name)
    sheet = Checklist(dict(method.limits, **tolerances.load(method.name)) if method else {})
    lines: "list[Text]" = []
    for name, key, check_id in _DATED:
        day = known.get(key)
        state: "Text" = Plain("")
        if day and now and check_id in sheet.limits:
            sheet.age(check_id, parse_date(day), now[:3])
            check = sheet.checks[-1]
            left = round((check.high or 0) - (check.value or 0))
            state = ("keep.days", left) if check.status == "pass" else "keep.overdue"
        lines += [name, ("text.pair", Plain(day) if day else "keep.never", state)]
    for name in _METER:
        lines.append(
            ("text.pair", label(BY_NAME[name]), shown(BY_NAME[name], station.calibration.get(name)))
        )
    if "probe_drop_c" in known:
        lines.append(pair("limit.probe_drop", known["probe_drop_c"], "dC", 1))
    yield Page("cal.dates", *lines, ok="key.done")


def certificate(station: "Station") -> "Steps[bool]":
    labels = [each[0] for each in _DATED[:4]] + ["exam.meter_leak"]
    at, stored = 0, False
    while (at := (yield Menu("keep.which", labels, at))) is not BACK:
        asked = yield from _figures(station, at)
        if asked is None:
            continue
        known: "dict[str, Any]" = dict(corrections.load().values, **station.calibration.values)
        settings = [setting for _, setting in asked]
        names = [name for name, _ in asked]
        values = [known.get(name, setting.default) for name, setting in asked]
        values[-1] = today(station)
        while (yield from in_turn(settings, values)):
            if str(values[-1]) > (today(station) or ""):
                yield Page("keep.future", "keep.future.do")
            elif (yield from confirm("sheet.accept", "sheet.store")):
                with OnDemand():
                    from console.procedures.calibration.cal_store import store

                    store(station, dict(zip(names, values)), "typed")
                stored = True
                break
    return stored


def _figures(station: "Station", at: int) -> "Steps[list[tuple[str, Setting]] | None]":
    """What a certificate gives, each under the name that it is stored by. Its date is last."""
    key = _DATED[5 if at == 4 else at][1]
    asked = [(name, BY_NAME[name]) for name in _METER] if at == 0 else []
    if at == 3:
        asked.append(_correction("barometer_offset_pa", "offset"))
    elif at in (1, 2):
        names = THERMOCOUPLES if at == 1 else corrections.GAUGES
        which = yield Menu("keep.sensor", ["keep.all"] + ["channel." + name for name in names])
        if which is BACK:
            return None
        if which and at == 1:
            name = names[which - 1]
            asked += [
                _correction(name + "_gain", "gain"),
                _correction(name + "_offset_c", "offset"),
            ]
            key = name + "_thermometer_checked"
        elif which:
            asked.append(_correction(names[which - 1] + "_span", "gain"))
            key = names[which - 1] + "_gauge_checked"
    return asked + [(key, dated("certified"))]


def _correction(name: str, key: str) -> "tuple[str, Setting]":
    setting: "Any" = corrections.declared(name)
    setting.topic, setting.key = "figure", key
    if setting.unit == "C":  # a difference, which Fahrenheit's zero must not shift
        setting.unit, setting.key = "", "offset_c"
    return name, setting
