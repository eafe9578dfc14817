"""A linked program must do on MicroPython what its source does, and hold less while it does it."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from isokin import bundle
from isokin.bundle import lines
from isokin.bundle.link import FOLDER, link
from isokin.errors import Failure

MICROPYTHON = Path(sys.executable).with_name("micropython")

SOURCES = {
    "kit": "",
    "kit.on_demand": (bundle.ROOT / "firmware/console/on_demand.py").read_text(),
    "kit.shapes": """
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CORNERS = 4
SCALE_FACTOR = 2 * _CORNERS + 2
BELOW = -3
FIRST, SECOND = range(7, 9)
SIZES = [1, 2]
for _size in (3, 4):
    SIZES.append(_size)


class Shape:
    side_m = 2

    def __init__(self, label_text: "Any") -> None:
        self._secret = label_text
        self.drawn_times = 0

    def perimeter_of(self, extra_m=0):
        self.drawn_times += 1
        return _times(_CORNERS, self.side_m) + extra_m

    def _whisper(self):
        return self._secret

    def office_work(self):
        return "only the office asks"


def _times(left_value, right_value):
    return left_value * right_value * SCALE_FACTOR


def describe(**details):
    return sorted(details)


def seldom():
    return "seldom asked"


def never():
    return "nobody asks"
""",
    "kit.app": """
import gc

import micropython

from kit import shapes
from kit.on_demand import OnDemand
from kit.shapes import BELOW, Shape, describe

STEP = "second.finish"


class Square(Shape):
    def __init__(self):
        super().__init__("inherited")
        self._own = "own"

    def both_words(self):
        return self._whisper(), self._own, self._secret


def _times(label):
    return [label] * 2


def scopes(describe):
    inner = lambda BELOW: BELOW + describe
    return inner(1), [_times for _times in _times(5)], BELOW**2, shapes.SECOND


def swap(left, right):
    micropython.heap_lock()
    left, right = right, left
    micropython.heap_unlock()
    return left, right


def held_after_a_visit():
    gc.collect()
    before = gc.mem_alloc()
    with OnDemand():
        from kit import heavy

        print(heavy.weigh())
    scopes(0), describe(), swap(1, 2), _times(0), sorted([0]), Square().both_words()
    gc.collect()
    return gc.mem_alloc() - before


def step(name):
    module, _, function = name.partition(".")
    return getattr(__import__("kit.steps." + module, None, None, [function]), function)()


def run():
    square = Square()
    print(square.perimeter_of(extra_m=1), square.drawn_times, shapes.SCALE_FACTOR, shapes.SIZES)
    print(square.both_words(), _times("x"), describe(colour_name=1))
    print(getattr(square, "si" + "de" + "_" + "m"), scopes(10), swap(1, 2))
    print(step(STEP))
    print("held", held_after_a_visit() > 20000)
    raise ValueError
""",
    "kit.heavy": """
from kit.shapes import seldom

_BALLAST = bytes(40000)


def weigh():
    return len(_BALLAST), seldom()
""",
    "kit.steps": "",
    "kit.steps.second": "def finish():\n    return 'finished'\n",
}
MAIN = "from kit import app\n\napp.run()\n"


def run(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    done = subprocess.run([MICROPYTHON, "main.py"], cwd=folder, capture_output=True, text=True)
    return (done.stdout + done.stderr).splitlines()


@pytest.fixture(scope="module")
def linked():
    return link(SOURCES, {"main": MAIN}, [["kit.app"]])


@pytest.fixture(scope="module")
def printed(linked, tmp_path_factory):
    files = {f"{FOLDER}/{name}.py": text for name, text in linked.units.items()}
    return run(tmp_path_factory.mktemp("linked"), files | {"main.py": linked.scripts["main"]})


def unit_with(linked, text):
    (name,) = [name for name, source in linked.units.items() if text in source]
    return name


def test_it_prints_what_the_source_prints(printed, tmp_path):
    files = {
        name.replace(".", "/") + (".py" if text else "/__init__.py"): text
        for name, text in SOURCES.items()
    }
    assert printed[:5] == run(tmp_path, files | {"main.py": MAIN})[:5]
    assert printed[:5] == [
        "81 1 10 [1, 2, 3, 4]",
        "('inherited', 'own', 'inherited') ['x', 'x'] ['colour_name']",
        "2 (11, [5, 5], 9, 8) (2, 1)",
        "finished",
        "(40000, 'seldom asked')",
    ]


def test_what_a_with_block_imported_is_let_go_at_its_end(printed):
    assert printed[5] == "held False"


def test_a_line_of_a_traceback_leads_back_to_the_source(linked, printed):
    file, line = re.search(r'(\w+)\.py", line (\d+)', printed[-2]).groups()
    last = len(SOURCES["kit.app"].splitlines())
    assert lines.origin(lines.dump(linked.rows), file, int(line)) == ("kit.app", last)


def test_resident_modules_share_a_file_and_what_they_do_not_need_is_elsewhere(linked):
    assert unit_with(linked, "'inherited'") == unit_with(linked, "side_m = 2")
    assert unit_with(linked, "seldom asked") == unit_with(linked, "40000")
    assert unit_with(linked, "seldom asked") != unit_with(linked, "'inherited'")


def test_it_takes_out_what_costs_heap(linked):
    text = "".join(linked.units.values())
    for gone in [
        "perimeter_of",
        "_whisper",
        "left_value",
        "SCALE_FACTOR",
        "typing",
        "office",
        "nobody",
        "kit",
    ]:
        assert gone not in text


def test_a_pio_program_keeps_its_words_though_the_project_defines_one_of_them():
    source = (
        "import rp2\n"
        "class Timer:\n    def side_step(self): pass\n"
        "@rp2.asm_pio()\ndef count():\n    wait(0).side_step(1)\n    Timer().side_step()\n"
    )
    (text,) = link({"a": source}, {"main": "from a import count"}, [["a"]]).units.values()
    assert "wait(0).side_step(1)" in text


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import b\ndef run():\n    return getattr(b, 'x')", "a, line 3: `b` is a module"),
        ("def run():\n    import b\n    return [b]", "a, line 3: `b` is a module"),
        ("print(1)\ndef run(): pass", "a, line 1: a statement at the top"),
        ("from b import y\ndef run(): pass", "b has no y"),
    ],
)
def test_what_cannot_be_linked_is_refused(source, cause):
    with pytest.raises(Failure, match=cause):
        link({"a": source, "b": "x = []"}, {"main": "from a import run"}, [["a"]])
