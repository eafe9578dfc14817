"""`isokin plan`: nozzle, flows, times and the job."""

import math

import pytest

from isocalc import job, methods, record, settings, traverse
from isocalc.ledger import Ledger
from isokin.office.plan import file_name
from support.sheets import (
    A101,
    A103,
    A441,
    A450,
    GBT,
    document,
    edited,
    invoke,
    points,
    refusal,
    statuses,
    valid,
)

TRAVERSE = {
    "run": {"points": points(dh=None, meter=None, time=None, dp=[9, 25])},
    "water": None,
    "lab": None,
    "gas.moisture": "10 %",
    "gas.meter_temperature": "27 C",
    "train.orifice_dh_at": "47 mmH2O",
}
SET = {"train.nozzle": None, "sampling.nozzles": [f"{mm} mm" for mm in (3, 4, 5, 6, 7, 8, 10)]}
MS = 29.96 * 0.9 + 1.8
VELOCITY = 34.97 * 0.84 * 4 * math.sqrt(403 / (760 * MS))


def sheet(method, changes=None):
    return edited(valid(method), TRAVERSE | (changes or {}))


def plan(method, changes=None):
    return document("plan", sheet(method, changes))


def test_ideal_nozzle_and_k_factor():
    found = plan(A450)
    ideal = math.sqrt(33.38 / (0.84 * 0.9) * math.sqrt(403 * MS / (760 * 16)))
    assert found["nozzle_ideal_mm"] == pytest.approx(ideal, rel=1e-6)
    meter_mmhg = 760 + found["k_factor"] * 16 / 13.6
    k = 8.038e-5 * 0.84**2 * 47 * 6.3**4 * 0.81 * 29.96 / MS * 300 / 403 * 760 / meter_mmhg
    assert found["k_factor"] == pytest.approx(k, rel=1e-5)
    assert found["settings"][1]["dh_pa"] == pytest.approx(k * 25 * 9.80665, rel=0.003)


@pytest.mark.parametrize(("meter", "vapour_mmhg"), [("wet", 26.76), ("dry", 0)])
def test_flow_at_the_meter(meter, vapour_mmhg):
    found = plan(A101, {"train.meter": meter, "train.orifice_dh_at": None})
    flow = math.pi / 4 * 6.3**2 * VELOCITY * 0.9 * 300 / 403 * 760 / (760 - vapour_mmhg) * 0.06
    assert found["meter_l_min"] == pytest.approx(flow, rel=5e-4)
    assert "k_factor" not in found


def test_rotameter_setting():
    table = points(dh=None, meter=None, time=None, meter_pressure=-10)
    found = plan(GBT, {"run.points": table, "gas.like_air": True})
    common = 6.3**2 * found["velocity_m_s"] * 101325 / 403 * math.sqrt(300 / 91325) * 0.9
    assert found["rotameter_l_min"] == pytest.approx(0.00047 * math.sqrt(28.96) * common)
    assert found["rotameter_simple_l_min"] == pytest.approx(0.0025 * common)
    assert "rotameter_simple_l_min" not in plan(GBT)


@pytest.mark.parametrize(
    ("method", "changes", "best", "refused"),
    [
        # The 7 mm nozzle draws 18.5 to 30.6 L/min, at up to 101 mmH2O; it is 46 L/min in the stack.
        (A450, {}, 7, {}),
        (A450, {"sampling.pump_flow": "28 L/min"}, 6, {7: "pump"}),
        (A450, {"sampling.highest_dh": "90 mmH2O"}, 6, {7: "orifice"}),
        (A450, {"sampling.least_flow": "20 L/min"}, 8, {7: "least_flow"}),
        (A441, {}, 6, {7: "sampling_rate"}),
        (A101, {"train.filter_diameter": "40 mm"}, 6, {7: "face_velocity", 3: "bore"}),
        (GBT, {"sampling.pump_flow": "12 L/min"}, None, {4: "bore", 5: "pump"}),
    ],
)
def test_best_nozzle_of_the_set(method, changes, best, refused):
    found = plan(method, SET | changes)
    assert found.get("nozzle_best_mm") == found.get("nozzle_mm") == (best and pytest.approx(best))
    objections = {round(one["mm"]): one["objections"] for one in found["nozzles"]}
    assert {mm: objections[mm] for mm in refused} == {mm: [why] for mm, why in refused.items()}


