"""Writes a procedure's log, and keeps the ledger that follows from it. See docs/log-format.md."""

import time

from isocalc import record, settings
from isocalc.ledger import Ledger

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from console.control.instrument import Second
    from console.storage.logfile import LogFile
    from isocalc.settings import Value


class Journal:
    def __init__(self, file: "LogFile") -> None:
        self.file = file
        self.ledger = Ledger()
        self._chain = record.Chain()
        self._began_ms = time.ticks_ms()
        self._t_ms = 0
        self.write(record.LOG, ("version", str(record.LOG_VERSION)))

    def write(self, kind: str, fields: "Sequence[str]") -> None:
        self._append(kind, time.ticks_ms(), fields)
        self.ledger.take(kind, fields)

    def fact(self, name: str, text: str) -> None:
        self.write("fact", (name, record.escape(text)))

    def set(self, name: str, value: "Value", source: str) -> None:
        """Record a setting's value and where it came from: job, calibration, default or typed."""
        self.write("set", record.setting_fields(settings.BY_NAME[name], value) + [source])

    def event(self, kind: str, **details: "float | str | None") -> None:
        self.write(
            "event", [kind] + [name + "=" + _text(details[name]) for name in sorted(details)]
        )

    def columns(self, kind: str, columns: "tuple[tuple[str, int], ...]") -> None:
        """Name the columns of the records of `kind` that follow."""
        self.write(kind + "_columns", [name for name, _ in columns])

    def reading(self, second: "Second") -> None:
        fields = [record.number(getattr(second, name), n) for name, n in record.READING_COLUMNS]
        self._append("reading", second.ticks_ms, fields)
        self.ledger.add(second)

    def _append(self, kind: str, ticks_ms: int, fields: "Sequence[str]") -> None:
        # A reading can wait in the tick's queue while an event is written. Time never runs back.
        self._t_ms = max(self._t_ms, time.ticks_diff(ticks_ms, self._began_ms))
        self.file.append(self._chain.line(kind, self._t_ms, fields))


def _text(value: "float | str | None") -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "%.6g" % value
    return record.escape(value) if isinstance(value, str) else str(value)
