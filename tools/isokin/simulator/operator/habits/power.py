"""What the operator does after a power cut or a crash, and about a log that waits for its card."""

from collections.abc import Generator

from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import always_choose, on, read_and_go_on, watch
from isokin.simulator.operator.person import Acts, Operator

_PATIENCE_S = 10
_CARD_FAULTS = ("card_out", "card_full", "card_swapped", "card_unformatted", "card_exfat")

on("power.reading", "card.formatting")(watch)
on("power.crashed", "power.closed", "power.changed")(read_and_go_on)
on("card.formatted", "card.not_formatted")(read_and_go_on)


def _card_will_return(operator: Operator) -> bool:
    faults = operator.world.faults.active
    return any(fault.kind in _CARD_FAULTS and fault.duration_s is not None for fault in faults)


def _says(operator: Operator, *keys: str) -> bool:
    row = operator.look().rows[1]
    return any(operator.eyes.blanks(key, row) is not None for key in keys)


def _waited_in_vain(operator: Operator, view: View) -> Generator[None, None, bool]:
    """Whether the screen stays as it is for long, with no card on its way back."""
    for _ in range(2 * _PATIENCE_S):
        hopeful = _card_will_return(operator)
        yield from operator.wait(0.5)
        if hopeful or operator.look().rows != view.rows:
            return False
    return True


@on("power.resume")
def _resume(operator: Operator, view: View) -> Acts:
    world = operator.world
    # The pump may run for a check before sampling starts again, and the checks start afresh.
    world.point = 0
    world.plug_nozzle(False)
    world.open_pitot()
    yield from read_and_go_on(operator, view)


@on("test.saving")
def _wait_for_saving(operator: Operator, view: View) -> Acts:
    in_vain = yield from _waited_in_vain(operator, view)
    if in_vain and not _says(operator, "card.copying", "alarm.card_slow"):
        useless = _says(operator, "alarm.card_blank", "alarm.card_exfat")
        yield from operator.press("ok" if useless else "back")


@on("power.card")
def _wait_for_card(operator: Operator, view: View) -> Acts:
    if (yield from _waited_in_vain(operator, view)):
        yield from operator.press("back")


always_choose("power.give_up.sure", "power.give_up")
always_choose("card.format.sure", "card.format.yes")
always_choose("card.erase.sure", "card.erase.yes")
