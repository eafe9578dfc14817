"""Short field days for tests: the whole firmware, a simulated stack and the scripted operator."""

import csv
import io
import tempfile
from pathlib import Path

from isokin.simulator import volumes
from isokin.simulator.desktop import Desktop
from isokin.simulator.scenario import read_scenario
from isokin.simulator.simulate import FieldDay, crashes


def scenario(method="niea-a450", seconds=15, diameter="0.5 m", stack="", hardware="", more=""):
    """A small duct and warm heaters. `stack`, `hardware` and `more` are lines of TOML."""
    text = f"""
method = "{method}"
[duct]
diameter = "{diameter}"
after_disturbance = "24 m"
before_disturbance = "8 m"
[sampling]
time_per_point = "{seconds} s"
[stack]
{stack}
[hardware]
start_warm = true
{hardware}
{more}
"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.toml"
        path.write_text(text, encoding="utf-8")
        return read_scenario(path)


def work(day: FieldDay, board=None):
    """Run the day, and require that the board neither crashed nor misused a chip."""
    outcome = day.run(board or Desktop())
    assert crashes(outcome) == ""
    assert not day.world.violations
    return outcome


class Log:
    """A log as the csv module reads it, with none of the project's own parsing."""

    def __init__(self, data: bytes):
        self.data = data
        self.rows = [row[:-1] for row in csv.reader(io.StringIO(data.decode("utf-8-sig")))]

    def table(self, kind):
        """The `reading` or `point` records, as dicts of floats, or None for an empty field."""
        names = next(row[3:] for row in self.rows if row[0] == kind + "_columns")
        return [
            dict(zip(["t_s", *names], [float(x) if x else None for x in row[2:]], strict=True))
            for row in self.rows
            if row[0] == kind
        ]

    def events(self, kind):
        return [
            {"t_s": row[2]} | dict(field.split("=", 1) for field in row[4:])
            for row in self.rows
            if row[0] == "event" and row[3] == kind
        ]

    def values(self, kind):
        """The `set`, `fact` or `constant` records, as name: text."""
        return {row[3]: row[4] for row in self.rows if row[0] == kind}


def logs(day: FieldDay):
    """The logs on the card that is in the slot, oldest first."""
    files = volumes.card_files(day.world.card)
    return [Log(files[name]) for name in sorted(files) if name.startswith("logs/")]
