import threading
from types import SimpleNamespace

import pytest
from serial.tools import list_ports

from isokin.errors import Failure, InputError
from isokin.flashing import connection
from isokin.flashing.connection import connect
from isokin.flashing.ports import find_port

ANNOUNCEMENT = b"isokin: run in progress\r\n"


def test_a_run_is_refused_without_a_byte_being_sent(plug_in, monkeypatch):
    monkeypatch.setattr(connection, "_LISTEN_S", 30)
    board = plug_in({})
    done = threading.Event()

    def announce():
        while not done.wait(0.05):
            board.say(ANNOUNCEMENT)

    announcer = threading.Thread(target=announce)
    announcer.start()
    try:
        with pytest.raises(Failure, match="is in a run"), connect(board.port):
            pass
    finally:
        done.set()
        announcer.join()
    assert board.received == b""


def test_a_run_that_announces_itself_late_is_refused(plug_in):
    board = plug_in({})
    board.to_host = lambda data: ANNOUNCEMENT if board.received else b""
    with pytest.raises(Failure, match="is in a run"), connect(board.port):
        pass
    assert b"reset" not in board.received


def test_reaches_a_board_left_at_the_raw_prompt_in_mid_command(plug_in):
    board = plug_in({})
    board.to_board = lambda data: (b"" if len(board.received) > len(data) else b"\x01x = (") + data
    with connect(board.port) as console:
        assert console.value("6 * 7") == 42


def test_a_silent_port_is_given_up(plug_in, monkeypatch):
    monkeypatch.setattr(connection, "_PROMPT_WAIT_S", 0.01)
    board = plug_in({})
    board.to_host = lambda data: b""
    with pytest.raises(Failure, match="no MicroPython prompt"), connect(board.port):
        pass


def test_a_board_that_falls_silent_is_reported(plug_in, monkeypatch):
    monkeypatch.setattr(connection, "_REPLY_WAIT_S", 1)
    board = plug_in({})
    with pytest.raises(Failure, match="stopped answering"), connect(board.port) as console:
        last_bytes = iter(range(2))
        board.to_host = lambda data: bytes(b for b, _ in zip(data, last_bytes, strict=False))
        console.run("pass")


def test_a_port_in_use_is_reported(plug_in):
    board = plug_in({})
    with connect(board.port), pytest.raises(Failure, match="other program"), connect(board.port):
        pass


def test_a_port_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(InputError, match="no such serial port"), connect(str(tmp_path / "tty")):
        pass


@pytest.fixture
def plugged(monkeypatch):
    ports = [SimpleNamespace(device="built-in", vid=None, pid=None)]
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    return lambda device, vid, pid: ports.append(SimpleNamespace(device=device, vid=vid, pid=pid))


def test_finds_each_boards_port_among_others(plugged):
    plugged("debug-probe", 0x2E8A, 0x000C)
    plugged("a", 0x2E8A, 0x0005)
    assert find_port(None) == "a"
    plugged("b", 0x10C4, 0xEA60)
    assert (find_port("pico"), find_port("esp32")) == ("a", "b")
    with pytest.raises(Failure, match=r"a, b\. Choose with --port"):
        find_port(None)


def test_with_no_port_says_how_to_install_micropython(plugged):
    with pytest.raises(Failure, match=r"no console found.*v1\.28.*BOOTSEL"):
        find_port("pico")
