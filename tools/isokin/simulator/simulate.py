"""A whole field day: a scenario, the firmware on a board, and the scripted operator."""

import re
from collections.abc import Mapping
from pathlib import Path

from isokin import bundle
from isokin.errors import Failure
from isokin.progress import Report
from isokin.simulator import outputs, session
from isokin.simulator.desktop import Desktop
from isokin.simulator.operator.habits.common import all_habits
from isokin.simulator.operator.person import Operator
from isokin.simulator.preparation import Preparation, prepare
from isokin.simulator.scenario import Scenario

# Zeroing, heating, checks and weighing, with time for every check to be made twice.
_OTHER_WORK_S = 3600
_BEFORE_SAMPLING = 0.1  # of the progress bar
_FRAME = re.compile(r'(?P<place>File "(?P<module>[\w.]+)", line (?P<line>\d+), in )\S+')


class FieldDay:
    """Everything is set up, and open to change, until `run`."""

    def __init__(
        self,
        scenario: Scenario,
        board: str = "pico",
        language: str = "en",
        preparation: Preparation | None = None,
        firmware: Mapping[str, bytes] | None = None,
    ) -> None:
        self.preparation = ready = preparation or prepare(scenario)
        conditions = scenario.planned(ready.job["nozzle_m"], ready.sampling_s)
        self.world = session.prepare(
            conditions, board, ready.card_files(), ready.flash_files(language), firmware
        )
        self.operator = Operator(self.world, language, all_habits())
        self.operator.job = ready.job
        self.operator.errands.append("home.stack_test")
        outages_s = sum(fault.duration_s or 0 for fault in conditions.faults)
        self.limit_s = ready.sampling_s + outages_s + _OTHER_WORK_S

    def run(
        self, board: session.Board | None = None, report: Report | None = None
    ) -> session.Outcome:
        """Raises Failure if the operator gets stuck or the day does not end."""
        if report:
            self._report(report)
        outcome = session.run(self.world, board or Desktop(), self.limit_s)
        if outcome.timed_out and self.world.power:
            raise Failure(f"{self.operator.stuck('the work did not end')}\n{crashes(outcome)}")
        return outcome

    def write(self, folder: Path) -> None:
        """The card, the truth, and a picture of each screen that the operator met."""
        outputs.write(self.world, folder)
        for stale in (folder / "screens").glob("[0-9][0-9]-*.png"):
            stale.unlink()
        for number, (key, picture) in enumerate(self.operator.seen.items(), 1):
            name = f"{number:02d}-{key.replace('.', '-')}.png"
            outputs.save_png(picture, folder / "screens" / name)

    def _report(self, report: Report) -> None:
        world = self.world
        sampled = min(world.plant.sampling_s / self.preparation.sampling_s, 1)
        done = min(world.now_s / 600, 1) * _BEFORE_SAMPLING + sampled * (1 - 2 * _BEFORE_SAMPLING)
        report(done, " ".join(self.operator.look().rows[0].split()))
        world.after(2, lambda: self._report(report))


def crashes(outcome: session.Outcome) -> str:
    """What the board printed, less its routine notices."""
    lines = outcome.console.splitlines()
    printed = "\n".join(line for line in lines if not line.startswith("isokin: "))
    return _FRAME.sub(_with_source_name, printed)


def _with_source_name(frame: re.Match[str]) -> str:
    name = bundle.source_function(frame["module"], int(frame["line"]))
    return frame["place"] + name if name else frame[0]
