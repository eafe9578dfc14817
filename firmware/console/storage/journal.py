"""Writes a procedure's log, and keeps the ledger that follows from it. See docs/log-format.md."""

import time

from isocalc import record
from isocalc.ledger import Ledger
from isocalc.seal import Sealer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from console.control.instrument import Second
    from console.hardware import Ticks
    from console.storage.logfile import LogFile
    from isocalc.settings import Setting, Value

MARK = "/data/open-log"
"""Exists while a log is open: its name, and how many of its lines a card is known to have."""

_SEAL_EVERY_MS = 60_000


class Journal:
    def __init__(self, file: "LogFile", key: bytes) -> None:
        self.file = file
        self.ledger = Ledger()
        self.chain = record.Chain()
        self.sealer = Sealer(key)
        self.thin: "Callable[[Journal, Second], None] | None" = None
        """Picks the readings to write, when there is no room for all."""
        self._eventful = self._unmarked = False
        self.set_time(0)

    def set_time(self, t_ms: int) -> None:
        self._began_ms = time.ticks_ms()
        self._first_ms = self._sealed_ms = self._t_ms = t_ms

    def write(self, kind: str, fields: "Sequence[str]") -> None:
        self._append(kind, time.ticks_ms(), fields)
        self.ledger.take(kind, fields)
        self._eventful |= kind != "point"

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
        self.ledger.add(second)
        (self.thin or Journal.write_reading)(self, second)

    def write_reading(self, second: "Second") -> None:
        fields = [record.number(getattr(second, name), n) for name, n in record.READING_COLUMNS]
        self._append("reading", second.ticks_ms, fields)
        if self._t_ms - self._sealed_ms >= _SEAL_EVERY_MS:
            self.seal()

    def seal(self) -> str:
        self._sealed_ms = self._t_ms
        code = self.sealer.seal()
        self._append("seal", self._began_ms, ("hmac-sha256=" + code,))
        return code

    def save(self) -> None:
        """Events are sealed and counted at once, so none can be changed or cut off unnoticed."""
        eventful, self._eventful = self._eventful, False
        if eventful:
            self.seal()
            self._unmarked = True
        if self.file.sync(eventful) and self._unmarked:
            self._unmarked = False
            self.mark(self.chain.count)

    def mark(self, lines: int) -> None:
        try:
            with open(MARK, "w") as file:
                file.write("%s,%d" % (self.file.name, lines))
        except OSError:
            pass  # a full flash may cost the chance to resume, and must not cost the run

    def _append(self, kind: str, ticks_ms: "Ticks", fields: "Sequence[str]") -> None:
        # A reading can wait in the tick's queue while an event is written. Time never runs back.
        self._t_ms = max(self._t_ms, self._first_ms + time.ticks_diff(ticks_ms, self._began_ms))
        line = self.chain.line(kind, self._t_ms, fields)
        self.sealer.add(line)
        self.file.lines.append(line)


def _text(value: "float | str | None") -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "%.6g" % value
    return record.escape(value) if isinstance(value, str) else str(value)
