"""Velocity traverses, worked by the scripted operator. Expected values are the world's truth."""

import math

import pytest

from isocalc import field, ledger, methods, record, survey
from isokin.simulator import cardimage, volumes
from isokin.simulator.conditions import Fault
from isokin.simulator.simulate import FieldDay
from support.field_day import Log, logs, scenario, work
from support.reading import page

AREA_M2 = math.pi / 4 * 0.5**2


def recompute(log: Log, stage):
    """The traverse from the raw readings, as the office takes it."""
    book, traverse = ledger.Ledger(), survey.Survey(stage)
    readings = iter(log.table("reading"))
    for kind, _, _, *fields in log.rows:
        if kind == "reading":
            reading = record.Reading()
            vars(reading).update(next(readings))
            traverse.add(reading)
        else:
            book.take(kind, fields)
            traverse.take(kind, fields)
    return traverse.run(book.run())


@pytest.fixture(scope="module")
def yawed():
    """A103 from the stack test's line, in a swirl, with side B of the pitot into the flow."""
    stack = 'yaw = ["35 deg", "-10 deg"]\nprofile = [0.8, 1.2]\nturbulence = 0.03'
    day = FieldDay(scenario("niea-a103", stack=stack), language="zh-TW")
    day.operator.choices["survey.side"] = "survey.side_b"
    work(day)
    return day, logs(day)[0]


def test_a_job_that_takes_no_sample_becomes_a_traverse(yawed):
    log = yawed[1]
    assert log.values("fact")["procedure"] == "velocity"
    assert [row[3] for row in log.rows if row[0] == "end"] == ["finished"]
    assert not any(row["pump"] for row in log.table("reading"))
    assert len(log.events("zero")) == 2
    checks = [(event["stage"], event["held"]) for event in log.events("pitot_leak_check")]
    assert checks == [("before", "yes"), ("after", "yes")]


def test_the_yaw_is_found_at_the_null(yawed):
    kept = yawed[1].events("dwell_kept")
    assert [float(event["yaw_deg"]) for event in kept] == pytest.approx([35, -10] * 4, abs=1)
    assert {event["face"] for event in kept} == {"B"}
    assert all(abs(float(event["dp_pa"])) < 3 for event in yawed[1].events("yaw_null"))


def test_the_flow_is_the_axial_one(yawed):
    [result] = yawed[1].events("result")
    # Without the cosine the velocity would be 10 % more. A103 (4), at 293 K:
    dry_m3_h = 3600 * 0.88 * 15 * AREA_M2 * 293 / 423 * (101325 - 120) / 101325
    assert float(result["velocity_m_s"]) == pytest.approx(15, rel=0.01)
    assert float(result["flow_dry_std_m3_h"]) == pytest.approx(dry_m3_h, rel=0.01)


def test_a_mean_yaw_over_twenty_degrees_fails_the_site(yawed):
    day, log = yawed
    assert log.events("result")[0]["verdict"] == "invalid"
    assert "flow.invalid" in day.operator.seen


def test_the_office_finds_the_same_from_the_raw_readings(yawed):
    run = recompute(yawed[1], "alone")
    results = field.results(methods.load("niea-a103"), run)
    shown = float(yawed[1].events("result")[0]["velocity_m_s"])
    assert results.velocity_m_s == pytest.approx(shown, rel=2e-4)
    assert run.column("duration_s") == [10] * 8
    assert run.mean("static_pa") == pytest.approx(-120, abs=8)


@pytest.fixture(scope="module")
def twice():
    """GB/T with nothing on the card: the job is entered, and the traverse is broken into."""
    day = FieldDay(
        scenario("gbt-16157", diameter="0.4 m", stack="profile = [0.7, 1.0, 1.3, 1.0]"),
        language="zh-CN",
    )
    operator, world = day.operator, day.world
    world.insert_card(cardimage.fat32())
    operator.job = day.preparation.job | {"port_length_m": 0.15}
    operator.errands[:] = ["home.velocity"]
    day.marks, day.result = [], []
    read_point = operator.habits["survey.point"]

    def fewer_points(operator, view):
        operator.values["setting.points"] = 4
        operator.habits["job.marks"] = lambda operator, view: operator.press("ok")
        operator.habits["job.review"] = lambda operator, view: operator.choose("job.start")
        yield from operator.choose("setting.points")

    def point(operator, view):
        day.marks.append((int(view.blanks[0]), view.rows[1].split()))
        yield from read_point(operator, view)
        if len(day.marks) == 1:  # the pitot slips, and the reading is broken off
            yield from operator.wait(4)
            world.move_probe(0)
            yield from operator.wait(3)
            yield from operator.press("back")
        elif len(day.marks) == 3:  # this one is taken at the wrong mark, and is done again
            world.move_probe(3)
            yield from operator.wait_for("survey.point")
            yield from operator.press("back")
            yield from operator.choose("survey.redo")

    def result(operator, view):
        yield from page(operator, day.result)
        yield from operator.press("ok")

    operator.habits |= {"job.review": fewer_points, "survey.point": point, "flow.valid": result}
    work(day)
    return day, logs(day)[0]


