"""A log on its way to a sound card. Any trouble is left to a `Backlog`."""

import time

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.backlog import Backlog
    from console.storage.host import Host

# A card that takes this long, this many times in a row, would hold up the screen and keys.
# A longer save counts for more, as the lines that pile up behind it are in memory only.
_SLOW_MS = 900
_SLOW_TIMES = 5


class LogFile:
    def __init__(self, station: "Host", name: str) -> None:
        self.name = name
        self.lines: "list[bytes]" = []
        self.backlog: "Backlog | None" = None
        self._station = station
        self.size = 0
        self._late = 0

    def sync(self, urgent: bool, last: bool = False) -> bool:
        """Returns whether the card has every line. The caller must step any backlog."""
        card, lines = self._station.card, self.lines
        if not (self.backlog or card.file or self.size or self._station.alarms.active):
            self._begin()
        if not self.backlog and card.file:
            began = time.ticks_ms()
            count = size = 0
            try:
                while count < len(lines) and time.ticks_diff(time.ticks_ms(), began) < _SLOW_MS:
                    size += card.file.write(lines[count])
                    count += 1
                card.file.flush()
                self.size += size
                del lines[:count]
                if late := time.ticks_diff(time.ticks_ms(), began) // _SLOW_MS:
                    self._late += late
                elif count:
                    self._late = 0
                if not lines if last else self._late < _SLOW_TIMES:
                    return not lines
            except OSError:
                card.forget()
        if not self.backlog:
            with OnDemand():
                from console.storage.backlog import Backlog

                self.backlog = Backlog(self._station, self.name, self.size, lines, card.file)
        self.backlog.urgent |= urgent
        return False

    def _begin(self) -> None:
        """Make the file, unless the card is in trouble or has one of its name already."""
        card = self._station.card
        try:
            with OnDemand():
                from console.storage.card_files import open_log

                if open_log(card, self.name, 0, b"".join(self.lines[:12])) != 0:
                    card.forget()
        except OSError:
            card.forget()

    def take_back(self, backlog: "Backlog") -> None:
        """The backlog has put every line on the card."""
        self.name, self.size = backlog.spool.name, backlog.size
        self.backlog, self._late = None, 0
