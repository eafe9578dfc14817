import pytest
from click.testing import CliRunner

from isokin import bundle
from isokin.cli import cli

FIRMWARE = {"mount.py": (bundle.ROOT / "firmware/mount.py").read_bytes()}
LONG = b"".join(b"%d,12.5,41.0\n" % second for second in range(1500))
CARD = {"logs/R1.csv": LONG, "logs/R2.CSV": b"", "logs/a.tmp": b"x", "jobs/j.csv": b"job"}


def pull(board, out):
    return CliRunner().invoke(cli, ["pull", "--port", board.port, "--out", str(out)])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_fetches_the_logs_alone_and_restarts(plug_in, tmp_path):
    board = plug_in(FIRMWARE, card=CARD)
    result = pull(board, tmp_path / "new")
    assert result.exit_code == 0, result.output
    assert contents(tmp_path / "new") == {"R1.csv": LONG, "R2.CSV": b""}
    assert board.restarts()


def test_keeps_a_different_file_of_the_same_name_and_size(plug_in, tmp_path):
    other = LONG[:-2] + b"1\n"
    (tmp_path / "R1.csv").write_bytes(other)
    result = pull(plug_in(FIRMWARE, card=CARD), tmp_path)
    assert "R1-2.csv (R1.csv here is a different file)" in result.output
    assert "Fetched: 0. Already here: 2." in pull(plug_in(FIRMWARE, card=CARD), tmp_path).output
    assert contents(tmp_path) == {"R1.csv": other, "R1-2.csv": LONG, "R2.CSV": b""}


def test_a_log_damaged_on_the_way_is_not_saved(plug_in, tmp_path):
    board = plug_in(FIRMWARE, card=CARD)
    board.to_host = lambda data: data.replace(b"M", b"N")
    result = pull(board, tmp_path)
    assert result.exit_code == 1
    assert "R1.csv was damaged" in result.output
    assert contents(tmp_path) == {}


def test_a_card_without_logs_is_no_error(plug_in, tmp_path):
    result = pull(plug_in(FIRMWARE, card={}), tmp_path)
    assert (result.exit_code, result.output) == (
        0,
        "Logs on the card: 0. Fetched: 0. Already here: 0.\n",
    )


def test_a_name_from_the_card_stays_in_the_folder(plug_in, tmp_path):
    pull(plug_in(FIRMWARE, card={"logs/..\\c:up.csv": b"1"}), tmp_path)
    assert contents(tmp_path) == {".._c_up.csv": b"1"}


@pytest.mark.parametrize(
    ("options", "message"),
    [({}, "card cannot be read"), ({"card": CARD, "has_firmware": False}, "Run `isokin flash`")],
)
def test_says_what_is_missing(plug_in, tmp_path, options, message):
    board = plug_in(FIRMWARE, **options)
    result = pull(board, tmp_path)
    assert result.exit_code == 1
    assert message in result.output
    assert board.restarts()
