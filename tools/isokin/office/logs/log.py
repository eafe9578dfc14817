"""A log, replayed through the same ledger that the console keeps."""

import contextlib
import datetime
import math
from collections.abc import Mapping
from operator import itemgetter
from typing import Any, NamedTuple

from isocalc import field, ledger, methods, record
from isocalc.run import Run
from isocalc.survey import Survey
from isokin.office.logs.lines import TAMPERING, Fault, Lines, number_of
from isokin.office.logs.trace import Trace

_COUNTS = ("point", "sampled_ms", "sample_pulses", "meter_pulses")
_KNOWN_COLUMNS = [name for name, _ in record.READING_COLUMNS]
_WORDS = (
    "name",
    "reason",
    "sample",
    "clause",
)  # details that stay text, even where they look like numbers
_LARGEST = 1e12
_MOST_REMEMBERED = 100_000


class Setting(NamedTuple):
    """A `set` record as it was written."""

    value: str
    unit: str
    source: str


class _Layout:
    """Where the columns that this version knows are among a reading's cells."""

    def __init__(self, columns: list[str]) -> None:
        self.width = len(columns) + 4
        self.names = [name for name in columns if name in _KNOWN_COLUMNS and name not in _COUNTS]
        self.measured = itemgetter(*(3 + columns.index(name) for name in self.names))
        self.counted = itemgetter(*(3 + columns.index(name) for name in _COUNTS))


class _Measurements(dict[bytes, float | None]):
    """The value of each cell. A sensor has few steps, so most cells have been seen before."""

    def __missing__(self, cell: bytes) -> float | None:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        return self.setdefault(cell, _finite(cell) if cell else None)


_measurement = _Measurements().__getitem__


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
        self._layout = _Layout(_KNOWN_COLUMNS)
        self._point_columns = [name for name, _ in record.POINT_COLUMNS]
        self.ledger.values.update(self._amended)
        self._replay(lines)

    @property
    def tampered(self) -> bool:
        return any(fault.kind in TAMPERING for fault in self.faults)

    @property
    def lost_lines(self) -> bool:
        return any(fault.kind == "lost" for fault in self.faults)

    @property
    def integrity(self) -> str:
        if self.lost_lines:
            return "damaged"
        if self.faults or self.resaved:
            return "edited"
        return "intact" if self.last_seal else "damaged"

    def events_of(self, kind: str) -> list[dict[str, Any]]:
        return [event for event in self.events if event["kind"] == kind]

    def found_here(self, key: str) -> bool:
        """Whether a setting came from this procedure, not from before it."""
        return self.settings[key].source in ("measured", "typed")

    def run(self) -> Run:
        """The run, with its traverses worked out from the readings too."""
        run = self.ledger.run()
        if "moisture_frac" in self._amended:
            run.moisture_by = None  # it is no longer what the technique gave
        if run.kind == "velocity":
            return self._surveys["alone"].run(run)
        if run.kind != "isokinetic":
            # At constant flow no nozzle matches the gas, and the pitot, if there is one, does
            # not cross the duct. The job's figures would give a rate and a flow that mean nothing.
            run.nozzle_m = None
            for point in run.readings:
                point.dp_pa = None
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
            try:
                if self.ending and (self.last_seal or not line.startswith(b"seal,")):
                    self.faults.append(Fault(number_of(line), number_of(line), "added"))
                    break
                if not line.startswith(b"reading,"):
                    kind, _, t_s, *fields, _ = line.decode().split(",")
                    self._take(kind, _finite(t_s), fields)
                elif not doubtful or line not in doubtful:
                    self._read(line.split(b","))
            except (ValueError, LookupError, TypeError):
                if line not in lines.unproven:
                    self.faults.append(Fault(number_of(line), number_of(line), "lost"))
        self.faults.sort()

    def _read(self, cells: list[bytes]) -> None:
        """A batch is a million of these, so no step here loops in Python."""
        layout = self._layout
        if len(cells) != layout.width:
            raise ValueError("the values do not match the columns")
        reading = record.Reading()
        reading.__dict__ = dict(zip(layout.names, map(_measurement, layout.measured(cells))))  # noqa: B905
        point, sampled_ms, sample_pulses, meter_pulses = layout.counted(cells)
        reading.point, reading.meter_pulses = int(point), int(meter_pulses)
        reading.sampled_ms, reading.sample_pulses = int(sampled_ms), int(sample_pulses)
        ms = reading.sampled_ms - self.ledger.sampled_ms
        pulses = reading.sample_pulses - self.ledger.sample_pulses
        if not (0 <= ms < _LARGEST and 0 <= pulses < _LARGEST):
            raise ValueError("a running total runs back, or away")
        if self.trace:
            self.trace.add(_finite(cells[2]), reading, ms, pulses, self._dwelling is not None)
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
        elif kind == "reading_columns":
            self._layout = _Layout(fields)
        elif kind == "point_columns":
            self._point_columns = fields
        elif kind == "point":
            pairs = zip(self._point_columns, map(_typed, fields), strict=True)
            self.points.append({name: x for name, x in pairs if type(x) in (int, float)})
        elif kind == "end":
            self.ending = fields[0]
        elif kind == "seal" and self.ending:
            self.last_seal = fields[0].partition("=")[2]


def _finite(number: str | bytes) -> float:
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
