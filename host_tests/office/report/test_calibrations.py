"""Calibration logs, worked out again. The console's figures here are worked by hand."""

import pytest

from support.logs import Writer, card, checks, report

# Both meters dry and at 20 C: Y is the ratio of the volumes times that of the pressures. At a true
# 21.24 L/min and 760 mmHg, dH@ is dH itself.
DH_PA = 460
Y = 101 / 100 * (101325 - DH_PA) / 101325


def calibration(item, **settings):
    log = Writer("calibration", **settings)
    log.write("fact", "item", item)
    return log


def judged(log, verdict="passed", method="niea-a450", **values):
    for check_id, value in values.items():
        log.event("calibration_check", id=check_id, status="pass", value=value, clause="9")
    log.event("calibration", verdict=verdict, judged_by=method)


def meter_run(log, reference_l=101):
    log.event(
        "meter_run",
        **{"reference": "dry", "reference_y": 1, "reference_l": reference_l, "reference_c": 20},
        **{"reference_pa": 0, "counted_l": 100, "flow_l_min": 21.24 / Y, "meter_c": 20},
        **{"dh_pa": DH_PA, "barometer_pa": 101325 - DH_PA},
    )


def reported(log, folder, *options):
    (run,) = report(card(folder, log.end(), hcl=False), *options)["runs"]
    return run


def recomputed(run):
    return [(check["subject"], check["status"]) for check in checks(run, "recomputed")]


@pytest.mark.parametrize(("stored_y", "verdict"), [(Y, "valid"), (Y + 0.002, "invalid")])
def test_the_stored_y_must_follow_from_the_runs(tmp_path, stored_y, verdict):
    log = calibration("meter", meter_y="1")
    meter_run(log)
    meter_run(log, 90)
    log.event("reading_dropped", number=2)
    meter_run(log)
    meter_run(log)
    judged(log, meter_y_spread=0, orifice_spread=0)
    log.set("meter_y", f"{stored_y:.6g}", "measured")
    log.set("orifice_dh_at", f"{DH_PA} Pa", "measured")
    run = reported(log, tmp_path)
    assert run["verdict"] == verdict
    (check,) = checks(run, "recomputed")
    assert "(Y = 1.0054, ΔH@ = 46" in check["message"]
    assert ("The last 3 of 3 readings" in check["message"]) == (verdict == "valid")


def test_a_drifted_meter_fails_whatever_the_console_said(tmp_path):
    log = calibration("post_test", meter_y="0.95")
    meter_run(log)
    judged(log, meter_post_test=0.01)
    run = reported(log, tmp_path)
    (check,) = checks(run, "meter_post_test")
    assert (check["status"], check["value"]) == ("fail", pytest.approx(100 * (Y / 0.95 - 1)))
    assert recomputed(run) == [("", "fail")]


def test_each_channel_is_judged_and_discarded_readings_are_counted(tmp_path):
    log = calibration("thermocouples")
    for channel, pairs, values in (
        ("meter_in", [(9, 0), (1, 0), (25, 25), (100, 100)], {"thermometer_error": 1}),
        ("stack", [(0, 0), (103.73, 100), (250, 250)], {"stack_thermometer_error": 0.01}),
        ("probe", [(127, 127), (50, 50)], {"heater_thermometer_error": 0}),
    ):
        for read, true in pairs:
            log.event("thermocouple_point", channel=channel, reading_c=read, reference_c=true)
        judged(log, **values)
    run = reported(log, tmp_path, "--out", tmp_path / "out", "--language", "zh-TW")
    assert recomputed(run) == [("meter_in", "pass"), ("stack", "pass"), ("probe", "pass")]
    assert "The last 3 of 4 readings" in checks(run, "recomputed")[0]["message"]
    assert [one["status"] for one in checks(run, "heater_thermometer_points")] == ["fail"]
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "meter_in" not in page
    assert "<tr><th></th><th>9</th></tr>" in page  # nine readings do not fit across a page


