"""A log's file in internal flash: where the log stands, and the lines that wait for a card.

It has the name of the log's file on the card, and holds a head (one line of JSON), a checkpoint if
the log was open, an empty line, and packed lines. littlefs shows a change only once the file is
closed, so each one here is atomic.
"""

import json
import os

from console.storage.card import make_folder, size
from console.storage.packing import Packer
from console.storage.store import FOLDER
from console.storage.waiting import SPOOLS, set_aside

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

_VERSION = 1


class Spool:
    """Raises ValueError if its file is damaged, or of another version."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.head: "dict[str, Any]" = {}
        self.size = size(self._path()) or 0
        self._lines_at = 0
        self._packer = Packer()
        if self.size:
            with open(self._path(), "rb") as file:
                self.head = json.loads(file.readline())
                while len(file.readline()) > 1:
                    pass
                self._lines_at = file.tell()
            if self.head.get("version") != _VERSION:
                raise ValueError("version")

    def has_lines(self) -> bool:
        return self.size > self._lines_at

    def start(self) -> int:
        """How many bytes of the card's file come before this one's lines."""
        return self.head["start"] if self.head.get("name") == self.name else 0

    def checkpoint(self) -> "Iterator[bytes]":
        with open(self._path(), "rb") as file:
            file.readline()
            while len(line := file.readline()) > 1:
                yield line

    def begin(
        self, head: "dict[str, Any]", checkpoint: "Iterable[bytes]", lines: "list[bytes]"
    ) -> None:
        """Replace the file. Raises OSError, and leaves it as it was, if the flash is full."""
        head.update(version=_VERSION, name=self.name)
        make_folder(FOLDER)
        make_folder(SPOOLS)
        packer, fresh = Packer(), FOLDER + "/spool.new"
        with open(fresh, "wb") as file:
            lines_at = file.write(json.dumps(head).encode() + b"\n")
            lines_at += sum(file.write(line) for line in checkpoint) + file.write(b"\n")
            written = sum(file.write(packer.pack(line)) for line in lines)
        os.rename(fresh, self._path())
        self.head, self._packer = head, packer
        self._lines_at, self.size = lines_at, lines_at + written

    def add(self, lines: "list[bytes]") -> None:
        """Raises OSError, and adds none of them, if the flash is full."""
        packer, self._packer = self._packer, Packer()
        with open(self._path(), "ab") as file:
            written = sum(file.write(packer.pack(line)) for line in lines)
        self._packer = packer
        self.size += written

    def rename(self, name: str) -> None:
        """The lines are to begin a new file on the card."""
        old, self.name = self._path(), name
        if self.size:
            os.rename(old, self._path())

    def set_aside(self) -> None:
        set_aside(self.name)
        self.size = 0
        self.remove()

    def remove(self) -> None:
        if self.size:
            os.remove(self._path())
        self.head, self.size, self._lines_at = {}, 0, 0

    def reader(self) -> "Reader":
        return Reader(self._path(), self._lines_at if self.has_lines() else 0)

    def _path(self) -> str:
        return SPOOLS + "/" + self.name


class Reader:
    """Reads a spool's lines, also those that are added meanwhile."""

    def __init__(self, path: str, at: int) -> None:
        self._path = path
        self.at = at
        self._packer = Packer()

    def read(self, least: int) -> "list[bytes]":
        """Lines that come to `least` bytes, or all that are left."""
        lines = []
        if self.at:
            with open(self._path, "rb") as file:
                file.seek(self.at)
                while least > 0 and (line := self._packer.unpack(file)):
                    lines.append(line)
                    least -= len(line)
                self.at = file.tell()
        return lines
