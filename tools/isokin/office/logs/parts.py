"""A log's files: one, or more where the card was swapped."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from isocalc import record
from isokin.errors import InputError
from isokin.office.logs.lines import MAX_LOG_BYTES, Lines, read_lines
from isokin.office.text import read_bytes

_PART = re.compile(r"-part(\d{1,3})$", re.IGNORECASE)
_OVERLAP = 300  # bytes: enough to take in a checksum, which no other line has


def join_parts(paths: Iterable[Path]) -> list[list[Path]]:
    """The files of each log in order: a log goes on in `-part2` where the card was swapped."""
    firsts: list[list[Path]] = []
    later: list[tuple[int, Path]] = []
    for path in paths:
        if part := _PART.search(path.stem):
            later.append((int(part[1]), path))
        else:
            firsts.append([path])
    by_stem = {files[0].stem.lower(): files for files in firsts}
    for _, path in sorted(later):
        stem = _PART.sub("", path.stem).lower()
        if stem not in by_stem:
            firsts.append(by_stem.setdefault(stem, []))
        if path.name.lower() not in (one.name.lower() for one in by_stem[stem]):
            by_stem[stem].append(path)
    return firsts


def read_parts(paths: Sequence[Path]) -> Lines:
    """The lines of one log. Raises InputError if there are none, or if the format is too new."""
    data = b""
    for path in paths:
        more = read_bytes(path, MAX_LOG_BYTES)
        data = _joined(data, more, path) if data else more
    lines = read_lines(data, paths[0])
    first = lines.kept[0].decode(errors="replace").split(",")
    if first[0] == record.SETTINGS:
        raise InputError(paths[0], None, "is a copy of the console's settings, not a log")
    newer = first[0] == record.LOG and first[4:5] != [str(record.LOG_VERSION)]
    if newer and lines.kept[0] not in lines.unproven:
        raise InputError(paths[0], "line 1", "is of a newer format; update isokin to read it")
    return lines


def _joined(data: bytes, more: bytes, source: Path) -> bytes:
    """Where a card was pulled in mid-write, the next part repeats what may not have reached it."""
    cuts = [len(data), *([again] if (again := data.rfind(more[:_OVERLAP])) > 0 else [])]
    cuts += [
        len(data) - n for n in range(1, _OVERLAP) if data.endswith(more[:n]) and n <= len(more)
    ][-3:]
    joints = [data[:cut] + more for cut in cuts]
    return min(joints, key=lambda joint: len(read_lines(joint, source).faults))
