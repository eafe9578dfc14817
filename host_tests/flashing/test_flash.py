import random
import re

import pytest
from click.testing import CliRunner

from isokin import bundle
from isokin.cli import cli
from isokin.flashing.install import MANIFEST

COMPILED = b"M\x06\x00\x1f"
BUNDLE = {
    "main.py": b"import board\n",
    "boot.py": b"import outputs\n",
    "board.mpy": COMPILED + b"board",
    "console/__init__.mpy": COMPILED,
    "console/ui/font.bin": random.Random(1).randbytes(5000),
    "console/ui/empty.txt": b"",
}
USERS = {"data/calibration.json": b"{}", "data/spool/1.csv": b"1,2", "notes.txt": b"mine"}


@pytest.fixture
def flash(monkeypatch):
    def run(board, files=BUNDLE, name="pico"):
        monkeypatch.setattr(bundle, "build", lambda _: files)
        return CliRunner().invoke(cli, ["flash", "--board", name, "--port", board.port])

    return run


def installed(board):
    return {name: content for name, content in board.files().items() if name != MANIFEST}


def test_installs_beside_the_users_files_and_restarts(plug_in, flash):
    board = plug_in(USERS)
    result = flash(board)
    assert result.exit_code == 0, result.output
    assert "6 files verified, 6 of them copied" in result.output
    assert installed(board) == BUNDLE | USERS
    assert board.restarts()


def test_copies_only_what_differs(plug_in, flash):
    board = plug_in({})
    flash(board)
    assert "0 of them copied" in flash(board).output
    newer = BUNDLE | {"board.mpy": COMPILED + b"BOARD"}
    assert "2 of them copied" in flash(board, newer).output  # and main.py, which was taken away
    assert installed(board) == newer


def test_removes_an_earlier_bundle_and_sources_that_would_shadow_this_one(plug_in, flash):
    board = plug_in(USERS | {"board.py": b"", "console/app.py": b"", "console/old/a.mpy": b""})
    flash(board, BUNDLE | {"gone.mpy": COMPILED, "package/gone.mpy": COMPILED})
    result = flash(board)
    assert "removed gone.mpy" in result.output
    assert installed(board) == BUNDLE | USERS


def test_a_manifest_cannot_make_it_remove_the_users_data(plug_in, flash):
    board = plug_in(USERS | {MANIFEST: b"isokin files 1\ndata/calibration.json\n"})
    flash(board)
    assert installed(board) == BUNDLE | USERS


def test_main_is_absent_until_everything_else_is_whole(plug_in, flash):
    old = {name: content + b"old" for name, content in BUNDLE.items()}
    board = plug_in(old | USERS)
    states = []
    board.to_board = lambda data: states.append(installed(board)) or data
    assert flash(board).exit_code == 0
    assert any("main.py" not in state for state in states)
    for state in states:
        assert state.items() >= USERS.items()
        assert all(state[name] in (old[name], BUNDLE[name]) for name in BUNDLE if name in state)
        if "main.py" in state:
            assert state.items() >= old.items() or state.items() >= BUNDLE.items()


def corrupting(times):
    """Changes one letter of board.mpy's text on its way to the board."""
    left = iter(range(times))

    def tamper(data):
        if b"TQYAH2JvYXJk" in data and next(left, None) is not None:
            return data.replace(b"TQYAH2JvYXJk", b"TQYAH2JvYXJl")
        return data

    return tamper


def test_a_damaged_copy_is_made_again(plug_in, flash):
    board = plug_in({})
    board.to_board = corrupting(2)
    assert flash(board).exit_code == 0
    assert installed(board) == BUNDLE


def test_gives_up_on_a_file_that_never_arrives_whole_and_recovers_later(plug_in, flash):
    board = plug_in({"main.py": b"old"})
    board.to_board = corrupting(3)
    result = flash(board)
    assert result.exit_code == 1
    assert re.search("board.mpy read back wrong.*run again", result.output)
    assert "main.py" not in board.files()
    assert flash(board).exit_code == 0
    assert installed(board) == BUNDLE


@pytest.mark.parametrize(
    ("identity", "name", "message"),
    [
        (("rp2", (1, 24, 1), "with RP2040", 6, ""), "pico", "v1.24.1, not v1.28.*RPI_PICO"),
        (("esp32", (1, 29, 0), "with ESP32", 6, ""), "esp32", "ESP32_GENERIC.*esptool"),
        (("rp2", (1, 28, 0), "with RP2040", 7, "RPI_PICO"), "pico", "mpy version 7.*version 6"),
        (("rp2", (1, 28, 0), "with RP2040", 6, "RPI_PICO_W"), "pico", "RPI_PICO_W build"),
        (("rp2", (1, 28, 0), "with RP2040", 6, "RPI_PICO"), "esp32", "needs an ESP32.*RP2040"),
        (("esp32", (1, 28, 0), "with ESP32S3", 6, ""), "esp32", "needs an ESP32.*ESP32S3"),
    ],
)
def test_refuses_the_wrong_micropython_and_changes_nothing(plug_in, flash, identity, name, message):
    board = plug_in({"main.py": b"old"}, identity=identity)
    result = flash(board, name=name)
    assert result.exit_code == 1
    assert re.search(message, result.output)
    assert board.files() == {"main.py": b"old"}
    assert board.restarts()


def test_refuses_before_changing_anything_if_the_flash_is_too_full(plug_in, flash):
    files = {"main.py": b"old", "data/spool": bytes(40_000)}
    board = plug_in(files, blocks=20)
    result = flash(board)
    assert result.exit_code == 1
    assert "short of room" in result.output
    assert board.files() == files
