"""Days at the bench: the operator works the checks, calibration and settings menus from a plan."""

from functools import partial

from isokin.simulator import volumes
from isokin.simulator.bench import bench_of
from isokin.simulator.conditions import Fault
from isokin.simulator.operator.habits.workshop import plan
from isokin.simulator.simulate import FieldDay
from support import field_day

TODAY = "2026-03-02"
BEFORE = "2026-01-31"  # when the simulated console was last calibrated


class Workshop:
    def __init__(self, *errands, method="niea-a450", language="en", board="pico", **scenario):
        self.day = FieldDay(field_day.scenario(method, **scenario), board, language)
        self.day.limit_s = 1500
        self.world, self.operator = self.day.world, self.day.operator
        self.bench = bench_of(self.world)
        self.operator.errands[:] = ["home." + errand for errand in errands]
        self.operator.choices["setting.method"] = "setting.method." + method
        self.plan = partial(plan, self.operator)
        self.views = []
        """Every picture that the display showed, as the operator's eyes read it."""
        look = self.operator.look

        def remember():
            view = look()
            if not self.views or view is not self.views[-1]:
                self.views.append(view)
            return view

        self.operator.look = remember

    def fault(self, kind, channel=None):
        return lambda: self.world.faults.start(Fault(kind, channel=channel))

    def run(self, board=None):
        self.outcome = field_day.work(self.day, board)
        self.logs = sorted(
            field_day.logs(self.day), key=lambda log: int(log.values("fact")["number"])
        )
        self.card = volumes.card_files(self.world.card)
        self.flash = volumes.flash_files(self.world)
        return self

    def items(self, item):
        return [log for log in self.logs if log.values("fact").get("item") == item]

    def stored(self, name):
        """A store in flash, as key: text."""
        return field_day.Log(self.flash[f"data/{name}.1.csv"]).values("set")

    def showed(self, title):
        """The rows below the title, of each picture of that screen."""
        return [view.rows[1:] for view in self.views if title in view.keys]
