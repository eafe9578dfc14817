"""One A450 run in which everything is interrupted, on a wet meter and a stack under suction."""

import pytest

from isokin.simulator import volumes
from support.field_day import scenario
from support.sampled_day import Errand, SampledDay, check_against_office, statuses

POINT_S = 15
HOLE_L_MIN = 5.0
PURGE_S = 30
TURNS_OVER_M3 = 1000 * 0.3048**3


def hold_on(day, key, at_s, stopped_s):
    """Press `key` so many seconds into the sampling, and time the pump's answer to 5 ms."""
    world = day.world

    def look(waited_s):
        if world.plant.powered["pump"]:
            world.after(0.005, lambda: look(waited_s + 0.005))
        else:
            stopped_s[key] = waited_s

    def press():
        world.press(key)
        world.after(0.1, lambda: world.release(key))
        look(0)

    def wait():
        world.after(0.033, press if world.plant.sampling_s >= at_s else wait)

    wait()


def misread_dial(operator):
    yield from operator.type_number(operator.world.read_dial_m3() % TURNS_OVER_M3 + 0.005)


def purge_briefly(operator):
    yield from operator.wait(PURGE_S)
    yield from operator.press("back")


@pytest.fixture(scope="module")
def day():
    stack = 'static = "-3 kPa"\nturbulence = 0.02\nprofile = [0.9, 1.1]'
    more = '[train]\nmeter = "wet"\nmeter_y = 0.98'
    story = scenario("niea-a450", POINT_S, stack=stack, more=more)
    day = SampledDay(story, {"run": Errand()}, board="esp32", language="zh-TW")
    # The dial is in cubic feet, though the console shows metric units, and is about to turn over.
    day.preparation.calibration["dial_unit"] = "ft3"
    volumes.fill_flash(day.world, day.preparation.flash_files("zh-TW"))
    plant = day.world.plant
    plant.dial_m3 = 999 * 0.3048**3
    plant.holed = True

    def tighten(operator):
        plant.holed = False
        yield from operator.choose("key.retry")

    day.stopped_s = {}
    day.once("leak.again", tighten)
    hold_on(day, "stop", 22, day.stopped_s)
    hold_on(day, "back", 82, day.stopped_s)
    day.once("run.paused", lambda op: op.choose("run.change"), lambda: plant.sampling_s > 80)
    day.once("dial.end", misread_dial)
    day.once("purge.wet", lambda operator: operator.choose("purge.yes"))
    day.once("purge.drying", purge_briefly)
    return day.work()


@pytest.fixture(scope="module")
def run(day):
    return day["run"]


def leak_checks(run, stage):
    return [event for event in run.log.events("leak_check") if event["stage"] == stage]


def test_a_failed_leak_check_is_kept_with_its_retry(run):
    failed, passed = leak_checks(run, "before")
    assert (failed["passed"], passed["passed"]) == ("no", "yes")
    assert float(failed["rate_l_min"]) == pytest.approx(HOLE_L_MIN, rel=0.12)
    assert float(passed["rate_l_min"]) == pytest.approx(0.1, abs=0.02)
    assert float(passed["vacuum_pa"]) >= 380 * 133.322


def test_stop_and_back_both_pause(day, run):
    assert day.stopped_s["stop"] <= 0.1
    assert day.stopped_s["back"] <= 0.5
    assert [event["point"] for event in run.log.events("paused")] == ["2", "6"]


def test_a_paused_point_still_gets_its_whole_time(day, run):
    points = run.log.table("point")
    assert [point["point"] for point in points] == list(range(1, 9))
    assert [point["duration_s"] for point in points] == pytest.approx([POINT_S] * 8, abs=0.1)


def test_a_filter_change_has_a_leak_check_on_either_side(run):
    (before,), (after,) = leak_checks(run, "change"), leak_checks(run, "changed")
    (change,) = run.log.events("component_changed")
    assert float(before["t_s"]) < float(change["t_s"]) < float(after["t_s"])
    assert (before["passed"], after["passed"]) == ("yes", "yes")
    assert float(after["vacuum_pa"]) >= 380 * 133.322


def test_the_final_leak_check_is_at_the_highest_vacuum_of_the_run(run):
    (final,) = leak_checks(run, "after")
    highest_kpa = max(row["vacuum_kpa"] for row in run.sampled if row["nozzle_l_min"] > 1)
    assert highest_kpa <= float(final["vacuum_pa"]) / 1000 <= highest_kpa + 3


def test_the_pump_runs_against_a_shut_valve_as_the_probe_goes_in(run):
    waiting = [row for row in run.truth if row["velocity_m_s"] and not row["valve"]]
    inserting = [row for row in waiting if row["pump"] == 1]
    assert len(inserting) > 40
    assert max(row["meter_l_min"] for row in inserting[2:15]) == 0


def test_nothing_is_drawn_back_through_the_train(run):
    """As the probe goes in, three times, the glassware's own 3 L of air expands by 3 %."""
    assert min(row["nozzle_l_min"] for row in run.sampled) > 0
    back_l = -sum(min(row["nozzle_l_min"], 0) for row in run.truth) / 60
    assert back_l <= 3 * 3 * 3 / 101


def test_a_misread_dial_is_asked_for_again(day, run):
    start, wrong, right = run.log.events("dial")
    assert (wrong["agrees"], right["agrees"]) == ("no", "yes")
    turned_l = float(right["reading_l"]) + 1000 * TURNS_OVER_M3 - float(start["reading_l"])
    assert float(right["counted_l"]) == pytest.approx(turned_l, abs=0.13)


def test_the_purge_is_at_the_methods_dh(run):
    (purge,) = run.log.events("purge")
    end_s = run.began_s + int(float(purge["t_s"]))
    assert float(purge["duration_s"]) == pytest.approx(PURGE_S, abs=2)
    assert run.truth[end_s - 10]["dh_pa"] == pytest.approx(25.4 * 9.807, rel=0.08)
    assert float(purge["volume_l"]) > 5


def test_the_volume_is_the_gas_sampled_and_no_more(day, run):
    """Not that of five leak checks and a purge, nor the wet meter's own vapour."""
    results = check_against_office(run)["results"]
    true_m3 = day.world.catch().dry_normal_m3
    assert results["sample_volume_std_m3"] == pytest.approx(true_m3, rel=0.02)
    assert results["moisture_pct"] == pytest.approx(12, abs=0.3)


def test_only_the_short_points_void_the_run(run):
    result = check_against_office(run)
    assert (result["verdict"], statuses(result, "fail")) == ("invalid", {"point_time"})


def test_a_power_cut_before_the_first_pulse_can_be_resumed():
    faults = """
[[fault]]
kind = "meter_stuck"
duration = "8 s"
[[fault]]
kind = "power_cut"
at = "3 s"
duration = "10 s"
"""
    job = {"filter_place": "stack", "pattern": "fixed", "only_point": 1}
    day = SampledDay(scenario("niea-a101", POINT_S, more=faults), {"run": Errand(job=job)}).work()
    (closed,) = day["run"].log.events("gap_closed")
    assert float(closed["volume_l"]) < 0.2  # the dial stood still too
    assert day["run"].log.table("point")[-1]["duration_s"] == pytest.approx(POINT_S, abs=0.1)
