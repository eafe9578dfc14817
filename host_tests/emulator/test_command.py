import json

import pytest
from click.testing import CliRunner

from isokin.cli import cli
from isokin.emulator.budgets import LIMITS
from isokin.emulator.emulate import SHORT_SCENARIO
from isokin.simulator import truth
from support.emulated_board import IMAGE, needs_image


def isokin(*arguments):
    return CliRunner().invoke(cli, [str(argument) for argument in arguments])


def test_a_file_that_is_no_image_is_refused_before_anything_is_written(tmp_path):
    result = isokin("emulate", SHORT_SCENARIO, "--image", SHORT_SCENARIO, "--out", tmp_path / "out")
    assert result.exit_code == 2
    assert "short.toml: --image: not a UF2 file" in result.stderr
    assert not list(tmp_path.iterdir())


@needs_image
def test_a_whole_day_leaves_a_true_log_and_every_figure(tmp_path):
    result = isokin("emulate", SHORT_SCENARIO, "--image", IMAGE, "--out", tmp_path, "--json")
    assert (result.exit_code, result.stderr) == (0, "")
    figures = json.loads(result.stdout)
    assert None not in [figures[name] for name in LIMITS]
    assert figures["card_stall_max_ms"] >= 500
    assert list((tmp_path / "screens").glob("*run-point.png"))

    [run] = json.loads(isokin("report", tmp_path / "card", "--json").stdout)["runs"]
    rows = truth.read(tmp_path / "truth.csv")
    sampled_m3 = sum(row["meter_l_min"] for row in rows if row["point"]) / 60_000
    assert run["integrity"] == "intact"
    assert run["results"]["meter_volume_m3"] == pytest.approx(sampled_m3, rel=0.02)
