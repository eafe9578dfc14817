"""Reads all that a report was given, and matches laboratory results and amendments to the runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isocalc.office.samples import Lab
from isokin.errors import InputError
from isokin.office import inputs, lab_table
from isokin.office.amendments import Amendment, read_amendments
from isokin.office.lab import read_lab_file
from isokin.office.language import Language, Phrase
from isokin.office.report import series
from isokin.office.report.entry import Entry, from_log, from_sheet, sample_key
from isokin.office.report.series import EmissionLimit, Series
from isokin.office.site import Site, read_sites
from isokin.progress import Report as Progress

MAX_DETAILED_RUNS = 30
_SHARE_FOR_READING = 0.9


@dataclass
class Report:
    """`missing` samples have no laboratory result; `unmatched` results have no run."""

    tests: list[Series]
    detailed: bool
    missing: list[str]
    unmatched: list[str]
    unread: list[str]
    notices: list[Phrase]
    sites: list[Site]

    @property
    def entries(self) -> list[Entry]:
        return [entry for test in self.tests for entry in test.entries]

    def document(self) -> dict[str, Any]:
        return {
            "format": 1,
            "runs": [
                entry.document | {"test": number, "averaged": entry in test.counted}
                for number, test in enumerate(self.tests, 1)
                for entry in test.entries
            ],
            "tests": [test.document for test in self.tests],
            "missing_samples": self.missing,
            "unmatched_samples": self.unmatched,
            "unread_files": self.unread,
            "notices": [Language().say(notice) for notice in self.notices],
        }


def gather(
    paths: Sequence[Path],
    labs: Sequence[Path] = (),
    amendment_files: Sequence[Path] = (),
    emission_limits: Sequence[EmissionLimit] = (),
    full: bool = False,
    progress: Progress = lambda done, step: None,
) -> Report:
    """`labs` replace those found in folders. `full` keeps the detail of any number of runs."""
    found = inputs.find(paths)
    if not found.logs and not found.sheets:
        raise InputError(", ".join(map(str, paths)), None, "holds no log and no data sheet")
    lab_paths = [*labs, *(path for path in found.labs if not labs or path in found.named)]
    # A neighbouring file counts only by naming its sample.
    strangers = found.beside.difference(labs)
    results = [
        (path, lab)
        for path in _once(lab_paths)
        for lab in _read_labs(path)
        if lab.sample or path not in strangers
    ]
    files = _once([*amendment_files, *found.amendments])
    amendments = [one for path in files for one in read_amendments(path)]
    sites = [one for path in found.sites for one in read_sites(path)]
    detailed = full or len(found.logs) + len(found.sheets) <= MAX_DETAILED_RUNS
    entries, unread = read_runs(found, amendments, detailed, progress)
    copies = _mark_duplicates(entries)
    unmatched = _match(entries, results)
    tests = series.group(entries, emission_limits)

    missing = [e.sample for e in entries if e.has_sample and not e.lab and not e.duplicate]
    samples = {sample_key(entry.sample) for entry in entries}
    limited = {one["pollutant"].lower() for test in tests for one in test.document["limits"]}
    lists = {
        "missing": missing,
        "unmatched": unmatched,
        "unamended": [s for one in amendments for s in one.samples if sample_key(s) not in samples],
        "duplicate": copies,
        "unused_limit": [one.pollutant for one in emission_limits if one.pollutant not in limited],
    }
    notices = [Phrase("notice." + key, ", ".join(names)) for key, names in lists.items() if names]
    notices += [Phrase("notice.unread", message) for message in unread]
    notices += [] if detailed else [Phrase("notice.summary_only", MAX_DETAILED_RUNS)]
    return Report(tests, detailed, missing, unmatched, unread, notices, sites)


def _once(paths: Sequence[Path]) -> list[Path]:
    return list({path.resolve(): path for path in paths}.values())


def _read_labs(path: Path) -> list[Lab]:
    return read_lab_file(path) if path.suffix.lower() == ".toml" else lab_table.read_lab_rows(path)


def read_runs(
    found: inputs.Inputs, amendments: list[Amendment], traced: bool, progress: Progress
) -> tuple[list[Entry], list[str]]:
    """One ruined log on a card is named, and does not hold up the others."""
    entries = [from_sheet(path, amendments) for path in found.sheets]
    refusals = []
    for done, paths in enumerate(found.logs):
        progress(_SHARE_FOR_READING * done / len(found.logs), f"{done + 1}/{len(found.logs)}")
        try:
            entries.append(from_log(paths, amendments, traced))
        except InputError as error:
            if paths[0] in found.named or error.source not in paths:
                raise
            refusals.append(error)
    if refusals and not entries:
        raise refusals[0]
    return entries, [str(error) for error in refusals]


def _mark_duplicates(entries: list[Entry]) -> list[str]:
    """Two copies of a log are both shown, but only the better one is averaged."""
    seen = set()
    for entry in sorted(
        entries, key=lambda e: (e.log.integrity != "intact", len(e.log.faults)) if e.log else (0, 0)
    ):
        if entry.log:
            identity = (entry.sample, entry.log.facts.get("console"), entry.started)
            entry.duplicate = identity in seen
            seen.add(identity)
    return [str(entry.paths[0]) for entry in entries if entry.duplicate]


def _match(entries: list[Entry], results: list[tuple[Path, Lab]]) -> list[str]:
    """Gives each run its results, and returns the ids that no run has."""
    sampled = [entry for entry in entries if entry.has_sample]
    by_sample: dict[str, list[Entry]] = {}
    for entry in sampled:
        by_sample.setdefault(sample_key(entry.sample), []).append(entry)
    unmatched = []
    for path, lab in results:
        owners = by_sample.get(sample_key(lab.sample), []) if lab.sample else sampled
        distinct = [str(entry.paths[0]) for entry in owners if not entry.duplicate]
        if len(distinct) > 1:
            cause = (
                f"{lab.sample} fits several runs"
                if lab.sample
                else "is needed to tell the runs apart"
            )
            raise InputError(path, "sample", f"{cause}: {', '.join(distinct[:3])}")
        if not owners:
            unmatched.append(lab.sample or path.name)
        for entry in owners:
            entry.lab = _merged(entry, lab, path)
            entry.lab_paths.append(path)
    return list(dict.fromkeys(unmatched))


def _merged(entry: Entry, lab: Lab, path: Path) -> Lab:
    """A sample's analytes may come in several files, but each only once."""
    if not entry.lab:
        return lab
    if twice := sorted(_analytes(entry.lab) & _analytes(lab)):
        earlier = ", ".join(map(str, entry.lab_paths or entry.paths))
        cause = f"has {twice[0]} a second time, after {earlier}; choose one file with --lab"
        raise InputError(path, f"sample {entry.sample}", cause)
    merged = Lab(**vars(entry.lab) | vars(lab))
    merged.other = [*entry.lab.other, *lab.other]
    merged.simulated = entry.lab.simulated or lab.simulated
    merged.date = max(filter(None, (entry.lab.date, lab.date)), default=None)
    return merged


def _analytes(lab: Lab) -> set[str]:
    named = {name for name in lab_table.ANALYTES if getattr(lab, name)}
    return named | {other.name for other in lab.other}
