"""From a log's raw readings to its result and verdict."""

import subprocess
import sys

import pytest

from support import logs
from support.logs import Writer, card, checks, isokin, only_run, refusal, report, stack_test
from support.sheets import CASES


def test_results_agree_with_the_printed_equations(tmp_path):
    run = only_run(tmp_path, stack_test())
    assert (run["verdict"], run["integrity"], run["simulated"]) == ("valid", "intact", False)
    expected = {
        "meter_volume_m3": logs.METER_M3,
        "sample_volume_std_m3": logs.STANDARD_M3,
        "moisture_pct": 100 * logs.MOISTURE,
        "velocity_m_s": logs.VELOCITY_M_S,
        "isokinetic_pct": logs.ISOKINETIC_PCT,
        "flow_dry_std_m3_h": logs.FLOW_M3_H,
    }
    assert {key: run["results"][key] for key in expected} == pytest.approx(expected, rel=1e-4)
    assert run["pollutants"]["hcl"]["mg_m3"] == pytest.approx(logs.HCL_MG_M3, rel=1e-4)
    assert {"kind": "pitot_leak_check", "t_s": 8, "stage": "before", "held": True} in run["events"]


def test_a_log_of_format_1_from_the_firmware_stays_readable():
    (run,) = report(logs.SAMPLES / "20260302-0900-5A27-0001.csv")["runs"]
    shown = next(event for event in run["events"] if event["kind"] == "result")
    for key in ("isokinetic_pct", "moisture_pct", "sample_volume_std_m3", "velocity_m_s"):
        assert run["results"][key] == pytest.approx(shown[key], rel=1e-3)
    assert (run["integrity"], run["simulated"], run["verdict"]) == ("intact", True, "invalid")
    assert checks(run, "point_time")[0]["status"] == "fail"


def test_the_consoles_own_summaries_are_not_believed(tmp_path):
    def boast(log):
        log.write("point", "6", "1", "0.1", *["999"] * 14)
        log.event("result", verdict="invalid", isokinetic_pct=50)

    run = only_run(tmp_path, stack_test(boast))
    assert run["results"]["isokinetic_pct"] == pytest.approx(logs.ISOKINETIC_PCT, rel=1e-4)
    assert run["verdict"] == "valid"


def test_what_a_later_firmware_adds_is_passed_over(tmp_path):
    def novelties(log):
        log.write("weather", "rain")
        log.write("set", "colour", "red", "", "job")
        log.event("coffee", cups=2)

    lines = [
        line.replace(b",#", b",new,#") if line.startswith(b"reading") else line
        for line in stack_test(novelties).splitlines()
    ]
    run = only_run(tmp_path, logs.rechained(lines), "--out", tmp_path / "out")
    assert run["verdict"] == "valid"
    assert run["results"]["velocity_m_s"] == pytest.approx(logs.VELOCITY_M_S, rel=1e-4)


def test_a_newer_format_is_refused(tmp_path):
    data = logs.rechained(stack_test().replace(b"version,1", b"version,2").splitlines())
    assert "line 1: is of a newer format" in refusal("report", card(tmp_path, data), "--json")


def test_an_aborted_run_is_invalid_and_gives_its_reason(tmp_path):
    data = stack_test(lambda log: log.event("aborted", reason="weather"), "aborted")
    run = only_run(tmp_path, data)
    assert run["verdict"] == "invalid"
    assert "weather" in checks(run, "run_finished")[0]["message"]
    assert run["results"]["meter_volume_m3"] == pytest.approx(logs.METER_M3)


def test_a_run_with_no_end_is_never_valid(tmp_path):
    run = only_run(tmp_path, b"".join(stack_test().splitlines(keepends=True)[:-2]))
    assert (run["verdict"], run["integrity"], run["averaged"]) == ("incomplete", "damaged", False)


@pytest.mark.parametrize("while_sampling", [True, False])
def test_every_alarm_becomes_a_check(tmp_path, while_sampling):
    def alarm(log):
        log.event("alarm", name="unheard_of")
        if not while_sampling:
            log.event("alarm_cleared", name="unheard_of")

    (check,) = checks(only_run(tmp_path, stack_test(alarm)), "alarm")
    assert (check["status"], check["subject"]) == ("warn", "unheard_of")


def test_a_second_final_leak_check_is_a_warning(tmp_path):
    def fail_once(log):
        log.event("leak_check", stage="after", rate_l_min=3, vacuum_pa=51000, passed="no")

    assert not checks(only_run(tmp_path, stack_test()), "leak_check_attempts")
    run = only_run(tmp_path, stack_test(fail_once))
    assert checks(run, "leak_check_attempts")[0]["status"] == "warn"


def test_a_dial_that_disagrees_voids_the_run(tmp_path):
    data = stack_test(lambda log: log.event("dial", stage="end", reading_l=900, agrees="no"))
    assert only_run(tmp_path, data)["verdict"] == "invalid"


def test_other_constants_on_the_console_are_pointed_out(tmp_path):
    run = only_run(tmp_path, stack_test(lambda log: log.write("constant", "standard_k", "298")))
    assert "standard_k" in checks(run, "method_constants")[0]["message"]


