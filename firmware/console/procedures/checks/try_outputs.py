"""The self-test of pump, valve, zero solenoid and heaters, each by what it does to a sensor."""

from micropython import const

from console.control.regulator import OFF, SHUT
from console.procedures.bench import Means, open_valve, pair, second
from console.procedures.prompts import BACK, Page
from isocalc import calibration
from isocalc.fixed import FULL

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.checks.bring_up import Report
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_TEST_M3_S = 0.015 / 60
_MOST_SHUT_M3_S = 0.0005 / 60
_LEAST_M3_S = 0.001 / 60
_LEAST_DH_PA = 10.0
_MOST_DH_AT_ERROR = 0.2  # a tenth of the flow
_VENTED = 0.1  # of what a sensor read before
_LEAST_VACUUM_PA = 1000.0
_PRESSURES = ("dh_pa", "vacuum_pa")

_RISE_C = 3.0
_IDLE_S = const(30)  # a hot heater gains slowly, and its thermocouple lags
_HEAT_S = const(55)  # the supervisor cuts a heater that has not warmed in 60
_HOTTEST_C = 150.0


def pump(station: "Station", report: "Report") -> "Steps[None]":
    if (yield Page("trial.pump_ready", "trial.pump_ready.do", ok="key.start")) is BACK:
        report.skip("pump", ("trial.left_out", "trial.pump"))
        return
    instrument = station.instrument
    rest = yield from Means(station, _PRESSURES).over(2)
    instrument.run(SHUT)
    shut_m3_s = (yield from Means(station).over(4)).flow_m3_s()
    fault = "mend.valve_open" if shut_m3_s > _MOST_SHUT_M3_S else None
    report.add("valve_shut", fault, flow_l_min=shut_m3_s * 60000)

    yield from open_valve(station, _TEST_M3_S)
    yield from Means(station).over(4)
    means = yield from Means(station, _PRESSURES + ("barometer_pa", "meter_out_c")).over(5)
    flow_m3_s = means.flow_m3_s()
    dh_pa, vacuum_pa = [_rise(rest, means, name) for name in _PRESSURES]
    counts, drops = flow_m3_s > _LEAST_M3_S, dh_pa is not None and dh_pa > _LEAST_DH_PA
    weak = counts and flow_m3_s < 0.8 * _TEST_M3_S
    report.add(
        "pump",
        "mend.no_flow" if not (counts or drops) else "mend.weak" if weak else None,
        flow_l_min=flow_m3_s * 60000,
        valve_pct=instrument.regulator.duty * 100 / FULL,
        vacuum_pa=vacuum_pa,
    )
    if counts or drops:
        report.add("meter", None if counts else "mend.no_pulses")
        _orifice(station, report, means, dh_pa if drops else None)
    if drops:
        yield from _solenoid(station, report, rest, means)
    else:
        report.skip("zero_solenoid", ("trial.left_out", "trial.solenoid"))
    instrument.run(OFF)


def _rise(rest: Means, means: Means, name: str) -> "float | None":
    before, after = rest.get(name), means.get(name)
    return None if before is None or after is None else after - before


def _orifice(station: "Station", report: "Report", means: Means, dh_pa: "float | None") -> None:
    if dh_pa is None:
        report.add("orifice", "mend.no_dh")
        return
    known = station.calibration.get
    true_m3_s = means.flow_m3_s() * float(known("meter_y") or 1)
    meter_c, barometer_pa = means.get("meter_out_c"), means.get("barometer_pa")
    if true_m3_s < _LEAST_M3_S or meter_c is None or barometer_pa is None:
        report.skip("orifice", ("trial.left_out", "channel.orifice"))
        return
    found_pa = calibration.orifice_dh_at_pa(dh_pa, true_m3_s, meter_c, barometer_pa + dh_pa)
    stored_pa = known("orifice_dh_at_pa")
    off = stored_pa and abs(found_pa / float(stored_pa) - 1) > _MOST_DH_AT_ERROR
    report.add("orifice", "mend.disagree" if off else None, dh_pa=dh_pa, dh_at_pa=found_pa)
    report.notes.append(pair("setting.orifice_dh_at", found_pa, "Pa", 0))


def _solenoid(station: "Station", report: "Report", rest: Means, flowing: Means) -> "Steps[None]":
    """With gas flowing, venting must take away what the sensors read, and closing bring it back."""
    names = ["dh_pa"]
    if (_rise(rest, flowing, "vacuum_pa") or 0) > _LEAST_VACUUM_PA:
        names.append("vacuum_pa")
    sound = True
    for vented in (True, False):
        station.instrument.vent(vented)
        try:
            yield from Means(station).over(2)
            means = yield from Means(station, names).over(2)
        finally:
            station.instrument.vent(False)
        for name in names:
            rise, full = _rise(rest, means, name), _rise(rest, flowing, name) or 0
            if rise is None or (abs(rise) > _VENTED * full if vented else rise < full / 2):
                sound = False
    report.add("zero_solenoid", None if sound else "mend.no_vent")


def heaters(station: "Station", report: "Report") -> "Steps[None]":
    if (yield Page("trial.heat_ready", "trial.heat_ready.do", ok="key.start")) is BACK:
        report.skip("heaters", ("trial.left_out", "trial.heaters"))
        return
    instrument = station.instrument
    at_first = instrument.latest
    yield from Means(station).over(_IDLE_S)
    when_idle = instrument.latest
    for name in ("probe", "filter"):
        label, reading = "channel." + name, name + "_c"
        first_c, idle_c = getattr(at_first, reading), getattr(when_idle, reading)
        start_c = getattr(instrument.latest, reading)
        if first_c is None or idle_c is None or start_c is None:
            report.add(name + "_heater", ("self.silent", label))
        elif idle_c - first_c > _RISE_C:
            report.add(name + "_heater", ("mend.stuck_on", label), rise_c=idle_c - first_c)
        elif start_c > _HOTTEST_C:
            report.skip(name + "_heater", ("trial.too_hot", label))
        else:
            rise_c = yield from _heat(station, name, start_c)
            fault = None if rise_c >= _RISE_C else ("mend.no_heat", label)
            report.add(name + "_heater", fault, rise_c=rise_c)


def _heat(station: "Station", name: str, start_c: float) -> "Steps[float]":
    """One heater alone, so that crossed relays or thermocouples show. Returns its rise."""
    instrument = station.instrument
    aim_c = start_c + 15
    instrument.heat(aim_c if name == "probe" else None, aim_c if name == "filter" else None)
    rise_c = 0.0
    try:
        for _ in range(_HEAT_S):
            celsius = getattr(instrument.latest, name + "_c")
            rise_c = rise_c if celsius is None else celsius - start_c
            if rise_c >= _RISE_C:
                break
            yield from second(station, "trial.heating", pair("channel." + name, celsius, "C", 1))
    finally:
        instrument.heat(None, None)
    return rise_c
