"""Faults in a gas sample, a moisture run and a run with a balanced probe."""

from dataclasses import replace

import pytest

from isokin.simulator.conditions import Fault
from support.field_day import scenario
from support.sampled_day import Errand, SampledDay, office_result

pytestmark = pytest.mark.soak


def _errand(run):
    """With its method and its duct."""
    if run == "gas":
        return Errand("gas_sample", {"time_per_point_s": 120}), "gbt-16157", "0.25 m"
    if run == "moisture":
        job = {"time_per_point_s": 120, "set_flow_m3_s": 0.015 / 60}
        return Errand("moisture", job, {"water.technique": "water.moisture"}), "gbt-16157", "0.25 m"
    return Errand(job={"way": "dynamic", "filter_place": "stack"}), "niea-a101", "0.8 m"


def _work(run, *faults):
    errand, method, diameter = _errand(run)
    story = scenario(method, 30, diameter, "turbulence = 0.04", 'leak = "0.01 L/min"')
    story = replace(story, conditions=replace(story.conditions, faults=faults))
    SampledDay(story, {run: errand}).work()
    result = office_result(errand.log)
    alarms = {c["subject"]: c["status"] for c in result["checks"] if c["id"] == "alarm"}
    assert result["integrity"] == "intact"
    return errand, result, alarms


@pytest.mark.parametrize("run", ["gas", "moisture", "balanced"])
def test_a_run_with_its_meter_stuck_is_void(run):
    _, result, alarms = _work(run, Fault("meter_stuck", 30, 40))
    assert alarms["meter"] == "fail"
    assert result["verdict"] == "invalid"


@pytest.mark.parametrize("run", ["gas", "moisture", "balanced"])
def test_a_cut_with_the_card_out_costs_neither_time_nor_volume(run):
    faults = Fault("card_out", 20, 60), Fault("power_cut", 45, 10)
    errand, result, alarms = _work(run, *faults, Fault("sensor_dead", 80, None, "meter_in"))
    assert alarms == {"card": "warn", "sensor.meter_in": "fail"}
    assert len(errand.log.events("gap_closed")) == 1
    assert len(errand.sampled) == pytest.approx(120, abs=4)
    true_m3 = sum(row["meter_l_min"] for row in errand.sampled) / 60_000
    # The dial is read to 0.1 L.
    assert result["results"]["meter_volume_m3"] == pytest.approx(true_m3, rel=0.02, abs=1e-4)


def test_a_balanced_run_with_its_valve_stuck_is_void():
    _, result, alarms = _work("balanced", Fault("valve_stuck", 10))
    assert alarms["valve"] == "fail"
    assert result["verdict"] == "invalid"
