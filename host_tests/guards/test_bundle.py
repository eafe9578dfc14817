"""Every file that goes to a board compiles, and together they leave the flash room for logs."""

import io

import pytest

from isokin import bundle
from isokin.bundle.names import BUILT_IN
from isokin.errors import Failure

MOST_BYTES = 420_000
# The largest file is the one that never leaves the heap. Each byte of it takes about 1.5 there.
MOST_RESIDENT_BYTES = 36_000
# At its 1,271st name, MicroPython wants one more block of 7.5 KiB. Some names are made as it runs.
MOST_NAMES = 1120


def names_in(compiled):
    """The table of names that follows a .mpy file's header, less MicroPython's numbered ones."""
    stream = io.BytesIO(compiled[4:])

    def number():
        value = 0
        while (byte := stream.read(1)[0]) & 0x80:
            value = (value | byte & 0x7F) << 7
        return value | byte

    count, _ = number(), number()
    for _ in range(count):
        if not (length := number()) & 1:
            yield stream.read(length // 2 + 1)[:-1].decode()


@pytest.mark.parametrize("board", bundle.BOARDS)
def test_every_file_compiles(board):
    files = bundle.build(board, plain=True)
    for source in (bundle.ROOT / "firmware").glob("console/**/*.py"):
        name = source.relative_to(bundle.ROOT / "firmware").with_suffix(".mpy").as_posix()
        assert files[name].startswith(b"M\x06"), name
    assert {"board.mpy", "pins.mpy", "isocalc/fixed.mpy"} <= files.keys()
    assert not [name for name in files if name.startswith("isocalc/office/")]


@pytest.mark.parametrize("board", bundle.BOARDS)
def test_the_bundle_fits(board):
    files = bundle.build(board)
    assert sorted(n for n in files if n.endswith(".py")) == ["boot.py", "main.py", "mount.py"]
    assert sum(map(len, files.values())) <= MOST_BYTES
    assert max(len(files[name]) for name in files if name.endswith(".mpy")) <= MOST_RESIDENT_BYTES
    compiled = [name for name in files if name.endswith(".mpy")]
    names = {*compiled, *(name for file in compiled for name in names_in(files[file]))}
    assert "stack_test" in names
    assert len(names - set(BUILT_IN)) <= MOST_NAMES


@pytest.mark.parametrize("name", ["console/new.py", "main.py"])
def test_syntax_that_only_cpython_has_is_rejected(name, tmp_path, monkeypatch):
    path = tmp_path / "source.py"
    path.write_text("match 1:\n    case 1:\n        pass\n")
    kept = ("boot.py", "main.py", "mount.py", "console/app.py")
    sound = {other: bundle.ROOT / "firmware" / other for other in kept}
    monkeypatch.setattr(bundle, "sources", lambda board: sound | {name: path})
    with pytest.raises(Failure, match=f"mpy-cross rejects {name[:-3].replace('/', '.')}"):
        bundle.build("pico", plain=True)