@pytest.mark.parametrize(("short", "repeated"), [(0, 0), (0, 700), (37, 0), (37, 20), (37, 37)])
def test_a_log_goes_on_in_a_second_file(tmp_path, short, repeated):
    data = stack_test()
    cut = data.index(b"\n", 20000) + 1 + short
    first = card(tmp_path / "a", data[:cut])
    second = tmp_path / "b" / "20260302-0900-5A27-0001-part2.csv"
    second.parent.mkdir()
    second.write_bytes(data[cut - repeated :])
    (run,) = report(second, first)["runs"]
    assert (run["integrity"], run["verdict"], len(run["files"])) == ("intact", "valid", 2)
    assert isokin("verify", first, second).exit_code == 0
    (alone,) = report(second, "--out", tmp_path / "out")["runs"]
    assert (alone["integrity"], alone["verdict"]) == ("damaged", "incomplete")


def test_a_ruined_log_is_named_and_holds_up_no_other(tmp_path):
    document = report(card(tmp_path, stack_test(), b"\xff" * 600))
    assert [run["verdict"] for run in document["runs"]] == ["valid"]
    assert "5A27-0002.csv" in document["unread_files"][0]


def velocity_log(number=1):
    log = Writer("velocity", number, **logs.SETTINGS | {"method": "niea-a103"})
    log.event("pitot_leak_check", stage="before", held="yes")
    for point in range(1, 13):
        log.read(8, dp_pa=900.0, root_dp=30.0, pump=0)  # the probe is on its way
        log.event("dwell", stage="alone", point=point)
        log.read(40, pump=0)
        log.event("dwell_ended", stage="alone")
        log.event("dwell_kept", stage="alone", point=point, round=1, yaw_deg=0, face="A")
    log.event("pitot_leak_check", stage="after", held="yes")
    return log.end()


def test_a_velocity_log_is_worked_from_its_dwells(tmp_path):
    (run,) = report(card(tmp_path, velocity_log(), hcl=False), "--out", tmp_path / "out")["runs"]
    assert "moisture is assumed" in (tmp_path / "out" / "report.html").read_text("utf-8")
    wet_mass = 29.96 * 0.88 + 18 * 0.12
    speed = 34.97 * 0.84 * 4 * (400 / (760 * wet_mass)) ** 0.5
    assert run["results"]["velocity_m_s"] == pytest.approx(speed, rel=1e-4)
    assert run["verdict"] == "valid"


def test_a_moisture_log_gives_its_moisture(tmp_path):
    document = report(
        card(tmp_path, stack_test(procedure="moisture"), hcl=False), "--out", tmp_path / "out"
    )
    assert document["runs"][0]["results"]["moisture_pct"] == pytest.approx(
        100 * logs.MOISTURE, rel=1e-4
    )
    assert document["missing_samples"] == []


def test_a_gas_sample_at_constant_flow(tmp_path):
    log = Writer("gas", **logs.SETTINGS | {"method": "gbt-16157", "pollutant": "so2"})
    log.read(600, 1, pulses_s=5, dh_pa=0.0)
    card(tmp_path, log.end(), hcl=False)
    (tmp_path / "lab.csv").write_text("sample,analyte,mass (mg)\n5A27-0001,so2,1.5\n")
    (run,) = report(tmp_path, "--out", tmp_path / "out")["runs"]
    assert not {"isokinetic_pct", "velocity_m_s"} & set(run["results"])
    standard_m3 = 0.006 * 273 / 300 * 101325 / 101300
    assert run["pollutants"]["so2"]["mg_m3"] == pytest.approx(1.5 / standard_m3, rel=1e-4)


def test_a_check_fails_with_its_last_attempt(tmp_path):
    log = Writer("check")
    log.event("self_test", part="pump", passed="no")
    log.event("self_test", part="pump", passed="yes")
    log.event("self_test", part="stack", passed="no")
    (run,) = report(card(tmp_path, log.end(), hcl=False))["runs"]
    assert {one["subject"]: one["status"] for one in checks(run, "self_test")} == {
        "pump": "pass",
        "stack": "fail",
    }


def test_the_office_needs_neither_simulator_nor_a_modern_console(tmp_path):
    card(tmp_path, stack_test(name="一號鍋爐"))
    script = f"""
import sys
from isokin.cli import cli, main
for name in ("report", "verify", "new", "plan", "calc"):
    cli.get_command(None, name)
assert not [m for m in sys.modules if m.startswith(("isokin.simulator", "mpy_cross", "mpremote"))]
sys.stdout.reconfigure(encoding="cp950")
sys.argv = ["isokin", "report", {str(tmp_path)!r}, "--language", "zh-CN"]
main()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "一號鍋爐" in done.stdout.decode("cp950")
    assert (tmp_path / "report" / "report.html").is_file()


def test_the_terminal_tells_a_failure_from_missing_data(tmp_path):
    card(tmp_path, stack_test(point_s=116), hcl=False)
    lines = isokin("report", tmp_path, "--out", tmp_path / "out").stdout.splitlines()
    assert lines[-3:-1] == ["    FAIL: Shortest time at a point", "    missing: Laboratory results"]


def test_a_sheet_of_a_method_that_takes_no_sample_is_a_traverse():
    found = report(CASES / "computed-niea-a103.toml")
    assert (found["runs"][0]["procedure"], found["missing_samples"]) == ("velocity", [])


@pytest.mark.parametrize(
    ("case", "drawn"), [("published-glass-r1", False), ("computed-niea-a450", True)]
)
def test_a_row_of_means_is_given_no_place_in_the_duct(tmp_path, case, drawn):
    report(CASES / f"{case}.toml", "--out", tmp_path)
    assert ("From wall" in (tmp_path / "report.html").read_text("utf-8")) == drawn
