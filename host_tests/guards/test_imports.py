"""The rules of the layout: which part may import which, and what source may not say."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PARTS = ("lib", "firmware", "boards", "tools")

PORT_MODULES = {"machine", "rp2", "esp32"}
BOARD_MODULES = {path.stem for path in (ROOT / "boards").rglob("*.py")}
# What both ports build in, of the standard library.
MICROPYTHON = {
    *("array", "binascii", "collections", "errno", "framebuf", "gc", "hashlib", "io", "json"),
    *("math", "micropython", "os", "random", "re", "select", "struct", "sys", "time", "vfs"),
    "__main__",
}
INPUT_OUTPUT = {"os", "io", "time", "pathlib", "socket", "subprocess", "vfs", "framebuf"}
# A layer may import its own level and those below. Modules beside the layers serve them all.
LEVELS = {"drivers": 1, "control": 2, "storage": 2, "procedures": 3, "ui": 4, "app": 5, "settle": 5}
# These join a board to the firmware.
ENTRIES = ("firmware/boot.py", "firmware/main.py", "firmware/mount.py")
METHOD_NAME = re.compile(r"(niea|gbt|epa)([-_]\w*)?")


def imports(node, package, for_types=False):
    """(line, dotted name, whether only the type checker follows it) of each import."""
    if isinstance(node, ast.Import):
        yield from ((node.lineno, alias.name, for_types) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        base = package[: len(package) + 1 - node.level] if node.level else []
        base = base + ([node.module] if node.module else [])
        yield from ((node.lineno, ".".join([*base, a.name]), for_types) for a in node.names)
    elif isinstance(node, ast.Call) and ast.unparse(node.func) == "__import__":
        for text in texts(node.args[0])[:1]:
            yield node.lineno, text.rstrip("."), for_types
    guarded = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in ast.iter_child_nodes(node):
        yield from imports(child, package, for_types or (guarded and child in node.body))


def texts(node):
    constants = (x.value for x in ast.walk(node) if isinstance(x, ast.Constant))
    return [value for value in constants if isinstance(value, str)]


def import_fault(path, name, for_types):
    part, top = path.split("/")[0], name.split(".")[0]
    on_board = part != "tools" and not path.startswith("lib/isocalc/office/")
    if top in PORT_MODULES and part != "boards":
        return "only boards may import a port's module"
    if top in BOARD_MODULES and part != "boards" and path not in ENTRIES:
        return "imports a board"
    if top == "console" and part in ("lib", "tools"):
        return "imports the firmware"
    if top == "isokin" and part != "tools":
        return "imports the tools"
    if part == "lib" and top in INPUT_OUTPUT:
        return "lib does no input or output"
    if on_board and not for_types:
        if name.startswith("isocalc.office"):
            return "isocalc.office does not go to a board"
        if top not in {"console", "isocalc"} | MICROPYTHON | PORT_MODULES | BOARD_MODULES:
            return "a board has no such module"
    if path.startswith("firmware/console/"):
        level = LEVELS.get(path.split("/")[2].removesuffix(".py"), 0)
        if top == "console" and LEVELS.get([*name.split("."), ""][1], 0) > level:
            return "imports a higher layer"
        if top == "framebuf" and level in (LEVELS["control"], LEVELS["procedures"]):
            return "only screens and drivers know of pixels"
    return None


def node_fault(path, node):
    if isinstance(node, ast.Assert):
        return "an optimised build drops assert"
    tested = []
    if isinstance(node, ast.Compare):
        tested = [node.left, *node.comparators]
    elif isinstance(node, ast.MatchValue):
        tested = [node.value]
    elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "startswith":
        tested = node.args
    literals = [x for x in tested if isinstance(x, ast.Constant | ast.Tuple | ast.List | ast.Set)]
    words = [text for literal in literals for text in texts(literal)]
    if not path.startswith("lib/isocalc/methods/") and any(map(METHOD_NAME.fullmatch, words)):
        return "a method's rule belongs in its profile"
    if path.startswith("firmware/"):
        asks = isinstance(node, ast.Attribute) and ast.unparse(node) in ("sys.platform", "os.uname")
        if asks or {"pico", "rp2", "esp32"} & set(words):
            return "the firmware asks which board it is on"
    return None


def faults(path, source):
    tree = ast.parse(source)
    found = [
        (line, import_fault(path, name, for_types))
        for line, name, for_types in imports(tree, path.split("/")[1:-1])
    ]
    found += [(getattr(node, "lineno", 0), node_fault(path, node)) for node in ast.walk(tree)]
    return [f"{path}:{line}: {fault}" for line, fault in found if fault]


@pytest.mark.parametrize("part", PARTS)
def test_the_source_keeps_the_rules(part):
    paths = [path for path in (ROOT / part).rglob("*.py") if "node_modules" not in path.parts]
    assert paths
    found = [
        fault
        for path in paths
        for fault in faults(path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8"))
    ]
    assert found == []


def test_every_package_of_the_firmware_has_a_level():
    packages = {path.parent.name for path in (ROOT / "firmware/console").glob("*/__init__.py")}
    assert packages == LEVELS.keys() - {"app", "settle"}


@pytest.mark.parametrize(
    ("path", "source", "fault"),
    [
        ("lib/isocalc/a.py", "from console import app", "imports the firmware"),
        ("lib/isocalc/office/a.py", "import isokin.errors", "imports the tools"),
        ("lib/isocalc/a.py", "def f():\n import os", "no input or output"),
        ("lib/isocalc/a.py", "from .office import acid", "does not go to a board"),
        ("lib/isocalc/a.py", "from typing import Any", "no such module"),
        ("lib/isocalc/a.py", "if TYPE_CHECKING: pass\nelse: import enum", "no such module"),
        ("firmware/console/drivers/a.py", "from machine import Pin", "only boards"),
        ("firmware/main.py", "import rp2", "only boards"),
        ("tools/isokin/a.py", "import esp32", "only boards"),
        ("firmware/console/app.py", "from pins import GPIO", "imports a board"),
        ("tools/isokin/a.py", "from console.ui import font", "imports the firmware"),
        ("boards/pico/a.py", "from isokin import bundle", "imports the tools"),
        ("firmware/console/drivers/a.py", "from console.control import tick", "higher layer"),
        ("firmware/console/control/a.py", "from console import procedures", "higher layer"),
        ("firmware/console/storage/a.py", "from ..procedures.job import Job", "higher layer"),
        ("firmware/console/procedures/a.py", "__import__('console.ui.' + x)", "higher layer"),
        ("firmware/console/ui/a.py", "if TYPE_CHECKING: import console.app", "higher layer"),
        ("firmware/console/procedures/a.py", "import framebuf", "pixels"),
        ("firmware/console/app.py", "x = board.name == 'pico'", "which board"),
        ("firmware/console/app.py", "x = sys.platform", "which board"),
        ("firmware/console/ui/a.py", "if method == 'niea-a450': pass", "in its profile"),
        ("lib/isocalc/a.py", "x = m.name in ('epa-5', 'gbt-16157')", "in its profile"),
        ("tools/isokin/a.py", "x = name.startswith('niea')", "in its profile"),
        ("tools/isokin/a.py", "match m:\n case 'epa-5': pass", "in its profile"),
        ("tools/isokin/a.py", "assert x", "drops assert"),
    ],
)
def test_a_broken_rule_is_found(path, source, fault):
    (found,) = faults(path, source)
    assert fault in found
