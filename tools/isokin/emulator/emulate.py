"""A field day on the emulated Pico, and its budgets."""

import bisect
from dataclasses import replace
from pathlib import Path

from isokin.emulator import budgets, profile
from isokin.emulator.front import Front
from isokin.emulator.pico import Pico
from isokin.progress import Report
from isokin.simulator.conditions import Fault
from isokin.simulator.scenario import Scenario
from isokin.simulator.session import Outcome
from isokin.simulator.simulate import FieldDay

SHORT_SCENARIO = Path(__file__).parent / "short.toml"

# The gap between ticks is budgeted with the card stalling, so every run meets some stalls.
_STALLS = Fault("card_slow", at_s=10, duration_s=3)


class EmulatedDay(FieldDay):
    def __init__(self, scenario: Scenario, language: str = "en") -> None:
        faults = scenario.conditions.faults
        if all(fault.kind != _STALLS.kind for fault in faults):
            conditions = replace(scenario.conditions, faults=(*faults, _STALLS))
            scenario = replace(scenario, conditions=conditions)
        super().__init__(scenario, "pico", language)
        self._front = Front(self.world)

    def measure(self, pico: Pico, folder: Path, report: Report) -> tuple[budgets.Figures, Outcome]:
        """Runs the day and writes what `simulate` writes, and the profile if `pico` takes one."""
        try:
            outcome = self.run(pico, report)
        finally:
            self.write(folder)
        trace = budgets.trace_of(self.world, outcome, self._front, self._home_us())
        if pico.profile:
            text = profile.describe(outcome.notes, trace, self._title_at)
            (folder / "profile.txt").write_text(text, encoding="utf-8")
        return budgets.measure(trace), outcome

    def _home_us(self) -> int | None:
        views = ((frame, self.operator.eyes.read(frame.picture)) for frame in self._front.frames)
        return next((frame.end_us for frame, view in views if "home.title" in view.keys), None)

    def _title_at(self, at_us: int) -> str:
        frames = self._front.frames
        shown = bisect.bisect_right(frames, at_us, key=lambda frame: frame.end_us)
        return self.operator.eyes.read(frames[shown - 1].picture).rows[0].strip() if shown else ""
