"""A serial cable made of two pseudo-terminals. A test can listen to it and tamper with it."""

import os
import select
import threading
from contextlib import suppress

import pytest


def _open_terminal():
    tty = pytest.importorskip("tty", reason="needs pseudo-terminals")
    master, slave = os.openpty()
    tty.setraw(slave)
    os.set_blocking(master, False)
    return master, slave


class Cable:
    """The computer opens `port`, and the board uses the descriptor `board_end`."""

    def __init__(self):
        self._board, self.board_end = _open_terminal()
        self._host, self._host_end = _open_terminal()
        self.port = os.ttyname(self._host_end)
        self.received = b""
        self.to_board = self.to_host = lambda data: data
        self._closing = False
        self._carrier = threading.Thread(target=self._carry)
        self._carrier.start()

    def _carry(self):
        while not self._closing:
            for source in select.select([self._board, self._host], [], [], 0.02)[0]:
                data = os.read(source, 4096)
                if source == self._host:
                    self.received += data
                    os.write(self._board, self.to_board(data))
                else:
                    self.say(self.to_host(data))

    def say(self, data):
        with suppress(BlockingIOError):  # nobody is listening
            os.write(self._host, data)

    def close(self):
        self._closing = True
        self._carrier.join()
        for end in (self._board, self.board_end, self._host, self._host_end):
            os.close(end)
