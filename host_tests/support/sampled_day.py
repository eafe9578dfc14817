"""A field day of several runs, each with its own job on the card and its own part of the truth."""

import json
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from click.testing import CliRunner

from isocalc import job as job_file
from isokin.cli import cli
from isokin.simulator import volumes
from isokin.simulator.simulate import FieldDay
from support.field_day import Log, logs, work


@dataclass
class Errand:
    """A line of the home menu. `job` changes the scenario's job; None repeats the last one."""

    procedure: str = "stack_test"
    job: dict | None = field(default_factory=dict)
    choices: dict = field(default_factory=dict)
    # Filled in by the day.
    began_s: int = 0
    truth: list = field(default_factory=list)
    log: Log | None = None

    @property
    def sampled(self):
        return [row for row in self.truth if row["point"]]

    @property
    def result(self):
        """What the console showed at the end."""
        (event,) = self.log.events("result")
        return event


class SampledDay(FieldDay):
    def __init__(self, scenario, errands, **options):
        super().__init__(scenario, **options)
        self.errands = errands
        self._names = iter(errands)
        self._name = None
        self.limit_s *= len(errands)
        files = {
            f"jobs/{name}.job": job_file.dump(self.preparation.job | errand.job).encode()
            for name, errand in errands.items()
            if errand.job is not None
        }
        volumes.fill_card(self.world.card, files)
        self.operator.errands[:] = ["home." + errand.procedure for errand in errands.values()]
        self.operator.habits["job.title"] = self._pick_job
        self.instead("home.title", self._begin)

    def instead(self, title, habit):
        """Meet a screen with `habit(operator, view, usual)`."""
        usual = self.operator.habits[title]
        self.operator.habits[title] = lambda operator, view: habit(operator, view, usual)

    def once(self, title, habit, when=lambda: True):
        """Meet a screen with `habit(operator)`, the first time that `when()` holds."""
        waiting = [habit]
        self.instead(
            title,
            lambda op, view, usual: waiting.pop()(op) if waiting and when() else usual(op, view),
        )

    def work(self, board=None):
        self.outcome = work(self, board)
        errands = list(self.errands.values())
        ends_s = [errand.began_s for errand in errands[1:]] + [None]
        for errand, end_s, log in zip(errands, ends_s, logs(self), strict=True):
            errand.truth, errand.log = self.world.truth[errand.began_s : end_s], log
        return self

    def __getitem__(self, name):
        return self.errands[name]

    def _begin(self, operator, view, usual):
        self._name = next(self._names, None)
        if self._name:
            self[self._name].began_s = int(self.world.now_s)
            operator.choices.update(self[self._name].choices)
        return usual(operator, view)

    def _pick_job(self, operator, view):
        if self[self._name].job is None:
            return operator.choose("job.last")
        return operator.choose_line(lambda row: row.strip() == self._name)


def office_result(log):
    """What `isokin report --json` makes of one log."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.csv")
        path.write_bytes(log.data)
        done = CliRunner().invoke(cli, ["report", str(path), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    (result,) = json.loads(done.stdout)["runs"]
    return result


def statuses(result, status):
    return {check["id"] for check in result["checks"] if check["status"] == status}


def check_against_office(errand):
    """The console's verdict and figures are the office's, to the digits that it shows."""
    result, shown = office_result(errand.log), errand.result
    assert result["integrity"] == "intact"
    # Only the office waits for the laboratory.
    waits = result["verdict"] == "incomplete" and statuses(result, "missing") == {"lab_results"}
    verdict = "valid" if waits else result["verdict"]
    assert verdict == shown["verdict"], [statuses(result, status) for status in ("fail", "missing")]
    figures = {
        name: text for name, text in shown.items() if text and name not in ("t_s", "verdict")
    }
    assert "sample_volume_std_m3" in figures
    for name, text in figures.items():
        assert abs(result["results"][name] / float(text) - 1) < 5e-4, name
    return result
