"""Every fault on every channel, lasting and brief: the day ends, and the fault is told."""

import random

import pytest

from isokin.simulator import volumes
from support.faulty_days import CALM, Worked, faulty_day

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


CARDS = {"card_out": "card", "card_full": "card_full", "card_slow": "card_slow"}


def _hottest_c(worked):
    return max(max(row["probe_c"], row["filter_c"]) for row in worked.truth)


@pytest.mark.parametrize("duration_s", [None, 80], ids=["lasting", "brief"])
@pytest.mark.parametrize("faults", DAYS, ids=lambda faults: next(iter(faults)))
def test_the_day_ends_and_each_fault_has_its_alarm_and_check(faults, duration_s):
    at_s = random.Random(f"{faults} {duration_s}").randrange(110)
    board = "esp32" if duration_s else "pico"
    specs = [(name, at_s, duration_s) for name in faults]
    worked = Worked(faulty_day("niea-a450", 25, specs, board=board))
    alarms = set(faults.values())
    assert alarms <= set(worked.raised)
    assert alarms <= set(worked.checks("alarm"))
    assert worked.report["integrity"] == "intact"
    assert _hottest_c(worked) < 145


@pytest.mark.parametrize("fault", CARDS)
def test_a_card_that_never_recovers_loses_no_run_and_passes_none(fault):
    worked = Worked(faulty_day("niea-a441", 15, [(fault, 7)]))
    world = worked.day.world
    assert world.plant.sampling_s == pytest.approx(60, abs=1)
    assert "alarm." + CARDS[fault] in worked.day.operator.seen
    waiting = [name for name in volumes.flash_files(world) if name.startswith("data/logs/")]
    if fault == "card_slow":
        assert (waiting, worked.report["verdict"]) == ([], "valid")
        assert worked.checks("alarm") == {"card_slow": "warn"}
    else:
        assert len(waiting) == 1
        assert worked.checks("run_finished") == {"": "missing"}
        assert worked.report["verdict"] != "valid"


def test_a_run_whose_power_never_returns_does_not_pass():
    worked = Worked(faulty_day("niea-a441", 15, [("power_cut", 52)]))
    assert worked.log.table("reading")[-1]["sampled_ms"] >= 50_000
    assert worked.checks("run_finished") == {"": "missing"}
    assert worked.report["verdict"] != "valid"


@pytest.mark.parametrize("seed", range(6))
def test_the_day_ends_whatever_comes_together(seed):
    """Faults may hide one another here, or pass too soon to be seen."""
    dice = random.Random(seed)
    names = [*dice.sample([name for day in DAYS for name in day], 8), *dice.sample([*CARDS], 1)]
    specs = [
        (name, dice.randrange(115), dice.choice((1, 3, 6, 12, 30, 120)))
        for name in [*names, "power_cut"]
    ]
    print(specs)
    worked = Worked(faulty_day("niea-a450", 15, specs, board=("pico", "esp32")[seed % 2]))
    assert worked.report["ending"] in ("finished", "aborted")
    assert worked.report["integrity"] == "intact"
    assert _hottest_c(worked) < 145


@pytest.mark.parametrize("at_s", [0, 30], ids=["first port", "second port"])
def test_a_valve_that_sticks_as_the_pump_starts_is_not_taken_for_a_loaded_filter(at_s):
    worked = Worked(faulty_day("niea-a441", 15, [("valve_stuck", at_s)], CALM))
    assert worked.raised["valve"] < at_s + 10
    assert worked.checks("alarm") == {"valve": "fail"}
