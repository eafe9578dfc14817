"""What the operator does about the self-test, and the quick one before a run."""

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on, watch
from isokin.simulator.operator.person import Acts, Operator
from isokin.simulator.world import KEYS

on("self.checking")(watch)
on("self.trouble", "trial.pump_ready", "trial.heat_ready")(read_and_go_on)
on("trial.passed", "trial.failed", "trial.stopped")(read_and_go_on)


@on("self.what_now")
def _go_on(operator: Operator, view: View) -> Acts:
    yield from operator.choose("key.go_on")


@on("trial.press")
def _press_the_key(operator: Operator, view: View) -> Acts:
    for key in KEYS:
        if view.rows[1] == operator.eyes.strings.get("trial." + key, key.upper()):
            yield from operator.tap(key)
    for _ in range(30):
        if operator.look() == view:
            yield


@on("trial.heard")
def _listen(operator: Operator, view: View) -> Acts:
    yield from operator.wait(1)
    yield from operator.tap("ok")  # once more
    heard = False
    for _ in range(20):
        heard |= operator.world.buzzer
        yield
    yield from operator.choose("trial.yes" if heard else "trial.no")
