"""A log on its way to a sound card. Any trouble is left to a `Backlog`."""

import time

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.backlog import Backlog
    from console.storage.host import Host
    from console.storage.journal import Journal

# A card that takes this long over two seconds' lines in a row would hold up the screen and keys.
_SLOW_MS = 900


class LogFile:
    def __init__(self, station: "Host", name: str) -> None:
        self.name = name
        self.lines: "list[bytes]" = []
        self.backlog: "Backlog | None" = None
        self._station = station
        self.size = 0
        self._late = 0

    def sync(self, journal: "Journal | None", urgent: bool) -> bool:
        """Move the lines on. Returns whether all are on the card."""
        card, lines = self._station.card, self.lines
        if not self.backlog and not lines:
            return True
        if not self.backlog and card.file and self._late < 2:
            began = time.ticks_ms()
            count = size = 0
            try:
                while count < len(lines) and time.ticks_diff(time.ticks_ms(), began) < _SLOW_MS:
                    size += card.file.write(lines[count])
                    count += 1
                card.file.flush()
                self.size += size
                del lines[:count]
                late = time.ticks_diff(time.ticks_ms(), began) >= _SLOW_MS
                self._late = 2 if lines else self._late + 1 if late else 0
                if not lines:
                    return True
            except OSError:
                card.forget()
        if not self.backlog:
            with OnDemand():
                from console.storage.backlog import Backlog

                self.backlog = Backlog(self._station, self.name, self.size, lines, self._late > 1)
        if self.backlog.step(journal, urgent):
            self.name, self.size = self.backlog.spool.name, self.backlog.size
            self.backlog, self._late = None, 0
        return not self.backlog
