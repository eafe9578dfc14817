"""Shows the operator that ended logs have yet to reach the card, and why."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, OK, Page
from console.storage import waiting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_FORMATTABLE = ("card_blank", "card_exfat")


def wait(station: "Station") -> "Steps[None]":
    """Shows nothing if none waits. After BACK, they go to the card in the background."""
    waiting.gather(station)
    while station.backlogs:
        cause = station.backlogs[0].cause
        lines = ("alarm." + cause, "alarm." + cause + ".do") if cause else ("card.copying",)
        ok = "card.format.hint" if cause in _FORMATTABLE else None
        answer = yield Page("test.saving", *lines, ok=ok, live=True)
        if answer is BACK:
            return
        if answer is OK:
            with OnDemand():
                from console.procedures.upkeep import format_card

                yield from format_card.run(station)
