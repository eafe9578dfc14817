"""What goes onto a board: the one file set that the simulator, the emulator and `flash` install."""

import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mpy_cross

import isocalc
from isokin.errors import Failure

BOARDS = ("pico", "esp32")

_PACKAGE = Path(__file__).parent
# A wheel carries firmware/ and boards/ inside the package; a checkout has them at its top.
ROOT = _PACKAGE / "onboard" if (_PACKAGE / "onboard").is_dir() else _PACKAGE.parents[1]

# MicroPython starts these two only from source.
_RUN_AS_SOURCE = ("boot.py", "main.py")


def sources(board: str) -> dict[str, Path]:
    """Each source and data file for `board`, by its path on the board."""
    library = Path(isocalc.__file__).parent
    found = {path.name: path for path in sorted((ROOT / "boards").glob("*.py"))}
    for folder, base in (
        (ROOT / "firmware", ROOT / "firmware"),
        (ROOT / "boards" / board, ROOT / "boards" / board),
        (library, library.parent),
    ):
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(base).as_posix()
            if path.suffix in (".py", ".bin", ".txt") and not name.startswith("isocalc/office/"):
                found[name] = path
    return found


def build(board: str) -> dict[str, bytes]:
    """The compiled bundle: the content of each file by its path on the board."""
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        return dict(pool.map(lambda item: _compile(*item, Path(scratch)), sources(board).items()))


def _compile(name: str, path: Path, scratch: Path) -> tuple[str, bytes]:
    if path.suffix != ".py":
        return name, path.read_bytes()
    target = scratch / name.replace("/", ".")
    compiler = mpy_cross.run(
        "-s", name, "-o", str(target), str(path), stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    output, _ = compiler.communicate()
    if compiler.returncode:
        raise Failure(f"mpy-cross rejects {name}:\n{output.decode(errors='replace')}")
    if name in _RUN_AS_SOURCE:
        return name, path.read_bytes()
    return name.removesuffix(".py") + ".mpy", target.read_bytes()
