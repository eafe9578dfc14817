"""Gets a log onto a card, whatever the card does. It is loaded only until that is done.

The log is one stream of bytes: first what the card has, then the spool, then memory. While the
spool has lines, the card is given only those, so after a power cut it is never ahead of the spool.
"""

import os
import time

from console.on_demand import OnDemand
from console.storage.spool import Spool

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.control.instrument import Second
    from console.storage.host import Host
    from console.storage.journal import Journal

_ALARMS = "card card_full card_slow card_blank card_exfat card_failed card_swapped"

_SECTOR = 512
_RETRY_MS = 4500
# Each write to flash costs an erase. With the second in progress, a cut then loses under 10 s.
_SPOOL_MS = 7500
# And sooner before a turn at a card that may itself take seconds.
_BEFORE_STALL_MS = 2500
# How long one step may hold up the keys.
_OPEN_STEP_MS = 120
_ENDED_STEP_MS = 600
_SLOW_SECTOR_MS = 300
# A slow sector adds 2 to the score and a quick one takes 1 off, so one stall decides nothing.
_SLOW_SCORE = 3
_TOP_SCORE = 6
_SLOW_FLUSH_BYTES = 8192
# Free flash at which readings are thinned, and what is left for settings and littlefs itself.
_LOW_BYTES = 49152
_RESERVED_BYTES = 20480
_THINNED_MS = 10_000


