"""One run or other procedure of a report, from a log or from a typed sheet."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from isocalc import limits, methods, settings
from isocalc.limits import Check
from isocalc.methods.base import Method
from isocalc.office.evaluate import Evaluation
from isocalc.office.records import Records
from isocalc.office.samples import Lab
from isocalc.run import Run
from isocalc.seal import witness_code
from isokin.errors import InputError
from isokin.office import result
from isokin.office.amendments import Amendment
from isokin.office.language import Language, Phrase
from isokin.office.logs import checks as log_checks
from isokin.office.logs.log import Log
from isokin.office.logs.parts import read_parts
from isokin.office.logs.record_check import RecordCheck
from isokin.office.report.wording import check_name
from isokin.office.sheet import read_sheet
from isokin.office.text import plain

_ENGLISH = Language()


def sample_key(sample: str) -> str:
    """Ids match in any letter case and width."""
    return "".join(plain(sample).casefold().split())


@dataclass(eq=False)
class Entry:
    """`run` is as amended and `recorded` as it was. The rest is filled in by `evaluate`."""

    paths: list[Path]
    sample: str
    run: Run
    recorded: Run
    amendments: list[Amendment]
    log: Log | None = None
    lab: Lab | None = None
    records: Records | None = None
    lab_paths: list[Path] = field(default_factory=list)
    duplicate: bool = False  # of an entry before it
    evaluation: Evaluation | None = None
    checks: list[Check] = field(default_factory=list)
    document: dict[str, Any] = field(default_factory=dict)

    @property
    def procedure(self) -> str:
        if self.log:
            return self.log.facts.get("procedure", self.run.kind)
        samples = methods.load(self.run.method or "", self.run.kind).samples
        return self.run.kind if samples else "velocity"

    @property
    def started(self) -> str:
        """ISO 8601, to the second or to the day; empty if the clock was not trusted."""
        if self.log:
            return self.log.facts.get("started", "")
        return "{:04d}-{:02d}-{:02d}".format(*self.run.date) if self.run.date else ""

    @property
    def simulated(self) -> bool:
        return (self.run.name or "").startswith("Simulated") or bool(
            self.lab and self.lab.simulated
        )

    @property
    def has_sample(self) -> bool:
        """Whether anything went to a laboratory."""
        if self.procedure not in ("isokinetic", "gas") or not self.run.method:
            return False
        return bool(self.run.readings) or not self.log

    @property
    def verdict(self) -> str:
        return self.document["verdict"]

    def evaluate(self, samples: int = 1) -> None:
        """`samples` counts the usable runs of this one's test."""
        self.evaluation, own = self._evaluation(self.run, samples)
        method = self.evaluation.method if self.evaluation else None
        own += log_checks.judge(self.log, method) if self.log else []
        self.checks = [*(self.evaluation.checks if self.evaluation else ()), *own]
        found = self._identity() | _results(self.evaluation, own, self.run)
        if self.log and self.procedure not in methods.KINDS:
            found["results"] = _as_on_console(self.log)
        if self.amendments:
            before = _results(self._evaluation(self.recorded, samples)[0], own, self.recorded)
            found["amendments"] = [one for x in self.amendments for one in self._changes(x)]
            found["as_recorded"] = {
                key: before[key] for key in ("verdict", "results", "pollutants")
            }
        self.document = found | (_of_log(self.log) if self.log else {})

    def recorded_value(self, name: str) -> Any:  # noqa: ANN401
        """A setting in SI as the log or sheet has it; None if it has none."""
        if not self.log:
            return getattr(self.recorded, name, None)
        setting = settings.BY_NAME[name]
        written = self.log.settings.get(setting.key)
        return written and setting.parse(written.value, written.unit)

    def _evaluation(self, run: Run, samples: int) -> tuple[Evaluation | None, list[Check]]:
        if self.procedure not in methods.KINDS:
            return None, []
        try:
            evaluation = Evaluation(run, self.lab, self.records, samples)
            json.dumps(result.document(evaluation), allow_nan=False)
        except (ArithmeticError, ValueError, TypeError):
            # Whatever survives of a damaged log may be absurd, and must not cost the other runs.
            finding = Phrase("log.absurd" if run.method else "log.no_method")
            return None, [RecordCheck("computable", "missing", finding)]
        return evaluation, []

    def _identity(self) -> dict[str, Any]:
        return {
            "sample": self.sample,
            "name": self.run.name,
            "procedure": self.procedure,
            "started": self.started or None,
            "simulated": self.simulated,
            "files": [str(path) for path in self.paths],
            "lab_files": [str(path) for path in self.lab_paths],
        }

    def _changes(self, amendment: Amendment) -> list[dict[str, Any]]:
        changes = []
        for name, value in amendment.values.items():
            setting, was = settings.BY_NAME[name], self.recorded_value(name)
            number = float if isinstance(setting, settings.Number) else str
            changes.append(
                {
                    "key": setting.key,
                    "recorded": None if was is None else number(setting.format(was)),
                    "amended": number(setting.format(value)),
                    "unit": setting.unit,
                    "reason": amendment.reason,
                    "by": amendment.by,
                    "date": amendment.date,
                    "file": str(amendment.path),
                }
            )
        return changes


