"""The same files give the reference values on real MicroPython and in single precision."""

import json
import math
import os
import runpy
import shutil
import subprocess
import sys
import types
from pathlib import Path

import numpy
import pytest

import isocalc
from isocalc import methods
from isokin.office.sheet import read_sheet
from support import sheets

SCRIPT = Path(__file__).with_name("reference.py")
evaluate = runpy.run_path(str(SCRIPT))["evaluate"]
# Each of these is exactly at a limit, which rounding must not push it over.
AT_THE_LIMITS = {
    "duct.after_disturbance": "9.6 m",
    "duct.before_disturbance": "2.4 m",
    "run.leak_after.rate": "0.57 L/min",
    "run.highest_vacuum": "380 mmHg",
    "run.probe_temperature": ["106 C", "134 C"],
    "series": None,
}


def plain(value):
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "__dict__"):
        return {"class": type(value).__name__} | {name: plain(x) for name, x in vars(value).items()}
    return value


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """(inputs, expected values, their tolerance) of every case and a full run of each method."""
    found = []
    for path in sorted(sheets.CASES.glob("*.toml")):
        case = json.loads(path.with_suffix(".expected.json").read_text())
        found.append((read_sheet(path), sheets.flat(case["expected"]), case["tolerance_pct"] / 100))
    for name in methods.NAMES:
        path = tmp_path_factory.mktemp("sheets") / "sheet.toml"
        path.write_text(sheets.toml(sheets.edited(sheets.valid(name), AT_THE_LIMITS)))
        found.append((read_sheet(path), {}, 0))
    return [({"run": plain(one.run), "lab": plain(one.lab)}, *rest) for one, *rest in found]


def compare(cases, outputs, on_host):
    for (_, expected, tolerance), found, host in zip(cases, outputs, on_host, strict=True):
        assert found.keys() == host.keys()
        for key, value in expected.items():
            assert found[key] == pytest.approx(value, rel=tolerance), key
        for key, value in host.items():
            exact = key in ("verdict", "statuses")
            assert found[key] == (value if exact else pytest.approx(value, rel=1e-5)), key


def test_on_micropython(cases, tmp_path):
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    micropython = shutil.which("micropython", path=search)
    if not micropython:
        pytest.skip("needs a micropython command")
    (tmp_path / "cases.json").write_text(json.dumps([case[0] for case in cases]))
    done = subprocess.run(
        [micropython, SCRIPT, tmp_path / "cases.json"],
        env=os.environ | {"MICROPYPATH": str(Path(isocalc.__file__).parents[1])},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    compare(cases, json.loads(done.stdout), [evaluate(case[0]) for case in cases])


def test_in_single_precision(cases, monkeypatch):
    on_host = [evaluate(case[0]) for case in cases]
    single = types.SimpleNamespace(pi=numpy.float32(math.pi), ceil=math.ceil)
    for name in ("sqrt", "exp", "log", "cos", "acos", "radians", "degrees"):
        setattr(single, name, lambda x, name=name: numpy.float32(getattr(math, name)(x)))
    for name, module in list(sys.modules.items()):
        if name.startswith("isocalc.") and hasattr(module, "math"):
            monkeypatch.setattr(module, "math", single)
    outputs = [evaluate(case[0], numpy.float32) for case in cases]
    results = [x for found in outputs for key, x in found.items() if "." in key and x != 1]
    assert {type(x) for x in results} == {numpy.float32}
    compare(cases, outputs, on_host)
