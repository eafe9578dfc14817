"""Grouping, means, emission limits and amendments."""

import pytest

from support import logs, sheets
from support.logs import card, checks, refusal, report, stack_test


def results(folder, *ions):
    rows = [f"5A27-{n:04d},250,{ion},0\n" for n, ion in enumerate(ions, 1)]
    header = "sample,hcl volume (mL),hcl ion (ug/mL),hcl blank (ug/mL)\n"
    (folder / "lab.csv").write_text(header + "".join(rows))


def three_runs(folder, *ions, second=None, **changes):
    runs = [stack_test(number=number, **changes) for number in (1, 2, 3)]
    results(card(folder, runs[0], second or runs[1], runs[2], hcl=False), *ions)
    return folder


PER_UG_ML = logs.HCL_MG_M3 / 20


def test_three_runs_are_one_test_with_their_mean(tmp_path):
    (test,) = report(three_runs(tmp_path, 10, 20, 60))["tests"]
    assert (test["name"], test["verdict"], len(test["averaged"])) == ("Boiler 1", "valid", 3)
    hcl = test["pollutants"]["hcl"]
    assert hcl["mg_m3"] == pytest.approx(30 * PER_UG_ML, rel=1e-4)
    assert hcl["kg_h"] == pytest.approx(30 * PER_UG_ML * logs.FLOW_M3_H / 1e6, rel=1e-4)


def test_an_invalid_run_is_shown_but_not_averaged(tmp_path):
    aborted = stack_test(number=2, outcome="aborted")
    document = report(three_runs(tmp_path, 10, 999, 20, second=aborted))
    assert [run["verdict"] for run in document["runs"]] == ["valid", "invalid", "valid"]
    assert document["tests"][0]["pollutants"]["hcl"]["mg_m3"] == pytest.approx(
        15 * PER_UG_ML, rel=1e-4
    )


def test_a_result_under_detection_makes_the_mean_an_upper_bound(tmp_path):
    three_runs(tmp_path, 0.5, "<0.2", 0.02)
    (test,) = report(tmp_path, "--limit", "hcl=0.05 mg/m3")["tests"]
    hcl = test["pollutants"]["hcl"]
    assert hcl["mg_m3"] == pytest.approx((0.5 + 0.2 + 0.1) / 3 * PER_UG_ML, rel=1e-4)
    assert hcl["reported"].startswith("<")
    assert test["limits"][0]["status"] == "undecided"


@pytest.mark.parametrize(
    ("changes", "tests"),
    [
        ({"name": "boiler 1 run 2"}, 1),
        ({"name": "Boiler 1 第2次"}, 1),
        ({"started": "2026-03-03T08:00:00"}, 1),
        ({"started": None}, 1),
        ({"name": "Boiler 2"}, 2),
        ({"started": "2026-06-02T09:00:00"}, 2),
        ({"diameter": "1.1 m"}, 2),
        ({"method": "epa-5"}, 2),
        ({"reference_o2": "6 %"}, 2),
    ],
)
def test_what_parts_one_test_from_another(tmp_path, changes, tests):
    card(tmp_path, stack_test(point_s=4), stack_test(point_s=4, number=2, **changes))
    assert len(report(tmp_path)["tests"]) == tests


def test_a_copy_of_a_log_is_not_averaged_twice(tmp_path):
    card(tmp_path, stack_test())
    (tmp_path / "copy.csv").write_bytes(stack_test().replace(b"\n", b"\r\n"))
    runs = report(tmp_path)["runs"]
    assert {run["integrity"]: run["averaged"] for run in runs} == {"intact": True, "edited": False}


@pytest.mark.parametrize(
    ("limit", "value", "status"),
    [
        ("hcl=10.2 mg/m3", logs.HCL_MG_M3 * 15 / 12, "within"),
        ("HCl=10000 µg/Nm³", logs.HCL_MG_M3 * 15 / 12, "exceeded"),
        ("hcl=6 ppm", logs.HCL_MG_M3 * 15 / 12 * 22.4 / 36.461, "exceeded"),
        ("hcl=400 g/h", logs.HCL_MG_M3 * logs.FLOW_M3_H / 1e6, "within"),
    ],
)
def test_the_corrected_mean_is_held_against_the_limit(tmp_path, limit, value, status):
    card(tmp_path, stack_test(reference_o2="6 %"))
    (found,) = report(tmp_path, "--limit", limit)["tests"][0]["limits"]
    assert (found["value"], found["status"]) == (pytest.approx(value, rel=1e-4), status)


