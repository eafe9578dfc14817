"""Sorts the files and folders that a command was given by what they hold."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from isokin.errors import InputError
from isokin.office import lab_table, schema
from isokin.office.logs.lines import looks_like_log
from isokin.office.logs.parts import join_parts

MAX_FILES = 20_000
_HEAD_BYTES = 16384
_TEXT = (".csv", ".tsv", ".txt")
_COMPANIONS = {"lab", "amendment", "site"}
# A sheet with no more than these describes a job to come, or a simulation.
_SETUP = {"method", "name", "date", "kind", "duct", "train", "gas", "sampling"}


@dataclass
class Inputs:
    """`named` are the files that were given one by one, and `beside` those next to what was."""

    logs: list[list[Path]] = field(default_factory=list)
    sheets: list[Path] = field(default_factory=list)
    labs: list[Path] = field(default_factory=list)
    amendments: list[Path] = field(default_factory=list)
    sites: list[Path] = field(default_factory=list)
    named: set[Path] = field(default_factory=set)
    beside: set[Path] = field(default_factory=set)


def find_logs(paths: Iterable[Path]) -> Inputs:
    """Only the logs. Raises InputError for a named file that is none."""
    inputs, files = _files(paths)
    logs = [path for path in files if _is_log(path)]
    for path in sorted(inputs.named.difference(logs)):
        raise InputError(path, None, "is not an isokin log")
    inputs.logs = join_parts(logs)
    return inputs


def find(paths: Iterable[Path]) -> Inputs:
    """Logs and sheets, with the laboratory files and amendments among them or on their card."""
    paths = list(paths)
    inputs, files = _files(paths)
    kinds = {path: _kind(path, path in inputs.named) for path in files}
    logs = [path for path, kind in kinds.items() if kind == "log"]
    seen = {path.resolve() for path in files}
    folders = {
        path if path.is_dir() else path.parent for path in paths if kinds.get(path) != "sheet"
    }
    folders |= {folder.resolve().parent for folder in folders if _is_log_folder(folder)}
    for path in (path for folder in sorted(folders) for path in _beside(folder)):
        if path.resolve() not in seen and (kind := _kind_if_readable(path)) in _COMPANIONS:
            seen.add(path.resolve())
            kinds[path] = kind
            inputs.beside.add(path)
    inputs.logs = join_parts(logs)
    inputs.sheets, inputs.labs, inputs.amendments, inputs.sites = (
        [path for path in kinds if kinds[path] == kind]
        for kind in ("sheet", "lab", "amendment", "site")
    )
    return inputs


def _files(paths: Iterable[Path]) -> tuple[Inputs, list[Path]]:
    inputs = Inputs()
    files: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError(path, None, "does not exist")
        if not path.is_dir():
            inputs.named.add(path)
            files[path.resolve()] = path
            continue
        for file in _walk(path):
            files.setdefault(file.resolve(), file)
    inputs.named &= set(files.values())
    return inputs, list(files.values())


def _walk(top: Path) -> Iterator[Path]:
    count = 0
    for folder, folders, names in os.walk(top):
        folders[:] = sorted(name for name in folders if _wanted(name))
        count += len(names) + len(folders)
        if count > MAX_FILES:
            raise InputError(top, None, f"holds more than the limit of {MAX_FILES} files")
        yield from (Path(folder, name) for name in sorted(names) if _wanted(name))


def _wanted(name: str) -> bool:
    """Not what Windows, macOS or an open workbook leaves on a card."""
    return not name.startswith((".", "~$", "$", "System Volume Information"))


def _beside(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if _wanted(path.name))[:MAX_FILES]
    except OSError:
        return []


def _is_log_folder(folder: Path) -> bool:
    return folder.resolve().name.lower() == "logs"


def _head(path: Path) -> bytes:
    if not path.is_file():
        return b""
    try:
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except OSError as error:
        raise InputError(path, None, f"cannot be read: {error.strerror}") from error


def _is_log(path: Path) -> bool:
    """A file that has a log's name counts as one, so that a ruined one is not passed over."""
    by_name = (
        path.suffix.lower() == ".csv" and path.name[:8].isdigit() and _is_log_folder(path.parent)
    )
    return path.suffix.lower() in _TEXT and (by_name or looks_like_log(_head(path)))


def _kind(path: Path, named: bool) -> str | None:
    suffix = path.suffix.lower()
    if _is_log(path) or (named and suffix != ".toml" and looks_like_log(_head(path))):
        return "log"
    if suffix == ".toml" and (named or path.is_file()):
        return _toml_kind(path, named)
    if suffix in (*_TEXT, ".xlsx") and _is_lab_table(path, named):
        return "lab"
    if named:
        raise InputError(
            path, None, "is not an isokin log (CSV), a data sheet or a laboratory file"
        )
    return None


def _kind_if_readable(path: Path) -> str | None:
    """A neighbour's fault matters only if the file seems to be meant for the report."""
    try:
        return _kind(path, named=False)
    except InputError:
        head = _head(path).replace(b"\0", b"") if os.access(path, os.R_OK) else b""
        if b"[amendment" in head or (b"[lab" in head and b"method" not in head):
            raise
        return None


def _toml_kind(path: Path, named: bool) -> str | None:
    keys = {key.lower() for key in schema.load_toml(path)}
    if "method" not in keys and (kinds := keys & _COMPANIONS):
        return min(kinds)  # its reader refuses any other table by name
    has_run = (
        "method" in keys
        and "stack" not in keys
        and any(
            key not in _SETUP and not key.startswith(("reference", "seed", "hardware"))
            for key in keys
        )
    )
    return "sheet" if named or has_run else None


def _is_lab_table(path: Path, named: bool) -> bool:
    try:
        rows = lab_table.read_rows(path)
    except InputError:
        if named or "lab" in path.stem.lower() or lab_table.starts_like_one(_head(path)):
            raise
        return False
    return bool(rows) and "verdict" not in rows[0][1]  # which is a report's own summary
