"""The whole product in one go: firmware, simulated stack, card, laboratory file, report."""

import json
import re
import shutil
import subprocess

import pytest
from click.testing import CliRunner

from isokin.cli import cli
from isokin.simulator.conditions import POLLUTANTS_MG_M3


def test_the_demo_reports_the_simulated_stack_truly(tmp_path):
    out = tmp_path
    done = CliRunner().invoke(cli, ["demo", "--out", str(out)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    verdict, path = done.stdout.splitlines()[-2:]
    assert 98 <= float(re.fullmatch(r".*: valid, ([\d.]+) % isokinetic", verdict)[1]) <= 102
    assert path.endswith(str(out / "report" / "report.html"))

    run = json.loads((out / "report" / "report.json").read_text())["runs"][0]
    assert (run["verdict"], run["integrity"], run["simulated"]) == ("valid", "intact", True)
    assert run["results"]["sample_volume_std_m3"] >= 0.6
    for name in ("hcl", "hbr", "hf", "cl2", "br2"):
        assert run["pollutants"][name]["mg_m3"] == pytest.approx(POLLUTANTS_MG_M3[name], rel=0.02)
    assert "simulated = true" in (out / "card" / "lab-simulated.toml").read_text()

    fsck = shutil.which("fsck.fat") or shutil.which("fsck.fat", path="/sbin:/usr/sbin")
    if not fsck:
        pytest.skip("all but the card's image was checked: fsck.fat is not installed")
    checked = subprocess.run([fsck, "-n", out / "card.img"], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