def test_each_port_is_read_going_in_and_coming_out(twice):
    day, log = twice
    kept = [(int(event["point"]), int(event["round"])) for event in log.events("dwell_kept")]
    assert kept == [(1, 1), (2, 1), (2, 1), (2, 2), (1, 2), (3, 1), (4, 1), (4, 2), (3, 2)]
    # GB/T table 2 for one ring: 0.146 and 0.854 of 40 cm, behind a port of 15 cm.
    marks = dict(day.marks)
    assert [marks[point][1:3] for point in (1, 2, 3)] == [
        ["1", "20.8"],
        ["1", "49.2"],
        ["2", "20.8"],
    ]


def test_a_reading_that_is_broken_off_or_redone_does_not_count(twice):
    run = recompute(twice[1], "alone")
    roots = [math.sqrt(dp_pa) for dp_pa in run.column("dp_pa")]
    assert [root / roots[3] for root in roots] == pytest.approx([0.7, 1.0, 1.3, 1.0], rel=0.03)
    assert run.column("duration_s") == [20] * 4


def test_the_result_is_shown_and_feeds_the_job(twice):
    day, log = twice
    velocity_m_s = float(log.events("result")[0]["velocity_m_s"])
    assert velocity_m_s == pytest.approx(15, rel=0.015)
    assert day.result[1].split() == ["流速", f"{velocity_m_s:.2f}", "m/s"]
    dry_m3_h = 3600 * 0.88 * 15 * math.pi / 4 * 0.4**2 * 273 / 423 * (101325 - 120) / 101300
    assert float(day.result[2].split()[1]) == pytest.approx(dry_m3_h, rel=0.015)
    assert day.result[3] == "位置：远离弯头"
    job = Log(volumes.flash_files(day.world)["data/job.1.csv"]).values("set")
    assert float(job["velocity_before"]) == pytest.approx(velocity_m_s)
    assert float(job["static"]) == pytest.approx(-120, abs=8)


def test_a_job_entered_for_a_traverse_is_logged_as_typed_and_has_no_nozzle(twice):
    typed = {row[3]: row[4] for row in twice[1].rows if row[0] == "set" and row[6] == "typed"}
    assert typed == {
        "method": "gbt-16157",
        "diameter": "0.4",
        "after_disturbance": "24",
        "before_disturbance": "8",
        "port_length": "15",
        "points": "4",
        "pitot_cp": "0.84",
        "o2": "9",
        "co2": "10",
        "moisture": "12",
    }
    assert "nozzle" not in twice[1].values("set")


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        (Fault("thermocouple_open", channel="stack"), "survey.no_reading"),
        (Fault("thermocouple_reversed", channel="stack"), "survey.no_reading"),
        (Fault("pitot_blocked"), "survey.fading"),
    ],
)
def test_a_broken_probe_gives_no_velocity(fault, said):
    day = FieldDay(scenario("niea-a101"))
    watch, waiting = day.operator.habits["survey.reading"], [fault]

    def break_it(operator, view):
        if waiting:
            day.world.faults.start(waiting.pop())
        return watch(operator, view)

    day.operator.habits["survey.reading"] = break_it
    day.operator.errands[:] = ["home.velocity", "home.past_runs"]
    work(day)
    [log] = logs(day)
    assert {said, "past.none"} <= day.operator.seen.keys()
    assert log.events("dwell_kept") == log.events("result") == []
    assert [row[3] for row in log.rows if row[0] == "end"] == ["aborted"]


def dwell_events(traverse, point, dps_pa, stage="after"):
    traverse.take("event", ["dwell", "stage=" + stage])
    for dp_pa in dps_pa:
        reading = record.Reading()
        reading.dp_pa, reading.root_dp = dp_pa, dp_pa and math.sqrt(dp_pa)
        traverse.add(reading)
    traverse.take("event", ["dwell_ended", "stage=" + stage])
    traverse.take("event", ["dwell_kept", f"point={point}", "round=1", "stage=" + stage])


def test_a_survey_averages_roots_and_takes_no_missing_reading_for_zero():
    traverse = survey.Survey("after")
    dwell_events(traverse, 9, [1.0])
    traverse.take("event", ["traverse_begun", "stage=after"])
    dwell_events(traverse, 1, [100.0, None, 400.0])
    dwell_events(traverse, 2, [100.0, None, None])
    dwell_events(traverse, 3, [100.0], stage="before")
    run = traverse.run(ledger.Ledger().run())
    assert [(point.dp_pa, point.duration_s) for point in run.readings] == [(225, 2), (None, 1)]
    assert run.barometer_pa is None
