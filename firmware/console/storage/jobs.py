"""Job files on the card."""

import os

from console.storage.card import ROOT, size
from isocalc import job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.card import Card
    from isocalc.settings import Value

_FOLDER = ROOT + "/jobs"
_SUFFIX = ".job"
_MOST_LISTED = 99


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
    """Raises OSError if the file cannot be read, and ValueError naming what is wrong with it."""
    with open(_FOLDER + "/" + name, "rb") as file:
        data = file.read(job.MAX_BYTES + 1)
    if len(data) > job.MAX_BYTES:
        raise ValueError("larger than %d bytes" % job.MAX_BYTES)
    try:
        text = data.decode()
    except UnicodeError:
        raise ValueError("not UTF-8 text")
    values = job.load(text)
    values.setdefault("name", title(name)[:40])
    return values
