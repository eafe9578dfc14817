"""The four ways of sampling isokinetically and the four patterns, and Taiwan's moisture runs."""

from itertools import groupby
from statistics import median

import pytest

from isokin.simulator import scoring
from support.field_day import scenario
from support.sampled_day import Errand, SampledDay, check_against_office, statuses

POINT_S = 20
NOZZLE_M = 0.0065
UNHEATED = {"filter_place": "stack"}
AT_EVERY_POINT = {"method": "niea-a450", "points": 4, "set_flow_m3_s": 0.005 / 60}
WRONG = {"nozzle_m": 0.0075, "moisture_frac": 0.02}


@pytest.fixture(scope="module")
def day():
    stack = "profile = [0.8, 1.1, 1.2, 0.9]\nturbulence = 0.02"
    more = '[train]\nnozzle = "6.5 mm"'
    jobs = {
        "predicted": {"way": "predicted"},
        "dynamic": {"way": "dynamic", "pattern": "intermittent"} | WRONG,
        "static": {"way": "static", "pattern": "representative", "only_point": 2} | WRONG,
        "parallel": {"pattern": "fixed"} | WRONG,
    }
    errands = {name: Errand(job=UNHEATED | job) for name, job in jobs.items()}
    moisture = {
        "impingers": Errand("moisture", AT_EVERY_POINT, {"water.technique": "water.moisture"}),
        "tubes": Errand("moisture", {}, {"water.technique": "water.tubes"}),
    }
    story = scenario("niea-a101", POINT_S, "0.8 m", stack, 'leak = "0.01 L/min"', more)
    day = SampledDay(story, moisture | errands)
    day.operator.values["setting.only_point"] = 3
    return day.work()


def points_pct(errand):
    return list(scoring.score(errand.truth).point_pct.values())


def stretches_s(errand):
    running = groupby(errand.truth, lambda row: row["point"] > 0)
    return [len(list(rows)) for sampling, rows in running if sampling]


def test_predicted_velocity_holds_the_flow_of_the_traverse_before(day):
    run = day["predicted"]
    assert points_pct(run) == pytest.approx([100] * 4, abs=4)
    (predicted,) = run.log.events("predicted")
    true_pa = [
        median(row["dp_pa"] for row in run.sampled if row["point"] == n) for n in (1, 2, 3, 4)
    ]
    assert list(map(float, predicted["dp_pa"].split())) == pytest.approx(true_pa, rel=0.04)
    # It does not follow the gusts: the pitot gives it no target.
    assert {row["target_dh_pa"] for row in run.log.table("reading")} == {None}


@pytest.mark.parametrize("way", ["dynamic", "static"])
def test_a_balanced_probe_is_isokinetic_whatever_the_job_believes(day, way):
    assert scoring.score(day[way].truth).tracking_pct < 2
    assert all(96 < pct < 102 for pct in points_pct(day[way]))  # a start weighs on 20 s


def test_the_parallel_pitot_depends_on_the_job(day):
    """So the balanced runs, with the same wrong job, did not go by the pitot."""
    assert points_pct(day["parallel"])[0] > 135


def test_a_moving_traverse_stops_only_to_change_ports(day):
    assert stretches_s(day["predicted"]) == pytest.approx([2 * POINT_S] * 2, abs=1)
    assert [event["port"] for event in day["predicted"].log.events("port_done")] == ["1"]


def test_an_intermittent_one_stops_at_every_point(day):
    assert stretches_s(day["dynamic"]) == pytest.approx([POINT_S] * 4, abs=1)
    assert [point["port"] for point in day["dynamic"].log.table("point")] == [1, 1, 2, 2]


@pytest.mark.parametrize(
    ("name", "port", "share"), [("static", 1, 0.8535), ("parallel", 2, 0.1465)]
)
def test_a_fixed_or_representative_run_samples_its_one_point(day, name, port, share):
    """One ring of equal areas lies at 0.707 of the radius."""
    assert stretches_s(day[name]) == pytest.approx([POINT_S], abs=1)
    (point,) = day[name].log.table("point")
    assert (point["port"], point["from_wall_m"]) == (port, pytest.approx(0.8 * share, abs=0.001))


def test_a_filter_in_the_stack_is_not_heated(day):
    truth = day["predicted"].truth
    assert not any(row["probe_heater_pin"] or row["filter_heater_pin"] for row in truth)


def test_an_a450_moisture_run_holds_one_flow_at_every_point(day):
    run = day["impingers"]
    for point in (1, 2, 3, 4):
        flows = [row["meter_l_min"] for row in run.sampled if row["point"] == point][5:]
        assert sum(flows) / len(flows) == pytest.approx(5, rel=0.03)
    assert check_against_office(run)["results"]["moisture_pct"] == pytest.approx(12, abs=0.3)


def test_a101s_tubes_are_held_to_their_own_rules(day):
    passed = statuses(check_against_office(day["tubes"]), "pass")
    assert {"second_tube", "tube_flow", "leak_before"} <= passed
    assert all(0.95 < row["meter_l_min"] < 1.05 for row in day["tubes"].sampled[:-1])


@pytest.mark.parametrize("name", ["predicted", "dynamic", "static", "parallel"])
def test_the_office_agrees(day, name):
    result = check_against_office(day[name])
    assert result["results"]["moisture_pct"] == pytest.approx(12, abs=0.6)
