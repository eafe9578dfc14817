"""Every fault of the train on every channel, lasting and brief: the day ends, and it is told."""

import pytest

from support.faulty_days import Worked, faulty_day

pytestmark = pytest.mark.soak


def _sensors(kind, *channels):
    return {f"{kind}:{channel}": "sensor." + channel for channel in channels}


_PLAIN = ("stack", "impinger", "meter_in", "meter_out", "aux")
# Each day has faults that do not hide one another, with the alarm that each must raise.
DAYS = [
    {"pitot_blocked": "blocked", "heater_open:probe": "heater.probe", "clock_lost": "clock"},
    {"pitot_swapped": "swapped", "heater_stuck_on:probe": "relay.probe", "i2c_stuck": "bus"},
    {"meter_stuck": "meter", "heater_open:filter": "heater.filter"},
    {"valve_stuck": "valve", "heater_stuck_on:filter": "relay.filter"},
    {"filter_clogged": "clog", "ice_melted": "ice"},
    {"filter_torn": "torn"},
    {"leak": "leak"},
    {"display_dead": "display"} | _sensors("sensor_dead", "static", "barometer"),
    _sensors("sensor_dead", "pitot", *_PLAIN) | {"sensor_dead:probe": "heater.probe"},
    _sensors("sensor_dead", "orifice") | {"sensor_dead:filter": "heater.filter"},
    _sensors("sensor_dead", "vacuum")
    | _sensors("thermocouple_open", *_PLAIN)
    | {"thermocouple_open:" + part: "heater." + part for part in ("probe", "filter")},
]


@pytest.mark.parametrize("duration_s", [None, 80], ids=["lasting", "brief"])
@pytest.mark.parametrize("faults", DAYS, ids=lambda faults: next(iter(faults)))
def test_the_day_ends_and_each_fault_has_its_alarm_and_check(faults, duration_s):
    worked = Worked(faulty_day("niea-a450", 25, [(name, 40, duration_s) for name in faults]))
    assert set(faults.values()) <= set(worked.checks("alarm"))
    assert worked.report["integrity"] == "intact"
    assert max(max(row["probe_c"], row["filter_c"]) for row in worked.truth) < 145
