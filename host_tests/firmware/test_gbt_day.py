"""A day under GB/T 16157: a gas sample, moisture four ways, and a run between two traverses."""

from itertools import pairwise

import pytest
from iapws import IAPWS97

from isokin.simulator.conditions import Fault
from support.field_day import scenario
from support.sampled_day import Errand, SampledDay, check_against_office, statuses

STACK = 'temperature = "70 C"\nmoisture = "12 %"\nvelocity = "12 m/s"\nturbulence = 0.02'
TIGHT = 'leak = "0.03 L/min"\n'
WORN = "valve_deadband = 0.35\nvalve_hysteresis = 0.1\nvalve_power = 2\norifice_error = -0.05"


def moisture(technique, job=None):
    return Errand("moisture", job, {"water.technique": "water." + technique})


@pytest.fixture(scope="module")
def day():
    errands = {
        "gas": Errand("gas_sample", {"time_per_point_s": 120}),
        "tubes": moisture(
            "tubes", {"time_per_point_s": 120, "moisture_frac": 0.05, "leak_by": "decay"}
        ),
        "saturation": moisture("saturation"),
        "condenser": moisture("moisture"),
        "bulbs": moisture("bulbs"),
        "run": Errand(job=None),
    }
    story = scenario("gbt-16157", 180, "0.25 m", STACK, TIGHT)
    day = SampledDay(story, errands, language="zh-CN")
    return day.work()


@pytest.fixture(scope="module")
def worn():
    job = {"time_per_point_s": 120, "pollutant": "nox"}
    story = scenario("gbt-16157", 180, "0.25 m", STACK, TIGHT + WORN)
    return SampledDay(story, {"gas": Errand("gas_sample", job)}).work()


@pytest.mark.parametrize(("valve", "above_c"), [("day", 120), ("worn", 140)])
def test_a_gas_sample_holds_half_a_litre_a_minute_behind_a_hot_probe(request, valve, above_c):
    gas = request.getfixturevalue(valve)["gas"]
    flows = [row["meter_l_min"] for row in gas.sampled]
    means = [sum(flows[start:end]) / 5 for start, end in pairwise(range(0, 121, 5))]
    assert means == pytest.approx([0.5] * 24, rel=0.05)
    assert all(above_c < row["probe_c"] <= 160 for row in gas.sampled)
    assert not any(row["filter_heater_pin"] for row in gas.truth)


@pytest.mark.parametrize("valve", ["day", "worn"])
def test_five_minutes_through_the_bypass_are_not_in_the_sample(request, valve):
    gas = request.getfixturevalue(valve)["gas"]
    (purge,) = gas.log.events("purge")
    assert 300 <= float(purge["duration_s"]) < 305
    result = check_against_office(gas)
    true_l = sum(row["meter_l_min"] for row in gas.sampled) / 60
    assert 1000 * result["results"]["meter_volume_m3"] == pytest.approx(true_l, rel=0.015)
    assert (gas.result["verdict"], statuses(result, "warn")) == ("valid", {"duration"})


@pytest.mark.parametrize(("name", "least_pa"), [("gas", 13_000), ("run", 6700)])
def test_a_leak_check_by_decay(day, name, least_pa):
    """0.03 L/min at 50 kPa goes with the square of the vacuum, into 3 L of glassware.

    The gauge's noise and its steps of 15 Pa are worth up to 0.3 Pa/s over the minute.
    """
    for check in day[name].log.events("leak_check"):
        vacuum_pa = float(check["vacuum_pa"])
        true_pa_s = 0.03 * (vacuum_pa / 50_000) ** 2 / 60 / 3 * 101_325
        assert least_pa <= vacuum_pa < least_pa + 2000
        assert float(check["decay_pa_s"]) == pytest.approx(true_pa_s, abs=0.3)
        assert (check["rate_l_min"], check["passed"]) == ("", "yes")
    assert len(day[name].log.events("leak_check")) == 2


@pytest.mark.parametrize("name", ["tubes", "condenser"])
def test_a_catch_gives_the_true_moisture(day, name):
    assert float(day[name].result["moisture_pct"]) == pytest.approx(12, abs=0.3)


@pytest.mark.parametrize(("name", "l_min"), [("tubes", 1), ("condenser", 20)])
def test_a_moisture_run_holds_the_flow_of_its_technique(day, name, l_min):
    flows = [row["meter_l_min"] for row in day[name].sampled[-21:-1]]
    assert sum(flows) / 20 == pytest.approx(l_min, rel=0.05)
    check_against_office(day[name])


def test_the_bulbs_give_the_vapour_pressure_that_is_at_them(day):
    """Equation 2 divides it by the stack's pressure, so a vacuum at the bulbs lowers the result."""
    drawing = [row for row in day["bulbs"].truth if row["pump"] == 1][-2]
    assert drawing["meter_l_min"] == pytest.approx(15, rel=0.05)
    true_pct = 12 * (101.325 - drawing["vacuum_kpa"]) / 101.205
    assert float(day["bulbs"].result["moisture_pct"]) == pytest.approx(true_pct, abs=0.2)
    assert float(day["bulbs"].result["at_bulbs_pct"]) == pytest.approx(12, abs=0.2)
    assert "water.low" in day.operator.seen


def test_saturated_gas_has_the_moisture_of_the_steam_tables(day):
    true_pct = 100 * IAPWS97(T=343.15, x=1).P * 1e6 / (101_325 - 120)
    assert float(day["saturation"].result["moisture_pct"]) == pytest.approx(true_pct, rel=0.03)


@pytest.mark.parametrize(("found", "fed"), [("saturation", "condenser"), ("bulbs", "run")])
def test_the_moisture_found_feeds_the_job(day, found, fed):
    assert day["tubes"].log.values("set")["moisture"] == "5"
    assumed_pct = float(day[fed].log.values("set")["moisture"])
    assert assumed_pct == pytest.approx(float(day[found].result["moisture_pct"]), abs=0.001)


def test_the_log_names_where_its_moisture_was_found(day):
    log = day["run"].log
    assert [row[6] for row in log.rows if row[0] == "set" and row[3] == "moisture"] == ["found"]
    assert log.values("set")["moisture_by"] == "bulbs"
    assert log.values("set")["moisture_log"] == day["bulbs"].log.values("fact")["sample"]
    # A moisture run must stand on its own catch.
    assert "moisture_by" not in day["condenser"].log.values("set")


def test_a_run_lies_between_two_traverses(day):
    log = day["run"].log
    before, after = log.events("traverse")
    (sampling,) = log.events("sampling")
    assert (before["stage"], after["stage"]) == ("before", "after")
    assert float(before["t_s"]) < float(sampling["t_s"]) < float(after["t_s"])
    speeds = [float(event["velocity_m_s"]) for event in (before, after)]
    assert speeds == pytest.approx([12, 12], rel=0.025)
    assert "velocity_drift" in statuses(check_against_office(day["run"]), "pass")


def test_an_estimate_says_when_a_sensor_gives_no_reading():
    story = scenario("gbt-16157", 180, "0.25 m", STACK)
    day = SampledDay(story, {"saturation": moisture("saturation")}, language="zh-TW")

    def break_thermocouple(operator):
        day.world.faults.start(Fault("thermocouple_open", duration_s=12, channel="stack"))
        yield from operator.wait(5)
        yield from operator.press("ok")

    day.once("water.insert", break_thermocouple)
    day.work()
    assert "water.impossible" in day.operator.seen
    assert float(day["saturation"].result["moisture_pct"]) == pytest.approx(30.8, rel=0.03)
