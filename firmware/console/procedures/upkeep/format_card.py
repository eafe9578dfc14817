"""Formats the card, after asking twice."""

import vfs

from console.procedures.prompts import Page, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def run(station: "Station") -> "Steps[None]":
    """Not while a log is open."""
    if not (yield from confirm("card.format.sure", "card.format.yes")):
        return
    if not (yield from confirm("card.erase.sure", "card.erase.yes")):
        return
    yield Page("card.formatting", "card.formatting.do", ok=None, live=True)
    card = station.card
    card.forget()
    try:
        card.device.start()
        vfs.VfsFat.mkfs(card.device)  # pyright: ignore[reportArgumentType]
    except OSError:
        yield Page("card.not_formatted", "alarm.card_failed.do")
    else:
        yield Page("card.formatted", ok="key.done")
