"""Pump, valve, heaters and zero solenoid by hand, and every sensor's present reading."""

from micropython import const

from console.control.regulator import MANUAL, OFF
from console.control.sensors import THERMOCOUPLES
from console.procedures import form
from console.procedures.asking import Figure
from console.procedures.prompts import BACK, OK, Amount, Menu, Page
from isocalc.fixed import FULL

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_LINES = (
    "setup.pump",
    "figure.valve",
    "setup.probe",
    "setup.filter",
    "setup.vent",
    "setup.readings",
)
_PUMP, _VALVE, _PROBE, _FILTER, _VENT, _READINGS = range(6)
_SWITCH = ("setting.buzzer.off", "setting.buzzer.on")
_USUAL_C = 120.0


def control(station: "Station") -> "Steps[None]":
    """The heaters' supervisors and STOP work as ever. Leaving switches everything off."""
    instrument = station.instrument
    station.open_log("check").fact("item", "manual")
    at, valve_frac, vented = 0, 0.0, False
    while True:
        pumping, heater_c = instrument.regulator.mode != OFF, instrument.heater_c[:]
        values: "list[Text]" = [_SWITCH[pumping], Amount(valve_frac, "%", 0)]
        values += [_SWITCH[0] if aim is None else Amount(aim, "C", 0) for aim in heater_c]
        values += [_SWITCH[vented], Amount(instrument.latest.dh_pa, "Pa", 0)]
        answer = yield Menu("setup.manual", _LINES, at, values, live=True)
        if answer is BACK:
            break
        if not isinstance(answer, int):
            continue
        at = answer
        if at == _READINGS:
            yield from readings(station)
            continue
        if at == _PUMP:
            # It goes by what was shown, so that OK just after STOP cannot start the pump again.
            instrument.run(OFF if pumping else MANUAL, round(valve_frac * FULL))
        elif at == _VALVE:
            typed = yield from form.ask(Figure("valve_frac", "%", 0, 100, 0), valve_frac)
            valve_frac = valve_frac if typed is None else float(typed)
            instrument.regulator.setpoint = round(valve_frac * FULL)
        elif at == _VENT:
            vented = not vented
            instrument.vent(vented)
        else:
            aim = None
            if heater_c[at - _PROBE] is None:
                aim = yield from form.ask(Figure("heat_c", "C", 20, 160, 0), _USUAL_C)
            heater_c[at - _PROBE] = None if aim is None else float(aim)
            instrument.heat(*heater_c)
        station.event(
            "manual",
            pump=instrument.regulator.mode != OFF,
            valve_pct=valve_frac * 100,
            probe_c=heater_c[0],
            filter_c=heater_c[1],
            vented=vented,
        )
    yield from station.close_log("finished")


def readings(station: "Station") -> "Steps[None]":
    instrument = station.instrument
    pressures = instrument.tick.sensors.pressures
    while True:
        now = instrument.latest
        lines: "list[Text]" = []
        for name in sorted(pressures, key=lambda name: (name == "aux", name)):
            mpa = pressures[name].mpa
            pa = None if mpa is None else mpa / 1000
            shown = Amount(pa and -pa, "kPa", 2) if name == "vacuum" else Amount(pa, "Pa", 1)
            lines.append(("text.pair", "channel." + name, shown))
        lines.append(("text.pair", "channel.barometer", Amount(now.barometer_pa, "kPa", 2)))
        for name in THERMOCOUPLES:
            lines.append(
                ("text.pair", "channel." + name, Amount(getattr(now, name + "_c"), "C", 1))
            )
        lines.append(("text.pair", "setup.pulses", instrument.tick.tally.meter_pulses))
        if (yield Page("setup.readings", *lines, ok="key.done", live=True)) in (OK, BACK):
            return
