"""Faults in the world, with the whole firmware and the scripted operator. See docs/faults.md.

NIEA A441 sets no least time for a point, so its short runs can be valid.
"""

from dataclasses import replace

import pytest

from isokin.simulator.conditions import Fault
from isokin.simulator.desktop import Desktop
from isokin.simulator.simulate import FieldDay
from support.faulty_days import CALM, Worked, faulty_day
from support.field_day import scenario, work


@pytest.fixture(scope="module")
def harmless():
    faults = [
        ("thermocouple_shorted:probe", 5, 1),
        ("thermocouple_shorted:probe", 9, 3),
        ("clock_lost", 10),
        ("sensor_dead:pitot", 20, 2),
        ("i2c_stuck", 25),
        ("sensor_dead:aux", 30),
        ("display_dead", 35),
    ]
    return Worked(faulty_day("niea-a441", 40, faults, board="esp32"))


def test_harmless_faults_are_warnings_in_a_valid_run(harmless):
    assert harmless.checks("alarm") == dict.fromkeys(
        ("bus", "clock", "display", "sensor.aux"), "warn"
    )
    assert harmless.verdicts == ("valid", "valid")


def test_bursts_of_thermocouple_faults_are_ridden_through_and_counted(harmless):
    """github.com/brycesub/silvia-pi/issues/18"""
    counts = {e["channel"]: int(e["frames"]) for e in harmless.log.events("glitches")}
    assert set(counts) == {"probe", "pitot", "aux"}
    assert counts["probe"] >= 5
    assert not {"heater.probe", "sensor.pitot"} & set(harmless.raised)
    assert min(row["probe_c"] for row in harmless.truth if row["point"]) > 122


def test_a_stuck_bus_is_clocked_free(harmless):
    """github.com/esp8266/Arduino/issues/1025"""
    (raised,), (cleared,) = (
        [float(event["t_s"]) for event in harmless.log.events(kind) if event["name"] == "bus"]
        for kind in ("alarm", "alarm_cleared")
    )
    assert cleared - raised < 2.5


def test_the_run_goes_on_by_the_buzzer_with_a_dead_display(harmless):
    """github.com/micropython/micropython/issues/15120"""
    assert harmless.paused == []
    points = [row["point"] for row in harmless.truth]
    assert [points.count(n) for n in (1, 2, 3, 4)] == pytest.approx([40] * 4, abs=1)
    assert harmless.report["integrity"] == "intact"


def test_no_pulse_is_lost_while_the_processor_is_held_up(harmless):
    """github.com/micropython/micropython/issues/7426. Here the stuck bus and the card hold it."""
    counted_m3 = harmless.log.table("reading")[-1]["meter_pulses"] * 2e-6
    assert counted_m3 == pytest.approx(harmless.day.world.read_dial_m3(), abs=2e-6)


@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_stop_works_with_a_bus_that_cannot_be_freed(board):
    """The ESP32's driver would wait 100 ms a byte on such a bus, with no tick meanwhile."""
    day = faulty_day("niea-a441", 15, [], board=board)
    world, operator = day.world, day.operator
    pumping = []

    def stop(operator, view):
        world.electronics.i2c.stuck_clocks = 10**6
        yield from operator.wait(9)  # long enough for every chip to be tried
        pumping.append(world.plant.powered["pump"])
        world.press("stop")
        yield from operator.wait(0.15)
        pumping.append(world.plant.powered["pump"])
        world.end()

    operator.habits["run.point"] = stop
    outcome = work(day, Desktop(lock_heap=True))
    assert pumping == [1, 0]
    # So a tap is seen whenever it comes.
    assert max(outcome.notes["timer_gap_us"]) <= 100_000


@pytest.fixture(scope="module")
def mended():
    faults = [
        ("pitot_blocked", 10, 30),
        ("pitot_swapped", 40, 20),
        ("meter_stuck", 60, 20),
        ("valve_stuck", 80, 30),
        ("ice_melted", 100),
        ("leak", 140, 30),
        ("filter_clogged", 200),
        ("filter_torn", 290),
    ]
    return Worked(faulty_day("niea-a450", 40, faults, language="zh-TW"))


@pytest.mark.parametrize(
    ("alarm", "at_s", "within_s"),
    [
        ("blocked", 10, 12),
        ("swapped", 40, 6),
        ("meter", 60, 6),
        ("valve", 80, 15),
        ("ice", 100, 60),
        ("leak", 140, 6),
        ("clog", 200, 45),
        ("torn", 290, 6),
    ],
)
def test_each_fault_of_the_train_is_named_shown_and_checked(mended, alarm, at_s, within_s):
    assert at_s < mended.raised[alarm] <= at_s + within_s
    assert "alarm." + alarm in mended.day.operator.seen
    assert alarm in mended.checks("alarm")


