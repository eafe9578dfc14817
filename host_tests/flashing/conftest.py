import pytest

from isokin.flashing import connection
from support.desktop_board import DesktopBoard


@pytest.fixture
def plug_in(tmp_path_factory, monkeypatch):
    """Makes a board with the given files. It answers at once, so the waits for it are cut short."""
    monkeypatch.setattr(connection, "_BACKLOG_S", 0.05)
    monkeypatch.setattr(connection, "_LISTEN_S", 0.05)
    boards = []

    def make(files, **options):
        boards.append(DesktopBoard(tmp_path_factory.mktemp("board"), files, **options))
        return boards[-1]

    yield make
    for board in boards:
        board.close()
