"""A log, replayed through the same ledger that the console keeps."""

import contextlib
import datetime
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from isocalc import field, ledger, methods, record
from isocalc.run import Run
from isocalc.survey import Survey
from isokin.errors import InputError
from isokin.office.logs.lines import MAX_LOG_BYTES, TAMPERING, Fault, Lines, read_lines
from isokin.office.logs.trace import Trace
from isokin.office.text import read_bytes

_PART = re.compile(r"-part(\d{1,3})$", re.IGNORECASE)
_COUNTS = ("point", "sampled_ms", "sample_pulses", "meter_pulses")
_KNOWN_COLUMNS = [name for name, _ in record.READING_COLUMNS]
_WORDS = (
    "name",
    "reason",
    "sample",
    "clause",
)  # details that stay text, even where they look like numbers
_LARGEST = 1e12
_OVERLAP = 300  # bytes: enough to take in a checksum, which no other line has


class Setting(NamedTuple):
    """A `set` record as it was written."""

    value: str
    unit: str
    source: str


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
    first = lines.kept[0].decode().split(",")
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


class Log:
    """What a log says. `amended` values, in SI by name, overrule its own."""

    def __init__(
        self, lines: Lines, amended: Mapping[str, Any] | None = None, traced: bool = False
    ) -> None:
        self.ledger = ledger.Ledger()
        self.facts = self.ledger.facts
        self.settings: dict[str, Setting] = {}
        self.replaced: dict[str, Setting] = {}  # the first of a key, where a later one differs
        self.corrections: dict[str, tuple[float, float]] = {}  # gain and offset, by channel
        self.constants: dict[str, float] = {}
        self.events: list[dict[str, Any]] = []
        self.points: list[dict[str, float | None]] = []  # the console's own summaries
        self.trace = Trace(len(lines.kept)) if traced else None
        self.ending: str | None = None
        self.last_seal: str | None = None  # only of a log that is sealed to its end
        self.faults = list(lines.faults)
        self.resaved = lines.first_rewritten is not None
        self._surveys = {stage: Survey(stage) for stage in ("alone", "before", "after")}
        self._dwelling: Survey | None = None
        self._amended = amended or {}
        self._columns = {"reading": _KNOWN_COLUMNS, "point": [n for n, _ in record.POINT_COLUMNS]}
        self.ledger.values.update(self._amended)
        self._replay(lines)

    @property
    def tampered(self) -> bool:
        return any(fault.kind in TAMPERING for fault in self.faults)

    @property
    def integrity(self) -> str:
        if any(fault.kind not in TAMPERING for fault in self.faults):
            return "damaged"
        if self.faults or self.resaved:
            return "edited"
        return "intact" if self.last_seal else "damaged"

    def events_of(self, kind: str) -> list[dict[str, Any]]:
        return [event for event in self.events if event["kind"] == kind]

    def run(self) -> Run:
        """The run, with its traverses worked out from the readings too."""
        run = self.ledger.run()
        if run.kind == "velocity":
            return self._surveys["alone"].run(run)
        for stage in ("before", "after"):
            traverse = self._surveys[stage].run(run)
            if traverse.readings and run.method:
                # As on the platform, where no water has been weighed yet.
                traverse.condensed_kg = traverse.desiccant_kg = None
                with contextlib.suppress(ArithmeticError, ValueError):
                    speed = field.results(methods.load(run.method), traverse).velocity_m_s
                    setattr(run, f"velocity_{stage}_m_s", speed)
        return run

    def _replay(self, lines: Lines) -> None:
        # A few doubtful readings are better left out, which loses no time or volume. Where most
        # are, they are all that there is.
        doubtful = lines.unproven if 2 * len(lines.unproven) < len(lines.kept) else ()
        for line in lines.kept:
            kind, number, *fields = line.decode().split(",")[:-1]
            try:
                if self.last_seal or (self.ending and kind != "seal"):
                    self.faults.append(Fault(int(number), int(number), "added"))
                    break
                if kind != "reading":
                    self._take(kind, _finite(fields[0]), fields[1:])
                elif not doubtful or line not in doubtful:
                    self._read(fields)
            except (ValueError, LookupError, TypeError):
                if line not in lines.unproven:
                    self.faults.append(Fault(int(number), int(number), "lost"))
        self.faults.sort()

    def _read(self, fields: list[str]) -> None:
        columns = self._columns["reading"]
        t_s, *texts = fields
        if columns is not _KNOWN_COLUMNS:
            known = [pair for pair in zip(columns, texts, strict=True) if pair[0] in _KNOWN_COLUMNS]
            columns, texts = [name for name, _ in known], [text for _, text in known]
        numbers = [float(text) if text else None for text in texts]
        _finite(sum(map(abs, filter(None, numbers))))
        reading = record.Reading()
        values = reading.__dict__ = dict(zip(columns, numbers, strict=True))
        for name in _COUNTS:
            setattr(reading, name, int(values[name]))  # pyright: ignore[reportArgumentType]
        ms = reading.sampled_ms - self.ledger.sampled_ms
        pulses = reading.sample_pulses - self.ledger.sample_pulses
        if ms < 0 or pulses < 0:
            raise ValueError("a running total runs back")
        if self.trace:
            self.trace.add(_finite(t_s), reading, ms, pulses, self._dwelling is not None)
        if self._dwelling:
            self._dwelling.add(reading)
        self.ledger.add(reading)

    def _set(self, key: str, setting: Setting) -> None:
        if self.settings.get(key, setting).value != setting.value:
            self.replaced.setdefault(key, self.settings[key])
        self.settings[key] = setting

    def _take(self, kind: str, t_s: float, fields: list[str]) -> None:
        if kind == "event":
            details = {
                name: text if name in _WORDS else _typed(text)
                for name, text in ledger.details(fields[1:]).items()
                if name not in ("kind", "t_s")
            }
            self.events.append({"kind": fields[0], "t_s": t_s} | details)
            for survey in self._surveys.values():
                survey.take(kind, fields)
            self._dwelling = next((s for s in self._surveys.values() if s.rows is not None), None)
        elif kind == "fact" and fields[0] == "started":
            datetime.datetime.fromisoformat(fields[1])  # or the line is lost
        self.ledger.take(kind, fields)
        if kind == "set":
            self.ledger.values.update(self._amended)
            self._set(fields[0], Setting(record.unescape(fields[1]), *fields[2:4]))
        elif kind == "correction":
            self.corrections[fields[0]] = (_finite(fields[1]), _finite(fields[2]))
        elif kind == "constant":
            self.constants[fields[0]] = _finite(fields[1])
        elif kind in ("reading_columns", "point_columns"):
            same = fields == _KNOWN_COLUMNS
            self._columns[kind.removesuffix("_columns")] = _KNOWN_COLUMNS if same else fields
        elif kind == "point":
            pairs = zip(self._columns["point"], map(_typed, fields), strict=True)
            self.points.append({name: x for name, x in pairs if type(x) in (int, float)})
        elif kind == "end":
            self.ending = fields[0]
        elif kind == "seal" and self.ending:
            self.last_seal = fields[0].partition("=")[2]


def _finite(number: str | float) -> float:
    if not math.fabs(value := float(number)) < _LARGEST:
        raise ValueError("no instrument reads this")
    return value


def _typed(text: str) -> Any:  # noqa: ANN401
    """An event's detail as JSON would have it."""
    try:
        value = _finite(text)
    except ValueError:
        return {"yes": True, "no": False, "": None}.get(text, text)
    return int(value) if text.lstrip("-").isdigit() else value
