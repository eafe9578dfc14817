"""The record of the last exception that ended the firmware, in internal flash."""

import os
import sys

from console.storage.card import make_folder, size
from console.storage.store import FOLDER

_UNSEEN = FOLDER + "/crash.new"
_SEEN = FOLDER + "/crash.txt"


def record(error: BaseException) -> None:
    """Ctrl-C is how `isokin flash` asks for the prompt, so nobody need be told of it later."""
    try:
        make_folder(FOLDER)
        with open(_SEEN if isinstance(error, KeyboardInterrupt) else _UNSEEN, "w") as file:
            sys.print_exception(error, file)  # pyright: ignore[reportArgumentType]
    except OSError:
        pass  # the flash is full; the prompt still shows the traceback


def unseen() -> "tuple[str, str] | None":
    """The error and the place where it was raised, if the operator has yet to be told."""
    if not size(_UNSEEN):
        return None
    with open(_UNSEEN) as file:
        lines = file.read().split("\n")
    at = max([-1] + [at for at, line in enumerate(lines) if line.startswith("  File ")])
    place = lines[at].partition('"')[2].replace('", line ', ":").partition(",")[0]
    return " ".join(lines[at + 1 :]).strip()[:80], place


def mark_seen() -> None:
    if size(_UNSEEN) is not None:
        os.rename(_UNSEEN, _SEEN)