def test_no_fault_is_taken_for_another(mended):
    assert len(mended.raised) == 8


def test_the_console_stops_the_pump_where_going_on_would_spoil_the_sample(mended):
    for alarm in ("blocked", "swapped", "meter", "valve", "torn"):
        assert any(0 <= at_s - mended.raised[alarm] < 0.3 for at_s in mended.paused)


def test_clogging_is_told_before_flow_is_lost(mended):
    sampled = [row for row in mended.truth if row["point"]]
    end = max(range(len(sampled)), key=lambda at: sampled[at]["vacuum_kpa"])
    rows = sampled[end - 8 : end - 1]
    share = sum(row["nozzle_l_min"] for row in rows) / sum(row["ideal_l_min"] for row in rows)
    assert share > 0.95
    assert len(mended.log.events("component_changed")) == 2  # and once for the leak


def test_a_torn_filter_ends_the_run_with_a_reason(mended):
    assert mended.checks("alarm")["torn"] == "fail"
    assert mended.log.events("aborted")[0]["reason"] == "equipment"
    assert mended.verdicts == ("invalid", "invalid")


def test_drift_alone_voids_a_run_that_meets_every_limit():
    worked = Worked(faulty_day("niea-a441", 15, [("zero_drift:pitot", 40)]))
    assert list(worked.raised) == ["drift.pitot"]
    assert [c["id"] for c in worked.report["checks"] if c["status"] == "fail"] == ["zero_drift"]
    assert worked.verdicts == ("invalid", "invalid")


def test_a_dead_thermocouple_chip_is_no_zero_and_cuts_its_heater():
    """github.com/enjoyneering/MAX31855/issues/6"""
    worked = Worked(faulty_day("niea-a441", 15, [("sensor_dead:probe", 20)]))
    late = [row for row in worked.log.table("reading") if row["sampled_ms"] > 24000]
    assert {(row["probe_c"], row["probe_heat_pct"]) for row in late} == {(None, 0)}
    assert max(row["probe_c"] for row in worked.truth) < 128
    # Every temperature that was read is within the method's band.
    assert worked.checks("probe_temperature") == {"": "pass"}
    assert worked.checks("alarm") == {"heater.probe": "fail"}
    assert worked.verdicts == ("invalid", "invalid")


def test_a_valve_that_stays_stuck_in_a_calm_stack_ends_the_run():
    worked = Worked(faulty_day("niea-a441", 30, [("valve_stuck", 10)], CALM))
    assert worked.checks("alarm")["valve"] == "fail"
    assert worked.report["ending"] == "aborted"


def test_the_day_ends_with_dead_gauges_and_a_stuck_relay():
    faults = [("heater_stuck_on:probe", 0), ("sensor_dead:pitot", 10), ("sensor_dead:vacuum", 15)]
    worked = Worked(faulty_day("niea-a441", 15, faults, language="zh-CN"))
    assert {"relay.probe", "sensor.pitot", "sensor.vacuum"} <= set(worked.raised)
    assert max(row["probe_c"] for row in worked.truth) < 145
    assert worked.log.table("reading")[-1]["dp_pa"] is None
    assert worked.verdicts == ("invalid", "invalid")


def test_the_gate_takes_the_power_of_a_stuck_relay_with_nobody_there():
    day = faulty_day("niea-a441", 15, [])
    day.world.faults.start(Fault("heater_stuck_on", channel="filter"))
    day.operator.follow(day.operator.wait(450))  # left alone, it would be at 199 C
    day.run()
    assert 175 < max(row["filter_c"] for row in day.world.truth) < 185


@pytest.mark.parametrize("stack_c", [pytest.param(150, marks=pytest.mark.soak), 250])
def test_heaters_reach_125_from_cold_and_stay_within_3(stack_c):
    plan = scenario("niea-a450", 25, stack=f'temperature = "{stack_c} C"')
    hardware = replace(plan.conditions.hardware, start_warm=False)
    worked = Worked(FieldDay(replace(plan, conditions=replace(plan.conditions, hardware=hardware))))
    assert worked.raised == {}
    last = max(at for at, row in enumerate(worked.truth) if row["probe_heater_pin"])
    for part in ("probe_c", "filter_c"):
        true_c = [row[part] for row in worked.truth[:last]]
        held_c = true_c[next(at for at, value in enumerate(true_c) if value >= 124) :]
        print(f"{part} in a {stack_c} C stack: {min(held_c):.1f} to {max(held_c):.1f} C")
        assert true_c[0] < 26
        assert 122 <= min(held_c) <= max(held_c) <= 128
