"""What goes onto a board: the one file set that the simulator, the emulator and `flash` install."""

import ast
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import mpy_cross

import isocalc
from isokin.bundle import lines
from isokin.bundle.link import FOLDER, link
from isokin.errors import Failure
from isokin.sources import ROOT

BOARDS = ("pico", "esp32")

LINES = f"{FOLDER}/lines.txt"

# MicroPython starts the first two, and only from source. `isokin pull` runs the third.
_SCRIPTS = ("boot", "main", "mount")
# Never unloaded. The first has a file to itself, as it must work when all else has failed.
_RESIDENT = (("outputs",), ("console.app", "board"))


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


def build(board: str, plain: bool = False) -> dict[str, bytes]:
    """The compiled bundle: the content of each file by its path on the board.

    A `plain` one keeps the source's modules and names, for scripts that call into it. It needs
    more heap than an RP2040 can spare.
    """
    files = {name: path.read_bytes() for name, path in sources(board).items()}
    texts = {name[:-3]: files.pop(name).decode() for name in list(files) if name.endswith(".py")}
    scripts = {name: texts.pop(name) for name in _SCRIPTS}
    # Each text's file on the board, and its name in tracebacks.
    modules = {path: (path.replace("/", "."), text) for path, text in texts.items()}
    if not plain:
        by_module = {name.removesuffix(".__init__"): text for name, text in modules.values()}
        linked = link(by_module, scripts, _RESIDENT)
        scripts, files[LINES] = linked.scripts, lines.dump(linked.rows)
        modules = {f"{FOLDER}/{name}": (name, text) for name, text in linked.units.items()}
    modules |= {name: (name, text) for name, text in scripts.items()}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        compiled = pool.map(
            lambda pair: _compile(pair[0], pair[1], Path(scratch)), modules.values()
        )
        for path, code in zip(modules, compiled, strict=True):
            if path in scripts:
                files[path + ".py"] = scripts[path].encode()
            else:
                files[path + ".mpy"] = code
    return files


def source_place(board: str, file: str, line: int) -> tuple[str, int]:
    """The module and line of the source that a line of the bundle came from."""
    return lines.origin(_line_table(board), file, line)


@cache
def _line_table(board: str) -> bytes:
    return build(board)[LINES]


@cache
def source_function(module: str, line: int) -> str | None:
    """The name, as the source has it, of the function at a line of a traceback."""
    around = [(span, name) for span, name in _functions(module) if line in span]
    return min(around, key=lambda found: len(found[0]))[1] if around else None


@cache
def _functions(module: str) -> list[tuple[range, str]]:
    path = sources(BOARDS[0]).get(module.replace(".", "/") + ".py")
    nodes = ast.walk(ast.parse(path.read_text("utf-8"))) if path and "." in module else ()
    return [
        (range(node.lineno, (node.end_lineno or 0) + 1), node.name)
        for node in nodes
        if isinstance(node, ast.FunctionDef)
    ]


def _compile(module: str, text: str, scratch: Path) -> bytes:
    source, target = scratch / f"{module}.py", scratch / f"{module}.mpy"
    source.write_text(text, encoding="utf-8")
    compiler = mpy_cross.run(
        "-s",
        module,
        "-o",
        str(target),
        str(source),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    output, _ = compiler.communicate()
    if compiler.returncode:
        raise Failure(f"mpy-cross rejects {module}:\n{output}")
    return target.read_bytes()
