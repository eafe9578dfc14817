"""Job files on the card, and the last job in internal flash."""

import os
from binascii import crc32

from console.storage.card import ROOT, size
from console.storage.store import Store
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping, Sequence

    from console.storage.card import Card
    from isocalc.settings import Setting, Value

_FOLDER = ROOT + "/jobs"
_SUFFIX = ".job"
_MOST_LISTED = 99
_FINGERPRINTED = 2048


def names(card: "Card") -> "list[str]":
    """The job files of the card that is in the slot now. Raises OSError if it cannot be read."""
    card.forget()
    card.mount()
    found = []
    if size(_FOLDER) is not None:
        for entry in os.ilistdir(_FOLDER):
            # macOS leaves a "._" twin beside every file that it copies.
            if entry[0].lower().endswith(_SUFFIX) and entry[0][0] != ".":
                found.append(entry[0])
                found.sort()
                del found[_MOST_LISTED:]
    return found


def title(name: str) -> str:
    return name[: -len(_SUFFIX)]


def load(name: str) -> "dict[str, Value]":
    """Raises OSError if the file cannot be read, and job.Refused if something is wrong with it."""
    from isocalc import job

    data = _read(name, job.MAX_BYTES + 1)
    if len(data) > job.MAX_BYTES:
        raise job.Refused("size", "larger than %d bytes" % job.MAX_BYTES)
    try:
        text = data.decode()
    except UnicodeError:
        raise job.Refused("text", "not UTF-8 text")
    values = job.load(text)
    values.setdefault("name", title(name)[:40])
    return values


def fingerprint(listed: "Sequence[str]") -> str:
    """Changes when the office adds or removes a job, or rewrites the first."""
    check = 0
    for name in listed:
        check = crc32(name.encode(), check)
    try:
        return "%08x" % crc32(_read(listed[0], _FINGERPRINTED) if listed else b"", check)
    except OSError:
        return "%08x" % check


def last() -> Store:
    return Store("job", settings.JOB)


def last_card() -> Store:
    """The `fingerprint` of the card as it was when the last job was chosen."""
    return Store("job_card", (settings.Word("fingerprint"),))


def feed(found: "Mapping[str, Value | None]") -> None:
    """Hand a procedure's results on to the last job."""
    store = last()
    replace(store, dict(store.values, **within_bounds(settings.JOB, found)))


def within_bounds(
    declared: "Iterable[Setting]", found: "Mapping[str, Value | None]"
) -> "dict[str, Value]":
    """What may be stored of `found`. One value out of bounds would make its store unreadable."""
    kept = {}
    for setting in declared:
        value = found.get(setting.name)
        if value is not None:
            try:
                kept[setting.name] = setting.parse(setting.format(value), setting.unit)
            except ValueError:
                continue
    return kept


def replace(store: Store, values: "dict[str, Value]") -> None:
    """Make `values` all that the store holds. The flash is spared if that changes nothing."""
    if store.values == values:
        return
    store.values = {}
    try:
        store.update(values)
    except OSError:
        pass  # a full flash costs the convenience of repeating a job, and must not cost the run


def _read(name: str, most_bytes: int) -> bytes:
    with open(_FOLDER + "/" + name, "rb") as file:
        return file.read(most_bytes)
