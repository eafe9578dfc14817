"""The record of the last exception that ended the firmware, in internal flash."""

import io
import os
import sys

from console.storage.card import make_folder, size
from console.storage.store import FOLDER

_UNSEEN = FOLDER + "/crash.new"
_SEEN = FOLDER + "/crash.txt"
# At rest, Ctrl-C is how `isokin flash` asks for the prompt. That must not displace a real crash.
_INTERRUPTED = FOLDER + "/interrupted.txt"
_LINES = "app/lines.txt"
_FRAME = '  File "'


def record(error: BaseException) -> None:
    """Prints the traceback, and keeps it."""
    stream = io.StringIO()
    sys.print_exception(error, stream)  # pyright: ignore[reportArgumentType]
    lines = stream.getvalue().split("\n")  # pyright: ignore[reportAttributeAccessIssue]
    try:
        _trace_to_source(lines)
    except OSError:
        pass  # the firmware was not linked, and its lines are the source's
    text = "\n".join(lines)
    print(text, end="")
    try:
        make_folder(FOLDER)
        harmless = isinstance(error, KeyboardInterrupt) and size(FOLDER + "/open-log") is None
        with open(_INTERRUPTED if harmless else _UNSEEN, "w") as file:
            file.write(text)
    except OSError:
        pass  # the flash is full


def _trace_to_source(lines: "list[str]") -> None:
    """The table's format is in tools/isokin/bundle/lines.py."""
    frames: "dict[str, list[tuple[int, int]]]" = {}
    for at, line in enumerate(lines):
        if line.startswith(_FRAME):
            file, _, rest = line[len(_FRAME) :].partition('", line ')
            frames.setdefault(file.lstrip("/"), []).append((at, int(rest.partition(",")[0] or 0)))
    with open(_LINES) as table:
        for row in table:
            file, first, module, source_line = row.split()
            for at, number in frames.get(file, ()):
                if number >= int(first):
                    place = (_FRAME, module, int(source_line) + number - int(first))
                    lines[at] = '%s%s", line %d, in ?' % place


def unseen() -> "tuple[str, str] | None":
    """The error and the place where it was raised, if the operator has yet to be told."""
    if not size(_UNSEEN):
        return None
    with open(_UNSEEN) as file:
        lines = file.read().split("\n")
    at = max([-1] + [at for at, line in enumerate(lines) if line.startswith(_FRAME)])
    place = lines[at].partition('"')[2].replace('", line ', ":").partition(",")[0]
    return " ".join(lines[at + 1 :]).strip()[:80], place


def mark_seen() -> None:
    if size(_UNSEEN) is not None:
        os.rename(_UNSEEN, _SEEN)
