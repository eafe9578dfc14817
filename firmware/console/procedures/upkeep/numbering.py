"""Finds where a console's series of logs stood, when its flash no longer knows."""

import os

from console.storage.card import ROOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.station import Station

_MOST_DIGITS = 6


def restore(station: "Station") -> None:
    """Count on from the highest number among this console's logs on the card, if it has any."""
    mark, last = ("-%s-" % station.board.serial[-4:].upper()).encode(), 0
    try:
        station.card.mount()
        # As bytes, since a computer may have left a name that is no UTF-8.
        for entry in os.ilistdir((ROOT + "/logs").encode()):  # pyright: ignore[reportArgumentType]
            station.instrument.tick.renew()
            name: bytes = entry[0]  # pyright: ignore[reportAssignmentType]
            _, found, rest = name.rpartition(mark)
            digits = rest.split(b".")[0].split(b"-")[0]
            if found and digits.isdigit() and len(digits) <= _MOST_DIGITS:
                last = max(last, int(digits, 10))
        if last:
            station.counters.update({"last_log": last})
    except OSError:
        pass  # no card or no logs; or a full flash, and then the number holds until the next start
    station.card.forget()