SHAPE = {"tube_m": 0.008, "opening_a_m": 0.01, "opening_b_m": 0.01, "alpha_deg": 3}
SPEED = {"in_tunnel": "yes", "velocity_m_s": 10, "flow_l_min": 20.6, "ideal_l_min": 20}
FACES = [
    {"face": face, "dp_pa": 100, "reference_pa": pa, "reference_cp": 1}
    for face, pa in (("A", 70.56), ("B", 69.7225))
]


@pytest.mark.parametrize(
    ("method", "kind", "readings", "check_id", "value", "stored"),
    [
        (
            "niea-a450",
            "nozzle_reading",
            [{"bore_mm": x} for x in (6.3, 6.32, 6.37)],
            "nozzle_roundness",
            7e-5,
            {"nozzle_m": 0.00633},
        ),
        ("niea-a103", "pitot_point", FACES, "pitot_sides", 0.005, {"cp_a": 0.84, "cp_b": 0.835}),
        ("niea-a103", "pitot_shape", [SHAPE], "pitot_opening_distance", 1.25, {"cp_a": 0.84}),
        (
            "gbt-16157",
            "gauge_point",
            [{"channel": "vacuum", "reading_pa": 10300, "reference_pa": 10000}],
            "vacuum_gauge_error",
            0.03,
            {},
        ),
        (
            "gbt-16157",
            "gauge_point",
            [{"channel": "pitot", "reading_pa": 99, "reference_pa": 100}],
            "gauge_error",
            -0.01,
            {},
        ),
        (
            "niea-a101",
            "barometer_point",
            [{"reading_pa": 100200, "reference_pa": 100000}],
            "barometer_error",
            200,
            {},
        ),
        ("niea-a101", "sampler_point", [SPEED], "sampler_error", 0.03, {}),
    ],
)
@pytest.mark.parametrize(("slip", "status"), [(1, "pass"), (0.8, "fail")])
def test_each_kind_of_reading(
    tmp_path, method, kind, readings, check_id, value, stored, slip, status
):
    log = calibration("any")
    if stored:
        log.event("item_chosen", id=7)
    for reading in readings:
        log.event(kind, **reading)
    judged(log, method=method, **{check_id: value * slip})
    if stored:
        log.event("item_stored", id=7, **stored)
    assert [check["status"] for check in checks(reported(log, tmp_path), "recomputed")] == [status]


def test_a_reading_that_lacks_a_detail_is_no_pass(tmp_path):
    log = calibration("barometer")
    log.event("barometer_point", reading_pa=100200)
    judged(log, barometer_error=0)
    run = reported(log, tmp_path)
    assert (run["verdict"], recomputed(run)) == ("incomplete", [("", "missing")])


@pytest.mark.parametrize(
    ("status", "outcome", "verdict"),
    [("pass", "passed", "valid"), ("fail", "failed", "invalid"), ("fail", "correctable", "valid")],
)
def test_a_calibration_is_reported_by_its_last_judgement(tmp_path, status, outcome, verdict):
    log = Writer("calibration", meter_y="1")
    log.read(40)
    log.event("calibration_check", id="meter_error", status="fail", value=0.5, clause="table 5")
    log.event("calibration", verdict="failed")
    log.event("meter_run", counted_l=151.25, y=0.991)
    log.event(
        "calibration_check", id="meter_y_spread", status=status, value=0.01, high=0.02, clause="9"
    )
    log.event("calibration", verdict=outcome)
    log.set("meter_y", "0.991", "measured")
    (run,) = report(card(tmp_path, log.end(), hcl=False), "--out", tmp_path / "out")["runs"]
    assert run["verdict"] == verdict
    assert not checks(run, "meter_error")
    assert run["results"] == {"meter_y": 0.991}
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "151.25 L" in page
    assert "1 → 0.991" in page
