"""A method that has a profile and nothing else."""

import sys
import types

import pytest

from isocalc import methods
from isocalc.methods import epa_5
from isokin.office import sheet_fields
from support.sheets import EPA, calc, document, edited, invoke, refusal, statuses, valid

NAME = "epa-17"


@pytest.fixture
def sheet(monkeypatch):
    module = types.ModuleType("isocalc.methods.epa_17")
    module.Profile = type("Profile", (epa_5.Profile,), {"name": NAME, "edition": "method 17"})
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(methods, "NAMES", (*methods.NAMES, NAME))
    choice = next(field for field in sheet_fields.TOP if field.key == "method")
    monkeypatch.setattr(choice, "options", methods.NAMES)
    return valid(EPA) | {"method": NAME}


def test_it_is_calculated_but_never_valid(sheet):
    found, known = document("calc", sheet), calc(EPA)
    assert (found["results"], found["pollutants"]) == (known["results"], known["pollutants"])
    assert (found["verdict"], known["verdict"]) == ("incomplete", "valid")
    waiting = [c["id"] for c in found["checks"] if c["status"] == "missing" and c["required"]]
    assert waiting == ["office_rules"]


def test_its_profile_and_the_need_for_a_result_still_count(sheet):
    leaking = document("calc", edited(sheet, {"run.leak_after.rate": "1 L/min", "lab": None}))
    assert leaking["verdict"] == "invalid"
    assert statuses(leaking, "lab_results") == {"missing"}
    assert f"has no keys for {NAME}" in refusal(edited(sheet, {"observed.filter_oven": "105 C"}))


def test_it_is_planned_and_reported(sheet, tmp_path):
    assert document("plan", sheet, "--out", str(tmp_path))["points"] == 12
    assert invoke("report", sheet, "--out", str(tmp_path)).exit_code == 0
    assert "method 17" in (tmp_path / "report.html").read_text("utf-8")
