"""What the operator does about the test before a run."""

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on, watch
from isokin.simulator.operator.person import Acts, Operator

on("self.checking")(watch)
on("self.trouble")(read_and_go_on)


@on("self.what_now")
def _go_on(operator: Operator, view: View) -> Acts:
    yield from operator.choose("key.go_on")
