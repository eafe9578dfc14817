"""The package works when it is installed away from the checkout. These tests need pip's index."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ONE_POINT = """
method = "niea-a101"
[duct]
diameter = "0.3 m"
[sampling]
time_per_point = "30 s"
[stack]
velocity = "12 m/s"
turbulence = 0
[hardware]
start_warm = true
"""


def run(*command, cwd):
    """With nothing in the environment that could lead back to the checkout."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    env["PATH"] = os.pathsep.join(p for p in env["PATH"].split(os.pathsep) if str(ROOT) not in p)
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def install(source, folder):
    """The `isokin` command of a fresh environment."""
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT, cwd=folder)
        (package,) = folder.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = "git+" + ROOT.as_uri()
    else:
        pytest.skip("this copy of the source is not a git repository")
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=folder)
    pip = (sys.executable, "-m", "pip", "--python", folder / "env/bin/python")
    run(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", package, cwd=folder)
    return folder / "env/bin/isokin"


def test_a_wheel_simulates_and_reports(tmp_path):
    isokin = install("wheel", tmp_path)
    (tmp_path / "short.toml").write_text(ONE_POINT)
    run(isokin, "simulate", "short.toml", "--out", "out", "--language", "zh-TW", cwd=tmp_path)
    printed = run(isokin, "report", "out/card", "--out", "report", "--json", cwd=tmp_path)
    (result,) = json.loads(printed)["runs"]
    assert result["integrity"] == "intact"
    assert result["results"]["velocity_m_s"] == pytest.approx(12, rel=0.01)
    assert "<svg" in (tmp_path / "report/report.html").read_text(encoding="utf-8")
    assert list((tmp_path / "env").glob("lib/*/site-packages/isokin/simulator/scenarios/demo.toml"))


@pytest.mark.soak
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_runs(source, tmp_path):
    printed = run(install(source, tmp_path), "demo", "--out", "demo", cwd=tmp_path)
    assert 98 <= float(re.search(r": valid, ([\d.]+) % isokinetic", printed)[1]) <= 102
    assert (tmp_path / "demo/report/report.html").is_file()