class Backlog:
    """`lines` are in memory. `size` bytes are on the card, unless the spool knows better.

    `slow` is the log's open file, if the card has not failed but only fallen behind.
    """

    def __init__(
        self,
        station: "Host",
        name: str,
        size: int,
        lines: "list[bytes]",
        slow: "BinaryIO | None" = None,
    ) -> None:
        self.spool = spool = Spool(name)
        self.lines = lines
        self.size = self._start = spool.start() if spool.has_lines() else size
        self.cause: "str | None" = None
        """The alarm that says why the lines wait."""
        self.urgent = False
        """Whether the lines hold an event, and so must not wait in memory."""
        self._station = station
        self._file = slow
        self._reader = spool.reader()
        self._data = b""  # read from the spool, and next for the card
        self._skip = self._unflushed = 0
        self._score = _TOP_SCORE if slow else 0
        self._tried_ms = self._spooled_ms = time.ticks_ms()
        self._room: "int | None" = None
        self._kept: "Second | None" = None
        self._held: "Second | None" = None

    def step(self, journal: "Journal | None") -> bool:
        """Call each second, with the journal while it is open. True once the card has all.

        Call it from near the top of the stack: an RP2040 runs no tick while it is 19 calls deep.
        """
        card, now = self._station.card, time.ticks_ms()
        if not self.cause or card.file or time.ticks_diff(now, self._tried_ms) > _RETRY_MS:
            try:
                stale = time.ticks_diff(now, self._spooled_ms) > _BEFORE_STALL_MS
                may_stall = self._slow or self.cause == "card_failed"
                if may_stall and (stale or not self.spool.has_lines()):
                    self._to_flash(journal)
                if not self._file or self._file is not card.file:
                    self._open(journal)
                limit_ms = _OPEN_STEP_MS if journal else _ENDED_STEP_MS
                if self._catch_up(limit_ms) and self._finish(journal):
                    self._report(None)
                    self._watch_flash(journal, _LOW_BYTES)
                    return True
                self._report("card_slow" if self._slow else None)
            except OSError as error:
                card.forget()
                self._tried_ms = time.ticks_ms()
                with OnDemand():
                    from console.storage.card_files import cause

                    self._report(cause(error))
            except ValueError:
                # The flash itself has spoilt the spool. The card keeps what could be read of it.
                card.forget()
                self.spool.set_aside()
                self._start = self.size
                self._report("card_failed")
                return not (journal or self.lines)
        due = time.ticks_diff(now, self._spooled_ms) > _SPOOL_MS
        if due or self.urgent or not journal or not self.spool.has_lines():
            self._to_flash(journal)
            self._watch_flash(journal, (self._room or 0) + _RESERVED_BYTES)
        return False

    def _finish(self, journal: "Journal | None") -> bool:
        spooled = self.spool.has_lines()
        if journal and spooled and self._slow and self._room != 0:
            return False
        if journal and spooled:
            self._release(journal)
            journal.seal()
        seal = self.lines[-1] if self.lines else b""
        if spooled:
            self._to_flash(journal)
        while lines := self._reader.read(_SECTOR):
            self._write(self._data + b"".join(lines))
        self._write(self._data)
        for line in self.lines:  # one by one: the heap may have no block to join them in
            self._write(line)
        self._flush()
        self.lines.clear()
        if not journal or (spooled and not self._begin_spool(journal, self.size, seal)):
            self.spool.remove()
        return True

    def _open(self, journal: "Journal | None") -> None:
        card, spool = self._station.card, self.spool
        card.forget()
        card.device.start()  # it fails at once for an empty slot, before anything is loaded
        with OnDemand():
            from console.storage.card_files import open_log

            while True:
                first = spool.reader().read(_SECTOR) or self.lines[:12]
                size = open_log(card, spool.name, self._start, b"".join(first))
                if size is not None:
                    break
                self._to_flash(journal)
                spool.rename(_next_part(spool.name))
                self._start = 0
                self._report("card_swapped")
        self._file, self._reader, self._data = card.file, spool.reader(), b""
        self.size, self._skip, self._unflushed = size, size - self._start, 0

    def _catch_up(self, limit_ms: int) -> bool:
        """Write whole sectors, as each takes one transfer. True once less than one is left."""
        began = time.ticks_ms()
        while True:
            count = min(self._skip, _SECTOR) or _SECTOR - self.size % _SECTOR
            self._data += b"".join(self._reader.read(count - len(self._data)))
            caught_up = len(self._data) < count
            if caught_up or time.ticks_diff(time.ticks_ms(), began) > limit_ms:
                if self._unflushed > (_SLOW_FLUSH_BYTES if self._slow else 0):
                    self._flush()
                return caught_up
            rest, before = self._data[count:], time.ticks_ms()
            self._write(self._data[:count])
            self._data = rest
            stalled = time.ticks_diff(time.ticks_ms(), before) > _SLOW_SECTOR_MS
            self._score = min(self._score + 2, _TOP_SCORE) if stalled else max(self._score - 1, 0)

    @property
    def _slow(self) -> bool:
        """A slow card stays behind the spool, and is given one sector a second with few flushes."""
        return self._score >= _SLOW_SCORE

    def _write(self, data: bytes) -> None:
        """What the card turned out to have already is passed over."""
        skipped = min(self._skip, len(data))
        self._skip -= skipped
        self._data = b""
        self._station.instrument.tick.renew()
        if self._file and skipped < len(data):
            count = self._file.write(data[skipped:])
            self.size += count
            self._unflushed += count

    def _flush(self) -> None:
        if self._file:
            self._file.flush()
        self._unflushed = 0

    def _to_flash(self, journal: "Journal | None") -> None:
        spool = self.spool
        self._spooled_ms, self.urgent = time.ticks_ms(), False
        if self._room is None:
            block, _, _, free = os.statvfs("/")[:4]
            self._room = max(block * free - _RESERVED_BYTES, 0)
        before = spool.size
        if self.lines and self._room and spool.has_lines():
            try:
                spool.add(self.lines)
                self.lines.clear()
            except OSError:
                self._room = 0
        elif self.lines and self._room:
            if journal:
                journal.seal()
            if self._begin_spool(journal, self._start, self.lines[-1]):
                self.lines.clear()
                self._reader = spool.reader()
        self._room = max(self._room - spool.size + before, 0) if self._room else 0

    def _begin_spool(self, journal: "Journal | None", start: int, seal: bytes) -> bool:
        """`seal` is the journal's last line. Returns False if the flash is full."""
        station = self._station
        try:
            if not journal:
                self.spool.begin({"start": start}, (), self.lines)
                return True
            sampling = station.instrument.tick.busy_sampling()
            head = {"start": start, "seal": seal.decode(), "gap": station.resumed}
            head["sampling"] = sampling
            with OnDemand():
                from console.storage import checkpoint

                self.spool.begin(head, checkpoint.dump(journal.ledger), self.lines)
            return True
        except OSError:
            self._room = 0
            return False

    def _watch_flash(self, journal: "Journal | None", free: int) -> None:
        watch = self._station.alarms.watch
        watch("flash_low", journal and free < _LOW_BYTES)
        watch("flash_full", free <= _RESERVED_BYTES and (journal or self.lines))
        if journal and free >= _LOW_BYTES:
            self._release(journal)
        elif journal:
            journal.thin = self._thin

    def _thin(self, journal: "Journal", second: "Second") -> None:
        """Readings hold running totals, so each point's first and last keep all time and volume."""
        kept, held, self._held = self._kept, self._held, None
        if kept and kept.point == second.point:
            if not self._room or time.ticks_diff(second.ticks_ms, kept.ticks_ms) < _THINNED_MS:
                self._held = second
                return
        elif held:
            journal.write_reading(held)
        self._kept = second
        journal.write_reading(second)

    def _release(self, journal: "Journal") -> None:
        if self._held:
            journal.write_reading(self._held)
        journal.thin = self._held = None

    def _report(self, cause: "str | None") -> None:
        self.cause = cause
        for name in _ALARMS.split():
            self._station.alarms.watch(name, name == cause)


def _next_part(name: str) -> str:
    stem, _, part = name[: -len(".csv")].partition("-part")
    return "%s-part%d.csv" % (stem, int(part or 1) + 1)