def from_log(paths: list[Path], amendments: Sequence[Amendment], traced: bool) -> Entry:
    """`traced` keeps what the charts need."""
    lines = read_parts(paths)
    log = Log(lines, traced=traced)
    sample = log.facts.get("sample") or _sample_in(paths[0])
    run = recorded = log.run()
    own, values = _amending(sample, amendments)
    if own:
        log = Log(lines, values, traced)
        run = log.run()
    return Entry(paths, sample, run, recorded, own, log)


def from_sheet(path: Path, amendments: Sequence[Amendment]) -> Entry:
    sheet = read_sheet(path)
    sample = (sheet.lab and sheet.lab.sample) or sheet.run.name or path.stem
    own, values = _amending(sample, amendments)
    for name in values:
        if not hasattr(Run, name):
            raise InputError(own[-1].path, settings.BY_NAME[name].key, "applies only to a log")
    run = Run(**vars(sheet.run) | values)
    return Entry([path], sample, run, sheet.run, own, None, sheet.lab, sheet.records)


def _sample_in(path: Path) -> str:
    """The console's name for a log ends in the sample's id."""
    return path.stem.split("-", 2)[-1] if path.stem[:8].isdigit() else path.stem


def _amending(sample: str, every: Sequence[Amendment]) -> tuple[list[Amendment], dict[str, Any]]:
    own = [one for one in every if sample_key(sample) in map(sample_key, one.samples)]
    values: dict[str, Any] = {}
    for one in own:
        for name, value in one.values.items():
            if values.setdefault(name, value) != value:
                cause = f"is amended twice for {sample}, to different values"
                raise InputError(one.path, settings.BY_NAME[name].key, cause)
    return own, values


def _results(evaluation: Evaluation | None, own: list[Check], run: Run) -> dict[str, Any]:
    if evaluation:
        document = result.document(evaluation, own)
    else:
        document = {"method": run.method, "verdict": limits.verdict(own), "notes": []}
        document |= {"results": {}, "pollutants": {}}
        document["checks"] = [result.check_entry(check, Method()) for check in own]
    for check, entry in zip(reversed(own), reversed(document["checks"]), strict=False):
        if isinstance(check, RecordCheck):
            name = check_name(check, _ENGLISH)
            entry |= {"name": name, "message": f"{name}: {_ENGLISH.say(*check.finding)}"}
    return document


def _as_on_console(log: Log) -> dict[str, Any]:
    """The figures that a calibration stored, or that an estimate gave."""
    declared = [settings.BY_KEY.get(key) for key in log.settings if log.found_here(key)]
    figures = {one.name: log.ledger.values.get(one.name) for one in declared if one}
    for event in log.events_of("result"):
        figures |= event
    return {k: x for k, x in figures.items() if type(x) in (int, float) and k != "t_s"}


def _of_log(log: Log) -> dict[str, Any]:
    return {
        "integrity": log.integrity,
        "line_faults": [fault._asdict() for fault in log.faults],
        "ending": log.ending,
        "witness_code": log.last_seal and witness_code(log.last_seal),
        "facts": log.facts,
        "settings": {key: setting._asdict() for key, setting in log.settings.items()},
        "events": log.events,
    }
