"""Shrunk programs must print on MicroPython what they printed before."""

import subprocess
import sys
from pathlib import Path

import pytest

from isokin import bundle
from isokin.bundle.shrink import shrink

MICROPYTHON = Path(sys.executable).with_name("micropython")

SHAPES = """
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CORNERS = 4
SCALE_FACTOR = 10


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


def _times(left_value, right_value):
    return left_value * right_value * SCALE_FACTOR


def describe(**details):
    return sorted(details)
"""

PROGRAM = """
import shapes
from shapes import Shape, describe


class Square(Shape):
    def __init__(self):
        super().__init__("inherited")
        self._own = "own"

    def both_words(self):
        return self._whisper(), self._own, self._secret


def _times(label):
    return [label] * 2


def by_spelling():
    return "found"


square = Square()
print(square.perimeter_of(extra_m=1), square.drawn_times, shapes.SCALE_FACTOR)
print(square.both_words(), _times("x"), describe(colour_name=1))
print(getattr(square, "si" + "de" + "_" + "m"), globals()["by_spelling"]())
items = []
items.append(square.drawn_times)
print(items)
raise ValueError
"""


def run(folder, sources):
    for name, text in sources.items():
        (folder / name).write_text(text)
    command = [MICROPYTHON, "program.py"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


@pytest.fixture
def shrunk():
    return shrink({"shapes.py": SHAPES, "program.py": PROGRAM}, [])


def test_a_shrunk_program_does_the_same_and_fails_on_the_same_line(tmp_path, shrunk):
    printed = run(tmp_path, shrunk)
    assert printed.splitlines()[:4] == [
        "81 1 10",
        "('inherited', 'own', 'inherited') ['x', 'x'] ['colour_name']",
        "2 found",
        "[1]",
    ]
    assert f"line {len(PROGRAM.splitlines())}," in printed
    assert printed == run(tmp_path, {"shapes.py": SHAPES, "program.py": PROGRAM})


def test_it_takes_out_what_costs_heap(shrunk):
    text = "".join(shrunk.values())
    for gone in (
        "perimeter_of",
        "drawn_times",
        "_whisper",
        "left_value",
        "TYPE_CHECKING",
        "typing",
    ):
        assert gone not in text
    assert "_CORNERS = const(4)" in text


def test_names_that_an_untouched_file_uses_keep_their_spelling():
    assert "perimeter_of" in shrink({"shapes.py": SHAPES}, ["x.perimeter_of()"])["shapes.py"]


def test_a_pio_program_keeps_its_words_though_the_project_defines_one_of_them():
    sources = {"a.py": "def wrap_target():\n    pass\n", "b.py": "import rp2\nwrap_target()\n"}
    assert shrink(sources, [])["b.py"] == sources["b.py"]


@pytest.mark.parametrize("board", bundle.BOARDS)
def test_the_firmware_keeps_its_line_numbers(board):
    paths = bundle.sources(board)
    texts = {name: paths[name].read_text("utf-8") for name in paths if name.endswith(".py")}
    for name, text in shrink(texts, []).items():
        assert text.count("\n") == texts[name].count("\n"), name
