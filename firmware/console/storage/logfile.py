"""A log on its way to the card. While the card is away, its lines wait in internal flash."""

import os
import time

from console.storage.card import ROOT, make_folder, size
from console.storage.store import FOLDER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.storage.card import Card

LOGS = ROOT + "/logs"

_RETRY_MS = 5000
_CATCH_UP_BYTES = 1024


class LogFile:
    """The log is one stream of bytes: first what is on the card, then the spool, then memory."""

    def __init__(self, card: "Card", name: str) -> None:
        self.name = name
        self.card_failed = False
        self._card = card
        self._file: "BinaryIO | None" = None
        self._on_card = 0
        self._spool = FOLDER + "/" + name
        self._spool_start = 0
        self._spooled = 0
        self._lines: "list[bytes]" = []
        self._failed_ms = 0

    def append(self, line: bytes) -> None:
        self._lines.append(line)

    @property
    def waiting(self) -> bool:
        """Whether any line has yet to reach the card."""
        return bool(self._lines or self._spooled)

    def sync(self) -> None:
        """Move what is waiting toward the card. A card that fails is tried again later."""
        if not self.waiting:
            return
        if self.card_failed and time.ticks_diff(time.ticks_ms(), self._failed_ms) < _RETRY_MS:
            return
        try:
            if self._spooled:
                self._catch_up()
            if not self._spooled:
                self._write(self._lines)
                self._lines = []
            self.card_failed = False
        except OSError:
            self._file = None
            self._card.forget()
            self.card_failed = True
            self._failed_ms = time.ticks_ms()
            self._to_spool()

    def _write(self, parts: "list[bytes]") -> None:
        if self._file is None:
            self._card.mount()
            make_folder(LOGS)
            path = LOGS + "/" + self.name
            found = size(path)
            if (found or 0) < self._on_card:
                raise OSError("another card")
            # A failed write may have left part of itself behind. It is written over.
            self._file = open(path, "wb" if found is None else "r+b")  # noqa: SIM115
            self._file.seek(self._on_card)
        # One by one: joining them could need a larger block than the heap has free.
        written = sum(self._file.write(part) for part in parts)
        self._file.flush()
        self._on_card += written

    def _to_spool(self) -> None:
        if not self._spooled:
            self._spool_start = self._on_card
        with open(self._spool, "ab") as spool:
            self._spooled += sum(spool.write(line) for line in self._lines)
        self._lines = []

    def _catch_up(self) -> None:
        with open(self._spool, "rb") as spool:
            spool.seek(self._on_card - self._spool_start)
            data = spool.read(_CATCH_UP_BYTES)
        self._write([data])
        if self._on_card - self._spool_start >= self._spooled:
            os.remove(self._spool)
            self._spooled = 0
