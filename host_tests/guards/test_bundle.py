"""Every file that goes to a board compiles, and together they leave the flash room for logs."""

import pytest

from isokin import bundle
from isokin.errors import Failure

MOST_BYTES = 420_000


@pytest.mark.parametrize("board", bundle.BOARDS)
def test_every_file_compiles_and_the_bundle_fits(board):
    files = bundle.build(board)
    for source in (bundle.ROOT / "firmware").glob("console/**/*.py"):
        name = source.relative_to(bundle.ROOT / "firmware").with_suffix(".mpy").as_posix()
        assert files[name].startswith(b"M\x06"), name
    assert {"board.mpy", "pins.mpy", "isocalc/fixed.mpy"} <= files.keys()
    assert sorted(name for name in files if name.endswith(".py")) == ["boot.py", "main.py"]
    assert not [name for name in files if name.startswith("isocalc/office/")]
    assert sum(map(len, files.values())) <= MOST_BYTES


@pytest.mark.parametrize("name", ["console/new.py", "main.py"])
def test_syntax_that_only_cpython_has_is_rejected(name, tmp_path, monkeypatch):
    path = tmp_path / "source.py"
    path.write_text("match 1:\n    case 1:\n        pass\n")
    kept = ("boot.py", "main.py", "console/app.py")
    sound = {other: bundle.ROOT / "firmware" / other for other in kept}
    monkeypatch.setattr(bundle, "sources", lambda board: sound | {name: path})
    with pytest.raises(Failure, match=f"mpy-cross rejects {name}"):
        bundle.build("pico")
