"""The ways to write a file on the card that are safe after any interruption. All raise OSError."""

import errno

from console.storage.card import ROOT, make_folder
from console.storage.fat import Volume
from console.storage.folders import find
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.storage.card import Card

LOGS = "logs/"

_CHECK_BYTES = 9  # eight digits and the line's end
_KIND_BYTES = 15  # enough to tell settings from a log or a job


def volume(card: "Card") -> Volume:
    """The card that is in the slot now, started and not mounted."""
    card.forget()
    card.device.start()
    return Volume(card.device)


def open_log(card: "Card", name: str, start: int, following: bytes) -> "int | None":
    """Open a log as `card.file`, at its end, and return its size.

    Returns None unless the card has the log's first `start` bytes, and after them nothing but
    what begins like `following`.
    """
    entry = find(volume(card), LOGS + name)
    if entry and not entry.size and not start:
        entry.drop()  # its first cluster may be half written
        entry = None
    size = 0
    if entry:
        # A half-written size is too small, and the lines beyond it are still there.
        size, back = max(entry.size, start), _CHECK_BYTES if start else 0
        found = entry.read(start - back, back + min(size - start, len(following)))
        if not (entry.last_cluster(size) and following.startswith(found[back:])):
            return None
        if start and not _leads_to(found[: back - 1], following):
            return None
        entry.end_at(size)
    elif start:
        return None
    _open(card, LOGS + name, "ab")
    return size


def put(card: "Card", path: str, data: bytes) -> None:
    """Write a small file, in place of any of its name. `path` has no leading slash."""
    found = volume(card)
    entry = find(found, path)
    if entry:
        # FatFs will free the old file's clusters, so they must be shown to be its own.
        last = entry.last_cluster(entry.size)
        if not (last and found.ends_at(last) and entry.read(0, _KIND_BYTES) == data[:_KIND_BYTES]):
            entry.drop()
    try:
        file = _open(card, path, "wb")
        file.write(data)
        file.flush()
    finally:
        card.forget()


def trouble(card: "Card") -> "str | None":
    """The alarm that a log would raise on this card, as far as reading it shows."""
    try:
        return "card_full" if volume(card).is_full() else None
    except OSError as error:
        return cause(error)


def cause(error: OSError) -> str:
    """The name of the alarm for a card's error."""
    code = error.args[0]
    if isinstance(code, str):
        return code
    return {errno.ENODEV: "card", 28: "card_full"}.get(code, "card_failed")  # 28 is ENOSPC


def _leads_to(check: bytes, following: bytes) -> bool:
    try:
        chain = record.Chain(0, int(check, 16))
    except ValueError:
        return False
    return chain.follow(following[: following.find(b"\n")]) is not None


def _open(card: "Card", path: str, mode: str) -> "BinaryIO":
    card.mount(started=True)
    folder = ROOT
    for name in path.split("/")[:-1]:
        folder += "/" + name
        make_folder(folder)
    file: "BinaryIO" = open(ROOT + "/" + path, mode)  # noqa: SIM115  # pyright: ignore[reportAssignmentType]
    card.file = file
    return file
