"""What goes onto a board: the one file set that the simulator, the emulator and `flash` install."""

import ast
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import mpy_cross

import isocalc
from isokin.bundle.shrink import shrink
from isokin.errors import Failure

BOARDS = ("pico", "esp32")

_PACKAGE = Path(__file__).parents[1]
# A wheel carries firmware/ and boards/ inside the package; a checkout has them at its top.
ROOT = _PACKAGE / "onboard" if (_PACKAGE / "onboard").is_dir() else _PACKAGE.parents[1]

# MicroPython starts these two only from source.
_RUN_AS_SOURCE = ("boot.py", "main.py")
# What `isokin pull` calls at the prompt.
_PROMPT_NAMES = "Card"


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

    A `plain` one keeps the source's names, for scripts that call into it. It needs more heap.
    """
    paths = sources(board)
    files = {name: path.read_bytes() for name, path in paths.items()}
    texts = {name: paths[name].read_text("utf-8") for name in files if name.endswith(".py")}
    starters = {name: texts.pop(name) for name in _RUN_AS_SOURCE}
    if not plain:
        texts = shrink(texts, [*starters.values(), _PROMPT_NAMES])
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        everything = texts | starters
        compiled = pool.map(
            lambda name: _compile(name, everything[name], Path(scratch)), everything
        )
        for name, code in zip(everything, compiled, strict=True):
            if name in texts:
                del files[name]
                files[name.removesuffix(".py") + ".mpy"] = code
    return files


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


def _compile(name: str, text: str, scratch: Path) -> bytes:
    # Under its dotted name, which the board has to keep in any case, for tracebacks.
    module = name.removesuffix(".py").replace("/", ".")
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
        raise Failure(f"mpy-cross rejects {name}:\n{output}")
    return target.read_bytes()
