"""The last runs' verdicts and figures, in internal flash, for when the card is elsewhere.

A run is one line, as in a log but checked by itself, so that a damaged one spoils no other. Lines
are added to one file; when that is full it replaces the older one.
"""

import os

from console.storage.card import make_folder, size
from console.storage.store import FOLDER
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from isocalc.field import Results
    from isocalc.ledger import Ledger
    from isocalc.limits import Check

FIGURES = (
    "isokinetic_frac",
    "sample_volume_std_m3",
    "moisture_frac",
    "velocity_m_s",
    "flow_dry_std_m3_s",
)

_KIND = "isokin-run"
_VERSION = "1"
_OLDER = FOLDER + "/history.1.csv"
_NEWER = FOLDER + "/history.2.csv"
_FULL_BYTES = 7000
_MOST_REASONS = 4


def entry(
    ledger: "Ledger", results: "Results", verdict: str, checks: "Sequence[Check]"
) -> "dict[str, str]":
    """What is to be kept of a run."""
    reasons = [
        status + ":" + check.id
        for status in ("fail", "missing", "warn")
        for check in checks
        if check.status == status
    ]
    run = {"verdict": verdict, "reasons": " ".join(reasons[:_MOST_REASONS])}
    for name in ("procedure", "sample", "started"):
        run[name] = ledger.facts.get(name, "")
    for name in ("name", "method"):
        run[name] = str(ledger.values.get(name, ""))
    for name in FIGURES:
        value = getattr(results, name)
        run[name] = "" if value is None else "%.6g" % value
    # Keep what the run measured, and not what its job assumed.
    if results.measured_moisture_frac is None:
        run["moisture_frac"] = ""
    if results.velocity_m_s is None:
        run["flow_dry_std_m3_s"] = ""
    return run


def add(run: "dict[str, str]", code: str) -> None:
    """Keep the entry of a run whose log is closed. `code` is the witness's."""
    run["code"] = code
    fields = [name + "=" + record.escape(run[name]) for name in sorted(run) if run[name]]
    try:
        _append(record.Chain().line(_KIND, 0, ["version=" + _VERSION] + fields))
    except OSError:
        pass  # the log is the record; a full flash must not keep its verdict off the screen


def runs() -> "Iterator[dict[str, str] | None]":
    """Each run's fields, oldest first; None for one that is damaged or of a later version."""
    for path in (_OLDER, _NEWER):
        if size(path):
            with open(path, "rb") as file:
                for line in file:
                    yield _parse(line)


def _append(line: bytes) -> None:
    make_folder(FOLDER)
    if (size(_NEWER) or 0) + len(line) > _FULL_BYTES:
        os.rename(_NEWER, _OLDER)
    with open(_NEWER, "ab") as file:
        file.write(line)


def _parse(line: bytes) -> "dict[str, str] | None":
    fields = record.Chain().follow(line)
    if not fields or fields[0] != _KIND or fields[3] != "version=" + _VERSION:
        return None
    pairs = (field.partition("=") for field in fields[4:])
    return {name: record.unescape(value) for name, _, value in pairs}