@pytest.mark.parametrize("limit", ["hcl", "hcl=10", "hcl=10 kg", "hcl=-1 ppm", "=3 ppm"])
def test_a_limit_that_makes_no_sense_is_refused(tmp_path, limit):
    assert "--limit" in refusal("report", tmp_path, "--limit", limit)


def test_three_typed_sheets_meet_gbt_s_count_of_samples(tmp_path):
    for number, mass in enumerate((30, 40, 50), 1):
        changes = {"name": f"Kiln run {number}", "series": None, "lab.particulate": f"{mass} mg"}
        sheet = sheets.edited(sheets.valid(sheets.GBT), changes)
        (tmp_path / f"{number}.toml").write_text(sheets.toml(sheet), encoding="utf-8")
    assert checks(report(tmp_path / "1.toml")["runs"][0], "sample_count")[0]["status"] == "missing"
    document = report(tmp_path)
    assert [run["verdict"] for run in document["runs"]] == ["valid"] * 3
    middle = document["runs"][1]["pollutants"]["particulate"]["mg_m3"]
    assert document["tests"][0]["pollutants"]["particulate"]["mg_m3"] == pytest.approx(middle)


def amend(folder, lines, reason='reason = "The 8 mm nozzle was fitted"'):
    text = f'[[amendment]]\nsample = "5a27-0001"\n{reason}\n{lines}\n'
    (folder / "amendments.toml").write_text(text, encoding="utf-8")


def test_an_amendment_shows_both_values_and_leaves_the_log(tmp_path):
    data = stack_test()
    amend(card(tmp_path, data), 'nozzle = "8 mm"\nmeter_y = 0.98')
    (log,) = (tmp_path / "logs").iterdir()
    (run,) = report(log, "--out", tmp_path / "out")["runs"]
    assert log.read_bytes() == data
    assert run["integrity"] == "intact"
    assert [(x["key"], x["recorded"], x["amended"]) for x in run["amendments"]] == [
        ("nozzle", 7.6, 8),
        ("meter_y", 1, 0.98),
    ]
    before = run["as_recorded"]["results"]
    assert before["isokinetic_pct"] == pytest.approx(logs.ISOKINETIC_PCT, rel=1e-4)
    assert run["results"]["sample_volume_std_m3"] == pytest.approx(
        0.98 * logs.STANDARD_M3, rel=1e-4
    )
    assert (run["as_recorded"]["verdict"], run["verdict"]) == ("valid", "invalid")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "The 8 mm nozzle was fitted" in page
    assert f"{logs.ISOKINETIC_PCT:.1f}" in page


def test_an_amended_pulse_volume_reaches_every_point(tmp_path):
    amend(card(tmp_path, stack_test()), 'pulse_volume = "2.1 mL"')
    assert report(tmp_path)["runs"][0]["results"]["meter_volume_m3"] == pytest.approx(
        1.05 * logs.METER_M3
    )


@pytest.mark.parametrize(
    ("lines", "reason", "message"),
    [
        ('nozzle = "8 mm"', "", "amendment[1].reason: is missing"),
        ("", 'reason = "x"', "corrects nothing"),
        ('nozle = "8 mm"', 'reason = "x"', "did you mean nozzle"),
        ('nozzle = "8 m"', 'reason = "x"', "nozzle: must be from"),
        (
            'nozzle = "8 mm"\n[[amendment]]\nsample = "5A27-0001"\nreason = "y"\nnozzle = "9 mm"',
            'reason = "x"',
            "amended twice",
        ),
    ],
)
def test_a_bad_amendment_is_refused(tmp_path, lines, reason, message):
    amend(card(tmp_path, stack_test(point_s=4)), lines, reason)
    assert message in refusal("report", tmp_path, "--json")


def test_an_amendment_of_no_run_is_named(tmp_path):
    amend(card(tmp_path, stack_test(number=2, point_s=4), hcl=False), "meter_y = 0.98")
    assert "Amendments that match no run: 5a27-0001" in report(tmp_path)["notices"]
