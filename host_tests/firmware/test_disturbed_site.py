"""A103 just after a bend, with the moisture worked out from the fuel, on a gauge that drifts."""

import math
from statistics import fmean, stdev

import pytest

from isokin.simulator.operator.habits.workshop import plan
from support.field_day import scenario
from support.reading import page, words
from support.sampled_day import Errand, SampledDay, office_result, statuses

YAWS_DEG = (12, -5, 12, -5)
PITCHES_DEG = (30, -2, 0, 25)
DRIFT_PA = 8


@pytest.fixture(scope="module")
def day():
    job = {"after_disturbance_m": 0.5, "points": 4}
    errands = {
        "given_up": Errand("velocity", job),
        "fuel": Errand("moisture", None, {"water.technique": "water.fuel"}),
        "traverse": Errand("velocity", None),
    }
    stack = 'yaw = ["12 deg", "-5 deg"]\nturbulence = 0.01'
    day = SampledDay(scenario("niea-a103", diameter="0.7 m", stack=stack), errands)
    operator, day.shown = day.operator, []

    def drift():
        for channel in ("pitot", "pitot_low"):
            day.world.electronics.pressure[channel].offset_pa += DRIFT_PA

    def result(operator, view):
        yield from page(operator, day.shown)
        yield from operator.press("ok")

    plan(operator, "survey.inspect", "ok", "back")
    plan(operator, "setting.probe_diameter", 0.04, "back", 0.03)
    plan(operator, "survey.thick", "back")
    plan(operator, "survey.pitch", *PITCHES_DEG[:3], drift, PITCHES_DEG[3])
    plan(operator, "fuel.kind", "fuel.gas")
    plan(operator, "fuel.title", "fuel.fuel_ch4", "fuel.work", "fuel.fuel_n2", "fuel.work")
    operator.values |= {"fuel.fuel_ch4": 0.9, "fuel.fuel_n2": 0.1}
    operator.values |= {"fuel.air_temperature": 20, "fuel.air_humidity": 0.5}
    operator.habits["flow.invalid"] = result
    return day.work()


@pytest.fixture(scope="module")
def office(day):
    return office_result(day["traverse"].log)


def value(office, check_id):
    return next(check["value"] for check in office["checks"] if check["id"] == check_id)


def test_a_probe_that_blocks_the_duct_is_refused_before_any_point(day):
    assert "survey.thick" in day.operator.seen
    assert day["given_up"].log.values("set")["probe_diameter"] == "40"
    assert day["given_up"].log.events("dwell") == []


def test_blockage_is_of_the_probe_at_its_deepest(day, office):
    share_pct = 100 * 0.03 * 0.854 * 0.7 / (math.pi / 4 * 0.7**2)
    assert value(office, "blockage") == pytest.approx(share_pct, rel=1e-3)
    assert f"Blockage {share_pct:.1f} %" in words(day.shown)


def test_the_resultant_angle_is_judged_from_yaw_and_pitch(day, office):
    angles = [
        math.degrees(math.acos(math.cos(math.radians(yaw)) * math.cos(math.radians(pitch))))
        for yaw, pitch in zip(YAWS_DEG, PITCHES_DEG, strict=True)
    ]
    assert value(office, "resultant_angle") == pytest.approx(fmean(angles), abs=0.5)
    assert value(office, "resultant_angle_deviation") == pytest.approx(stdev(angles), abs=0.5)
    assert f"Resultant {value(office, 'resultant_angle'):.1f}" in words(day.shown)


def test_console_and_office_fail_it_for_the_same_reasons(day, office):
    assert statuses(office, "fail") == {"zero_drift", "point_count", "resultant_angle_deviation"}
    shown = words(day.shown)
    assert shown.count("Failed:") == 3
    assert "Failed: zero drift" in shown and "Failed: spread of the resultant angle" in shown


def test_moisture_from_a_fuel_gas(day):
    """A101 (2) and (4), for 90 % methane at 9 % O2 and 10 % CO2, in air of 20 C and 50 %."""
    air_m3 = 81 / (81 - 3.76 * 9) * 2 * 0.9 / 0.21
    humidity = 0.622 * 1169.6 / (101_325 - 1169.6)
    true_pct = 100 * (29 / 18 * air_m3 * humidity + 1.8) / (0.9 / 0.1 + 1.8)
    assert float(day["fuel"].result["moisture_pct"]) == pytest.approx(true_pct, abs=0.01)
    assert "water.impossible" in day.operator.seen  # the methane alone was not the whole gas
    assert day["fuel"].log.values("set")["fuel_ch4"] == "90"
    assert office_result(day["fuel"].log)["verdict"] == "valid"


def test_a103_takes_it_for_an_estimate(day, office):
    assert "moisture_by" not in day["given_up"].log.values("set")
    assert day["traverse"].log.values("set")["moisture_by"] == "fuel"
    assert "moisture_measured" in statuses(office, "missing")
