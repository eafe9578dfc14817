"""Brings a board's files into line with the bundle, so that it never starts half installed."""

import hashlib
from dataclasses import dataclass
from pathlib import PurePosixPath

from isokin.errors import Failure
from isokin.flashing.connection import Connection
from isokin.flashing.targets import RELEASE, TARGETS, VERSION
from isokin.progress import Report

# The names of the installed files, so that the next release can tell them from the user's.
MANIFEST = "isokin-files.txt"
_MANIFEST_HEADER = "isokin files 1"
_PARTIAL = "isokin-partial.tmp"
_START = "main.py"
# The console's own records, and its card.
_NEVER_TOUCHED = ("data", "sd")
_COPY_TRIES = 3

_IDENTIFY = """(
    sys.platform,
    tuple(sys.implementation.version[:3]),
    getattr(sys.implementation, "_machine", sys.platform),
    getattr(sys.implementation, "_mpy", 0) & 255,
    getattr(sys.implementation, "_build", "unknown"),
)"""


@dataclass(frozen=True)
class Changes:
    copied: list[str]
    removed: list[str]


def install(console: Connection, board: str, bundle: dict[str, bytes], report: Report) -> Changes:
    check_micropython(console, board, bundle)
    console.prepare()
    report(0, "comparing")
    sizes, folders = _survey(console)
    listed = _read_manifest(console) if MANIFEST in sizes else set()
    stale = stale_files(set(sizes), listed, set(bundle))
    changed = [
        name
        for name, content in bundle.items()
        if sizes.get(name) != len(content) or not _holds(console, name, content)
    ]
    if not changed and not stale and listed == set(bundle):
        return Changes([], [])

    # Without main.py the board stays at its prompt with the outputs off, so it goes and comes last.
    copied = sorted({*changed, _START}, key=lambda name: (name == _START, name))
    _check_room(console, {name: len(bundle[name]) for name in copied}, sizes, stale)
    try:
        if _START in sizes:
            console.run(f"os.remove('/{_START}')")
        for name in stale:
            console.run(f"os.remove({'/' + name!r})")
        _copy(console, MANIFEST, "\n".join([_MANIFEST_HEADER, *sorted(bundle), ""]).encode())
        _arrange_folders(console, folders, stale, (set(sizes) - set(stale)) | set(bundle))
        total, done = sum(len(bundle[name]) for name in copied) or 1, 0
        for name in copied:
            report(done / total, name)
            _copy(console, name, bundle[name])
            done += len(bundle[name])
    except Failure as failure:
        raise Failure(
            f"{failure}. The firmware is incomplete and will not start until `isokin flash` has "
            "been run again. Calibration and logs are untouched."
        ) from None
    return Changes(copied, stale)


def check_micropython(console: Connection, board: str, bundle: dict[str, bytes]) -> None:
    target = TARGETS[board]
    console.run("import sys")
    platform, version, machine, mpy_version, build = console.value(_IDENTIFY)
    # A sister chip runs the same port with other pins, which here would drive a pump or a heater.
    if platform != target.platform or not machine.endswith(f" {target.chip}"):
        raise Failure(f"--board {board} needs an {target.chip}, but this board is: {machine}")
    if version[:2] != RELEASE:
        found = ".".join(map(str, version))
        raise Failure(f"the board runs MicroPython v{found}, not v{VERSION}. {target.advice}")
    # Other builds keep heap for a radio, or pins for external RAM.
    if build != target.image:
        raise Failure(f"the board runs MicroPython's {build} build. {target.advice}")
    # The second byte of a compiled file is its format's version.
    for needed in {content[1] for name, content in bundle.items() if name.endswith(".mpy")}:
        if needed != mpy_version:
            raise Failure(
                f"the board's MicroPython loads .mpy version {mpy_version}, and the firmware is "
                f"compiled to version {needed}. {target.advice}"
            )


def stale_files(present: set[str], listed: set[str], wanted: set[str]) -> list[str]:
    """What an earlier firmware left behind, and any source that would be imported before ours."""
    packages = tuple({name.split("/")[0] + "/" for name in wanted if "/" in name})
    shadows = {name.removesuffix(".mpy") + ".py" for name in wanted if name.endswith(".mpy")}
    return sorted(
        name
        for name in present - wanted
        if name in listed or name in shadows or name.startswith(packages)
    )


def _survey(console: Connection) -> tuple[dict[str, int], set[str]]:
    """The size of each file, and the folders."""
    sizes: dict[str, int] = {}
    folders: set[str] = set()
    unread = [""]
    while unread:
        prefix = unread.pop()
        for name, is_folder, size in console.entries("/" + prefix.rstrip("/")):
            if not is_folder:
                sizes[prefix + name] = size
            elif prefix + name not in _NEVER_TOUCHED:
                folders.add(prefix + name)
                unread.append(f"{prefix}{name}/")
    return sizes, folders


def _read_manifest(console: Connection) -> set[str]:
    lines = b"".join(console.read("/" + MANIFEST)).decode(errors="replace").splitlines()
    return set(lines[1:]) if lines[:1] == [_MANIFEST_HEADER] else set()


def _check_room(
    console: Connection, new: dict[str, int], sizes: dict[str, int], stale: list[str]
) -> None:
    block, _, _, free = console.value("os.statvfs('/')[:4]")

    def blocks(size: int) -> int:
        return -(-size // block)

    # A file exists twice while it is replaced. Each folder takes two blocks, and the manifest one.
    needed = sum(map(blocks, new.values())) + blocks(max(new.values())) + 1
    needed += 2 * len(_folders_of(set(new)) - _folders_of(set(sizes)))
    free += sum(blocks(sizes.get(name, 0)) for name in [*new, *stale])
    if needed > free:
        raise Failure(
            f"the board's flash is {(needed - free) * block // 1024} KiB short of room for the "
            "firmware. Nothing was changed."
        )


def _folders_of(names: set[str]) -> set[str]:
    return {str(folder) for name in names for folder in PurePosixPath(name).parents[:-1]}


def _arrange_folders(
    console: Connection, folders: set[str], removed: list[str], remaining: set[str]
) -> None:
    # An empty folder would be imported in place of a module of the same name.
    emptied = _folders_of(set(removed)) - _folders_of(remaining)
    for folder in sorted(emptied, reverse=True):
        if not console.entries("/" + folder):
            console.run(f"os.rmdir({'/' + folder!r})")
    for folder in sorted(_folders_of(remaining) - folders):
        console.run(f"os.mkdir({'/' + folder!r})")


def _holds(console: Connection, name: str, content: bytes) -> bool:
    return console.sha256("/" + name) == hashlib.sha256(content).digest()


def _copy(console: Connection, name: str, content: bytes) -> None:
    """The file gets its name only once it has been read back whole."""
    for _ in range(_COPY_TRIES):
        console.write("/" + _PARTIAL, content)
        if _holds(console, _PARTIAL, content):
            console.run(f"os.rename('/{_PARTIAL}', {'/' + name!r})")
            return
    raise Failure(f"{name} read back wrong from the board {_COPY_TRIES} times")
