"""The scripted operator, as one who can be called in and sent away at any screen."""

from collections.abc import Mapping

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import all_habits
from isokin.simulator.operator.person import Acts, Operator, Stuck
from isokin.simulator.world import KEYS, World

_NOTHING = View(("",) * 5, (False,) * 5, (), (), None)


class Deputy(Operator):
    """Finishes the stack test under way, or works a new one, and hands back at the home menu.

    `complaint` says why it last gave up.
    """

    def __init__(self, world: World, language: str, job: Mapping[str, float | str]) -> None:
        super().__init__(world, language, all_habits() | {"home.title": self._at_home})
        self.job = job
        self.working = False
        self.complaint = ""

    def take_over(self) -> None:
        self.working, self.complaint = True, ""
        self.seen.clear()
        self._acts = self._work()

    def hand_back(self) -> None:
        self.working = False
        for key in KEYS:
            self.world.release(key)

    def step(self) -> None:
        if self.working:
            next(self._acts)

    def look(self) -> View:
        # Some habits listen for alarms on a timer of their own, which outlives `hand_back`.
        return super().look() if self.working else _NOTHING

    def _work(self) -> Acts:
        try:
            yield from super()._work()
        except Stuck as stuck:
            self.complaint = str(stuck)
            self.hand_back()
            yield

    def _at_home(self, operator: Operator, view: View) -> Acts:
        if any(key.startswith(("test.", "flow.")) for key in self.seen):
            self.hand_back()
            yield
        else:
            yield from self.choose("home.stack_test")
