"""What alarms, zeros and the dial do to a verdict. The runs last 1000 s, at a dp of 100 Pa."""

import pytest

from isocalc import alarms, methods, record
from isocalc.ledger import Ledger
from isocalc.run import Point, Run


def judged(*script, method="niea-a450"):
    """A step is seconds to sample, "idle", or the fields of an event."""
    ledger = Ledger()
    for step in script:
        if isinstance(step, str) and step != "idle":
            ledger.take("event", step.split())
            continue
        reading = record.Reading()
        reading.point, reading.root_dp = int(step != "idle"), 10.0
        reading.sampled_ms = ledger.sampled_ms + (0 if step == "idle" else 1000 * step)
        ledger.add(reading)
    found = alarms.judge(methods.load(method), ledger)
    return {(check.subject or check.id): check.status for check in found}


def standing(name, seconds):
    return f"alarm name={name}", seconds, f"alarm_cleared name={name}"


@pytest.mark.parametrize(
    ("name", "seconds", "status"),
    [
        ("blocked", 11, "warn"),
        ("blocked", 13, "fail"),
        ("sensor.pitot", 40, "warn"),
        ("sensor.pitot", 45, "fail"),
        ("torn", 0, "fail"),
        ("clock", 900, "warn"),
        ("of_a_later_firmware", 900, "warn"),
    ],
)
def test_an_alarm_voids_a_run_by_how_long_it_stood(name, seconds, status):
    assert judged(1000 - seconds, *standing(name, seconds)) == {name: status}


def test_short_alarms_add_up():
    assert judged(1000, *3 * standing("meter", 0)) == {"meter": "fail"}


def test_an_alarm_while_nothing_is_sampled_is_no_check():
    cut = ("alarm name=heater.probe", "idle", "alarm_cleared name=heater.probe")
    assert judged(*cut, 500, "idle", *cut, 500, "idle", "alarm name=heater.probe", "idle") == {}


def test_an_alarm_from_before_the_pump_started_counts():
    assert judged("alarm name=heater.probe", "idle", 1000) == {"heater.probe": "fail"}


def test_an_alarm_does_not_outlive_a_power_cut():
    assert judged(10, "alarm name=sensor.pitot", 5, "gap", 985) == {"sensor.pitot": "warn"}


def test_a_sensor_that_the_method_does_not_use_only_warns():
    script = ("alarm name=sensor.impinger", 1000)
    assert judged(*script) == {"sensor.impinger": "fail"}
    assert judged(*script, method="gbt-16157") == {"sensor.impinger": "warn"}


@pytest.mark.parametrize(
    ("drifts", "expected"),
    [
        ("pitot_pa=0.4 orifice_pa=4 vacuum_pa=30 aux_pa=", {}),
        ("pitot_pa=-3.9", {"pitot": "warn"}),
        ("pitot_pa=-4.1", {"pitot": "fail"}),
        ("pitot_pa=9 pitot_low_pa=0.1", {}),
        ("pitot_pa=0.1 pitot_low_pa=9", {"pitot": "fail"}),
        ("orifice_pa=10", {"orifice": "warn"}),
    ],
)
def test_drift(drifts, expected):
    assert judged("zero pitot_pa=9", 1000, "zero passed=yes " + drifts) == expected


def test_the_offset_found_after_a_restart_is_no_drift():
    assert judged(500, "gap", "zero pitot_pa=9", 500, "zero pitot_pa=0.1") == {}


def test_the_last_reading_of_the_dial_counts():
    no, yes = "dial stage=end agrees=no", "dial stage=end agrees=yes"
    assert judged(1000, no, yes) == {"meter_dial": "pass"}
    assert judged(1000, no) == {"meter_dial": "fail"}


def traversed(*events, dp_pa=100.0):
    ledger = Ledger()
    for event in events:
        ledger.take("event", event.split())
    found = alarms.judge(methods.load("niea-a103"), ledger, Run(readings=[Point(dp_pa=dp_pa)]))
    return {check.subject: check.status for check in found}


DWELL = "dwell_kept stage=alone"


@pytest.mark.parametrize(
    ("drifts", "dp_pa", "expected"),
    [
        ("pitot_pa=0.4 orifice_pa=50 vacuum_pa=5000", 100, {}),
        ("pitot_pa=3.9 static_pa=150", 100, {"pitot": "warn", "static": "warn"}),
        ("pitot_pa=3.9", 90, {"pitot": "fail"}),
        ("pitot_pa=30 pitot_low_pa=0.1", 100, {}),
        ("pitot_pa=30 pitot_low_pa=0.1", 600, {"pitot": "fail"}),
    ],
)
def test_drift_over_a_traverse(drifts, dp_pa, expected):
    assert traversed("zero pitot_pa=9", DWELL, "zero " + drifts, dp_pa=dp_pa) == expected


def test_only_an_alarm_during_a_dwell_counts_against_a_traverse():
    before = ("alarm name=bus", "alarm_cleared name=bus")
    assert traversed(*before, "alarm name=card", DWELL) == {"card": "warn"}
    assert traversed("alarm name=flash_full", DWELL) == {"flash_full": "fail"}
    assert traversed(DWELL, "alarm name=flash_full") == {}
