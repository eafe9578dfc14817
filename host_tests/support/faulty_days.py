"""A short field day with faults in it, and what the console and the office each made of it."""

import json
import tempfile
from pathlib import Path

from click.testing import CliRunner

from isokin.cli import cli
from isokin.simulator.desktop import Desktop
from isokin.simulator.simulate import FieldDay
from support.field_day import logs, scenario, work

ROUGH = "profile = [0.72, 0.9, 1.05, 1.15, 1.0, 0.8, 0.65, 0.95]\nturbulence = 0.08"
CALM = "turbulence = 0"
# Without a laboratory's result the office would call every run incomplete.
_LAB = """[lab.h2so4]
normality = 0.01
titrant = "4.2 mL"
blank = "0.05 mL"
aliquot = "100 mL"
volume = "250 mL"
"""


def _table(fault, at_s, duration_s=None):
    kind, _, channel = fault.partition(":")
    lines = ["[[fault]]", f'kind = "{kind}"', f'at = "{at_s} s"']
    lines += [f'channel = "{channel}"'] if channel else []
    lines += [f'duration = "{duration_s} s"'] if duration_s else []
    return "\n".join(lines) + "\n"


def faulty_day(method, seconds, faults, stack=ROUGH, board="pico", language="en"):
    """`faults` are ("kind" or "kind:channel", at, duration if it ends), in seconds."""
    tables = "".join(_table(*fault) for fault in faults)
    return FieldDay(scenario(method, seconds, stack=stack, more=tables), board, language)


class Worked:
    """`raised` is the sampling time at which each alarm first came. `report` is the office's."""

    def __init__(self, day):
        work(day, Desktop(lock_heap=True))
        self.day, self.truth = day, day.world.truth
        (self.log,) = logs(day)
        self.raised, self.paused, sampled_s = {}, [], 0
        for row in self.log.rows:
            if row[0] == "reading":
                sampled_s = int(row[4]) / 1000
            elif row[0] == "event" and row[3] == "alarm":
                self.raised.setdefault(row[4].removeprefix("name="), sampled_s)
            elif row[0] == "event" and row[3] == "paused":
                self.paused.append(sampled_s)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "log.csv"
            path.write_bytes(self.log.data)
            arguments = ["report", str(path), "--out", str(Path(folder) / "out"), "--json"]
            if self.log.values("set")["method"] == "niea-a441":
                path.with_name("lab.toml").write_text(_LAB)
                arguments += ["--lab", str(path.with_name("lab.toml"))]
            done = CliRunner().invoke(cli, arguments, catch_exceptions=False)
        (self.report,) = json.loads(done.stdout)["runs"]

    @property
    def verdicts(self):
        """On the platform, and in the office."""
        return self.log.events("result")[0]["verdict"], self.report["verdict"]

    def checks(self, check_id):
        """Their statuses, by subject."""
        return {c["subject"]: c["status"] for c in self.report["checks"] if c["id"] == check_id}
