"""Fetches the logs from a console's card. The card is only read."""

import hashlib
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from isokin.errors import Failure
from isokin.flashing.connection import BoardError, Connection
from isokin.progress import Report

_FOLDER = "/sd/logs"
_MOUNT = "execfile('/mount.py')"


@dataclass(frozen=True)
class Pulled:
    name: str
    path: Path
    is_new: bool


def pull(console: Connection, out: Path, report: Report) -> Iterator[Pulled]:
    """Yields each log once it is safe in `out`. No file there is ever replaced."""
    console.prepare()
    _mount(console)
    sizes = {
        name: size
        for name, is_folder, size in sorted(console.entries(_FOLDER))
        if not is_folder and name.lower().endswith(".csv")
    }
    total, done = sum(sizes.values()) or 1, 0
    for name, size in sizes.items():
        report(done / total, name)
        source = f"{_FOLDER}/{name}"
        taken, free = _places(out, name)
        alike = [path for path in taken if path.is_file() and path.stat().st_size == size]
        digest = console.sha256(source) if alike else None
        same = next((path for path in alike if _sha256(path.read_bytes()) == digest), None)
        if not same:
            content = bytearray()
            for piece in console.read(source):
                content += piece
                report((done + len(content)) / total, name)
            if len(content) != size or _sha256(content) != console.sha256_of_read():
                raise Failure(f"{name} was damaged on its way here, and is not saved. Try again.")
            _save(free, content)
        done += size
        yield Pulled(name, same or free, is_new=not same)


def _mount(console: Connection) -> None:
    try:
        console.run(_MOUNT)
    except BoardError as error:
        raise Failure(f"the firmware is missing ({error}). Run `isokin flash` first.") from None
    try:
        console.run("mount_card()")
    except BoardError as error:
        raise Failure(f"the card cannot be read ({error}). Is a FAT32 card in the slot?") from None


def _places(out: Path, name: str) -> tuple[list[Path], Path]:
    """Of NAME.csv, NAME-2.csv and so on: those already in use, and the first that is free."""
    # A damaged card can hold any name.
    first = out / re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name)
    taken: list[Path] = []
    place, numbers = first, itertools.count(2)
    while place.exists():
        taken.append(place)
        place = first.with_stem(f"{first.stem}-{next(numbers)}")
    return taken, place


def _sha256(content: bytes | bytearray) -> bytes:
    return hashlib.sha256(content).digest()


def _save(path: Path, content: bytearray) -> None:
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content)
    partial.rename(path)
