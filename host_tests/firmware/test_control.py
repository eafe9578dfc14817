"""Control, judged at the nozzle from the truth; and the way from power-on to sampling."""

from dataclasses import replace

import pytest

from isokin.benchmarks import baselines, control
from isokin.simulator import scoring
from isokin.simulator.simulate import FieldDay
from support.field_day import logs, scenario, work
from support.sampled_day import Errand, SampledDay, check_against_office, statuses

PLANTS = {"nominal": 0.0, "worn": 1.0}


def two_minute_points(wear, calm):
    story = control.sweep_scenario("niea-a101", wear, 15, 18, "dry", calm)
    return replace(story, beliefs=story.beliefs | {"filter_place": "stack"})


@pytest.mark.parametrize(("plant", "calm"), [("nominal", False), ("worn", False), ("worn", True)])
def test_the_required_limits_are_met(plant, calm):
    trial = control.try_out(two_minute_points(PLANTS[plant], calm), compare=True)
    score, limits = trial.scores["isokin"], control.LIMITS[plant]
    assert list(score.point_pct.values()) == pytest.approx([100] * 4, abs=limits.point_pct)
    assert score.tracking_pct <= limits.tracking_pct
    if calm:
        assert score.settling_s <= control.LIMITS["nominal"].settling_s
        assert [time_s < 2 and over_pct < 10 for time_s, over_pct in trial.starts] == [True] * 2
    else:  # the limits are not ones that any console would meet
        assert trial.scores["renewed 10 s"].tracking_pct > limits.tracking_pct
        assert trial.scores["manual"].tracking_pct > limits.tracking_pct


@pytest.mark.parametrize("console", [baselines.Renewed, baselines.Manual])
def test_a_baseline_is_exact_in_a_steady_stack(console):
    conditions = scenario(stack="turbulence = 0").planned(0.0065, 3600)
    score = scoring.score(baselines.run(console(), conditions, [0, 0] + [1] * 40))
    assert score.tracking_pct < 1.5


@pytest.mark.parametrize(
    ("figures", "misses"),
    [
        ((98.5, 101.5, 3.5, 5), []),
        ((98.4, 100, 0, 0), ["points"]),
        ((100, 101.6, 3.6, 6), ["points", "tracking", "settling"]),
    ],
)
def test_the_benchmark_names_what_misses(figures, misses):
    assert control.Worst(*figures).misses(control.LIMITS["worn"]) == misses


@pytest.fixture(scope="module")
def choked():
    """A nozzle too wide for the pump. The operator gives up, and misreads the dial."""
    story = scenario("niea-a101", 60, hardware='resistance_start = 1.5\nnozzle = "9.5 mm"')
    day = SampledDay(story, {"run": Errand(choices={"test.why": "test.why.equipment"})})

    def give_up(operator):
        yield from operator.press("ok")
        yield from operator.wait(5)
        operator.run_screen = operator.look()
        yield from operator.press("back")
        yield from operator.wait_for("run.paused")
        yield from operator.choose("run.end")

    day.once("alarm.pump_short", give_up)
    day.operator.values["dial.end"] = 0.5
    return day.work()


def test_a_pump_that_cannot_keep_up_says_so(choked):
    run, operator = choked["run"], choked.operator
    assert run.sampled[-2]["nozzle_l_min"] < 0.9 * run.sampled[-2]["ideal_l_min"]
    assert "run.point" in operator.run_screen.keys
    assert "Pump cannot keep up" in operator.run_screen.rows[-1]
    (alarm,) = [event for event in run.log.events("alarm") if event["name"] == "pump_short"]
    assert float(alarm["t_s"]) - float(run.log.events("sampling")[0]["t_s"]) < 15


def test_an_abort_keeps_its_reason_and_its_final_checks(choked):
    log = choked["run"].log
    assert "run.end.sure" in choked.operator.seen
    assert [event["reason"] for event in log.events("aborted")] == ["equipment"]
    assert [event["stage"] for event in log.events("leak_check")] == ["before", "after"]
    assert (log.rows[-2][0], log.rows[-2][3]) == ("end", "aborted")
    assert not any(choked.world.truth[-1][pin] for pin in ("pump_pin", "probe_heater_pin"))


def test_a_dial_that_does_not_agree_voids_the_run(choked):
    run = choked["run"]
    assert [event.get("agrees") for event in run.log.events("dial")] == [None, "no", "no"]
    result = check_against_office(run)
    assert result["verdict"] == "invalid"
    assert {"meter_dial", "run_finished"} <= statuses(result, "fail")


@pytest.mark.parametrize("method", ["niea-a450", "gbt-16157"])
def test_a_prepared_job_is_sampling_within_15_presses(method):
    day = FieldDay(scenario(method, 180, "1.2 m" if method == "niea-a450" else "0.25 m"))
    operator, typed = day.operator, []
    read_dial = operator.habits["dial.start"]

    def type_dial(operator, view):
        before = len(operator.presses)
        yield from read_dial(operator, view)
        typed.extend(operator.presses[before:-1])  # the OK that enters it does count

    def go_home(operator, view):
        yield from operator.wait(2)
        day.world.end()

    operator.habits |= {"dial.start": type_dial, "run.point": go_home}
    work(day)
    assert logs(day)[0].events("sampling")
    assert len(operator.presses) - len(typed) <= 15