@pytest.mark.parametrize(
    ("method", "wishes", "volume_m3"),
    [
        (A450, {}, 0.6),
        (A450, {"volume": "2 m3"}, 2),
        (GBT, {"catch": "30 mg", "concentration": "10 mg/m3"}, 3),
        (A450, {"detectable": "60 ug", "detection_limit": "0.04 mg/m3"}, 1.5),
        (A101, {}, 1),
        (A101, {"concentration": "10 mg/m3"}, 0.5),
    ],
)
def test_time_for_a_wanted_volume(method, wishes, volume_m3):
    found = plan(method, {"sampling": wishes})
    litres_a_minute = math.pi / 4 * 6.3**2 * VELOCITY * 0.9 * 273 / 403 * 0.06
    half_minutes = math.ceil(2 * volume_m3 * 1000 / litres_a_minute / found["points"])
    assert found["time_per_point_s"] == 30 * half_minutes
    assert found["sample_volume_std_m3"] >= volume_m3


def test_times_keep_the_methods_minimums():
    assert plan(GBT)["time_per_point_s"] == 180
    assert plan(A441)["duration_min"] == 32
    assert plan(A103)["time_per_point_s"] == 10
    short = plan(GBT, {"sampling.time_per_point": "2 min"})
    assert (short["time_per_point_s"], statuses(short, "point_time")) == (120, {"fail"})


def test_marks_include_the_port():
    found = plan(A450, {"duct.port_length": "15 cm"})
    assert found["marks_m"] == pytest.approx([0.15 + x for x in found["from_wall_m"]])


def test_a_rectangle_says_where_its_ports_are():
    found = plan(A450, {"duct.diameter": None, "duct.width": "1.6 m", "duct.depth": "0.9 m"})
    assert found["ports_at_m"] == pytest.approx([0.2, 0.6, 1.0, 1.4])
    assert found["from_wall_m"] == pytest.approx([0.15, 0.45, 0.75])
    assert found["diameter_m"] == pytest.approx(2 * 1.6 * 0.9 / 2.5)


def test_it_says_what_it_assumed():
    assert "EPA" in plan(A450, {"duct.after_disturbance": "6 m"})["notes"][0]
    assert "taken as ideal" in plan(A450, {"duct.after_disturbance": None})["notes"][0]
    assert plan(A450)["notes"] == []
    assert "duct: needs diameter" in refusal({"method": A450}, "plan")


def test_the_job_on_the_card(tmp_path):
    typed = sheet(A450, SET | {"name": "二號鍋爐 R1"})
    found = document("plan", typed, "--card", str(tmp_path))
    (path,) = (tmp_path / "jobs").iterdir()
    assert path.name.isascii() and found["job"] == str(path)
    values = job.load(path.read_text("utf-8"))
    assert job.missing(values) == [] and "meter" not in values
    assert (values["name"], values["nozzle_m"]) == ("二號鍋爐 R1", pytest.approx(0.007))
    assert values["time_per_point_s"] == found["time_per_point_s"]
    again = invoke("plan", edited(typed, {"gas.o2": None}), "--card", str(tmp_path)).stdout
    assert "lacks nozzle, o2" in again and "replaced" in again


def test_the_job_has_all_that_the_sheet_says_of_duct_and_train(tmp_path):
    said = {
        "duct.representative": True,
        "duct.points": 1,
        "train.filter_in_stack": True,
        "train.pitot_cp_b": 0.83,
        "train.probe_diameter": "30 mm",
    }
    document("plan", sheet(A101, said), "--card", str(tmp_path))
    (path,) = (tmp_path / "jobs").iterdir()
    ledger = Ledger()
    for name, value in job.load(path.read_text("utf-8")).items():
        ledger.take("set", record.setting_fields(settings.BY_NAME[name], value))
    run = ledger.run()
    assert (run.filter_in_stack, run.pitot_cp_b, run.probe_diameter_m) == (True, 0.83, 0.03)
    assert (run.points, traverse.point_counts(methods.load(A101), run)[0]) == (1, 1)


def test_a_card_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "card").write_text("")
    outcome = invoke("plan", sheet(A450), "--card", str(tmp_path / "card"))
    assert outcome.exit_code == 2 and "not a folder" in outcome.stderr


def test_job_names_are_safe_and_distinct():
    assert file_name("../Boiler 2: run/1") == "Boiler-2-run-1"
    assert file_name("CON").lower() != "con"
    assert file_name("一號爐") != file_name("二號爐")


def test_a_long_duct_is_told_the_grid_that_meets_gbt_table_3():
    duct = {"width": "3 m", "depth": "1 m"}
    planned = document("plan", {"method": GBT, "duct": duct})
    assert (planned["points"], statuses(planned, "cell_side")) == (9, {"warn"})
    assert "duct.ports = 5 and duct.points = 10." in " ".join(planned["notes"])
    better = document("plan", {"method": GBT, "duct": duct | {"ports": 5, "points": 10}})
    assert statuses(better, "cell_side") == {"pass"}
