"""Writes a procedure's log, and keeps the ledger that follows from it. See docs/log-format.md."""

import time

from isocalc import record
from isocalc.ledger import Ledger
from isocalc.seal import Sealer, witness_code

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from console.control.instrument import Second
    from console.hardware import Ticks
    from console.storage.logfile import LogFile
    from isocalc.settings import Setting, Value

_SEAL_EVERY_MS = 60_000


class Journal:
    def __init__(self, file: "LogFile", key: bytes) -> None:
        self.file = file
        self.ledger = Ledger()
        self._chain = record.Chain()
        self._sealer = Sealer(key)
        self._sealed_ms = 0
        self._began_ms = time.ticks_ms()
        self._t_ms = 0
        self.write(record.LOG, ("version", str(record.LOG_VERSION)))

    def write(self, kind: str, fields: "Sequence[str]") -> None:
        self._append(kind, time.ticks_ms(), fields)
        self.ledger.take(kind, fields)

    def fact(self, name: str, text: str) -> None:
        self.write("fact", (name, record.escape(text)))

    def set(self, setting: "Setting", value: "Value", source: str) -> None:
        """Record a setting's value and where it came from: job, calibration, default or typed."""
        self.write("set", record.setting_fields(setting, value) + [source])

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
        if self._t_ms - self._sealed_ms >= _SEAL_EVERY_MS:
            self._seal()

    def end(self, outcome: str) -> str:
        """Close the log as "finished" or "aborted". Returns the code for a witness."""
        self.write("end", (outcome,))
        return witness_code(self._seal())

    def _seal(self) -> str:
        self._sealed_ms = self._t_ms
        code = self._sealer.seal()
        self._add_line("seal", ("hmac-sha256=" + code,))
        return code

    def _append(self, kind: str, ticks_ms: "Ticks", fields: "Sequence[str]") -> None:
        # A reading can wait in the tick's queue while an event is written. Time never runs back.
        self._t_ms = max(self._t_ms, time.ticks_diff(ticks_ms, self._began_ms))
        self._add_line(kind, fields)

    def _add_line(self, kind: str, fields: "Sequence[str]") -> None:
        line = self._chain.line(kind, self._t_ms, fields)
        self._sealer.add(line)
        self.file.append(line)


def _text(value: "float | str | None") -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "%.6g" % value
    return record.escape(value) if isinstance(value, str) else str(value)
