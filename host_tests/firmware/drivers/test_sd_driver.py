"""The SD driver, against a card that can be made to give each wrong answer."""

import errno
import random
from binascii import crc_hqx
from collections import deque
from itertools import pairwise

import pytest

from console.drivers import sdcard
from console.drivers.sd_crc import crc7, crc16
from support.fake_time import FakeTime

DATA = random.Random(1).randbytes(1024)
CSD_8_GB = bytes.fromhex("400e00325b5900003b377f800a404001")  # C_SIZE 15159
CSD_2_GB = bytes.fromhex("002e00325b5a83a9ffffff8016800001")  # C_SIZE 3751, x 512, 1024-byte blocks


@pytest.mark.parametrize(
    ("command", "last"),
    # The examples in the SD specification, and the two commands whose CRC every card checks.
    [("4000000000", 0x95), ("5100000000", 0x55), ("1100000900", 0x67), ("48000001AA", 0x87)],
)
def test_crc7(command, last):
    assert crc7(bytes.fromhex(command)) == last


def test_crc16():
    assert crc16(b"\xff" * 512) == 0x7FA1
    assert crc16(DATA) == crc_hqx(DATA, 0)


def packet(data):
    return b"\xff\xfe" + data + crc_hqx(data, 0).to_bytes(2)


class Card:
    """Also the SPI bus. `wrong` lists, by command, answers to give in place of the right one."""

    def __init__(self, kind="sdhc"):
        self.kind = kind
        self.blocks = {}
        self.wrong = {}
        self.resting = 0xFF
        self.after_block = b"\xe5\x00\x00"
        self.selected = False
        self.bauds = {}
        self._out = deque()
        self._writing = None
        self._heard = b""

    def select(self, level):
        self.selected = not level
        if level:
            self._out.clear()
            self._writing = None

    def init(self, baudrate):
        self._baud = baudrate

    def readinto(self, buffer, fill):
        buffer[:] = bytes(self._out.popleft() if self._out else self.resting for _ in buffer)

    def write(self, data):
        if self.selected and self._writing is not None:
            self._receive(bytes(data))
        elif self.selected:
            assert data[5] == crc7(data[:5])
            command, argument = data[0] & 0x3F, int.from_bytes(data[1:5])
            self.bauds[command] = self._baud
            wrong = self.wrong.get(command)
            self._out = deque(b"\xff" + (wrong.pop(0) if wrong else self._obey(command, argument)))

    def _obey(self, command, argument):
        block = argument if self.kind == "sdhc" else argument / 512
        if command == 24:
            self._writing, self._heard = block, b""
        return {
            0: b"\x01",
            8: b"\x05" if self.kind == "version 1" else b"\x01\x00\x00\x01\xaa",
            9: b"\x00" + packet(CSD_8_GB if self.kind == "sdhc" else CSD_2_GB),
            13: b"\x00\x00",
            17: b"\x00" + packet(self.blocks.get(block, bytes(512))),
            55: b"\x01",
            58: b"\x00" + (b"\xc0" if self.kind == "sdhc" else b"\x80") + b"\xff\x80\x00",
            59: b"\x01",
        }.get(command, b"\x00")

    def _receive(self, data):
        self._heard += data
        if len(self._heard) == 516:
            assert self._heard == packet(self._heard[2:514])
            self.blocks[self._writing], self._writing = self._heard[2:514], None
            self._out = deque(self.after_block)
            if self.after_block == b"\xe5":
                self.resting = 0x00


@pytest.fixture(autouse=True)
def time(monkeypatch):
    monkeypatch.setattr(sdcard, "time", FakeTime())
    return sdcard.time


def started(card):
    driver = sdcard.SDCard(card, card.select)
    driver.start()
    return driver


def error_of(action):
    with pytest.raises(OSError) as raised:
        action()
    return raised.value.args[0]


@pytest.mark.parametrize(
    ("kind", "blocks"), [("sdhc", 15160 * 1024), ("sdsc", 3752 * 1024), ("version 1", 3752 * 1024)]
)
def test_each_kind_of_card_is_sized_written_and_read(kind, blocks):
    card = Card(kind)
    driver = started(card)
    assert (driver.ioctl(4, 0), driver.ioctl(5, 0)) == (blocks, 512)
    driver.writeblocks(7, bytearray(DATA))
    assert card.blocks == {7: DATA[:512], 8: DATA[512:]}
    back = bytearray(1024)
    driver.readblocks(7, back)
    assert back == DATA
    assert card.bauds[41] <= 400_000 < card.bauds[17]
    assert not card.selected


@pytest.mark.parametrize(
    ("command", "answer", "error"),
    [
        (0, b"", errno.ENODEV),
        (0, b"\x00" * 9, errno.ENODEV),
        (8, b"\x01\x00\x00\x00\xaa", errno.EIO),  # not at this voltage
        (59, b"\x05", errno.EIO),
        (41, b"\x01", errno.ETIMEDOUT),
        (58, b"\x04", errno.EIO),
        (9, b"\x00" + packet(b"\xc0" + CSD_8_GB[1:]), errno.EIO),
    ],
)
def test_a_card_that_will_not_start(time, command, answer, error):
    card = Card()
    card.wrong[command] = [answer] * 1000
    assert error_of(lambda: started(card)) == error
    assert time.elapsed_ms < 2000
    assert not card.selected


def test_a_card_may_take_the_standards_second_to_start(time):
    card = Card()
    card.wrong[41] = [b"\x01"] * 220
    assert started(card).ioctl(4, 0)
    assert time.elapsed_ms >= 1000


BAD_READS = [
    (b"", errno.EIO),
    (b"\x40", errno.EIO),
    (b"\x00", errno.ETIMEDOUT),
    (b"\x00\x08", errno.EIO),
    (b"\x00" + packet(DATA[:512]).replace(DATA[:4], b"flip"), errno.EIO),
]


@pytest.mark.parametrize(("answer", "error"), BAD_READS, ids=range(len(BAD_READS)))
def test_a_bad_read_is_tried_once_more_and_then_fails(time, answer, error):
    card, buffer = Card(), bytearray(512)
    driver = started(card)
    card.blocks[3], card.wrong[17] = DATA[:512], [answer]
    driver.readblocks(3, buffer)
    assert buffer == DATA[:512]
    card.wrong[17] = [answer] * 2
    assert error_of(lambda: driver.readblocks(3, buffer)) == error
    assert time.elapsed_ms < 1000
    # Another card may be in the slot by now.
    assert error_of(lambda: driver.writeblocks(3, buffer)) == errno.ENODEV
    driver.start()
    driver.readblocks(3, buffer)


@pytest.mark.parametrize("response", [b"\xeb", b"\xed", b"\xff", b"\x00"])
def test_a_refused_block_is_no_success(response):
    card = Card()
    driver = started(card)
    card.after_block = response
    assert error_of(lambda: driver.writeblocks(0, bytearray(512))) == errno.EIO


@pytest.mark.parametrize(("command", "answer"), [(24, b"\x20"), (13, b"\x00\x20"), (13, b"")])
def test_a_refused_write_or_a_bad_status_is_no_success(command, answer):
    card = Card()
    driver = started(card)
    card.wrong[command] = [answer] * 2
    assert error_of(lambda: driver.writeblocks(0, bytearray(512))) == errno.EIO


def test_a_card_that_stays_busy_times_out_and_the_caller_stays_alive(time):
    card, alive_ms = Card(), [0]
    driver = started(card)
    driver.while_waiting = lambda: alive_ms.append(time.elapsed_ms)
    card.after_block = b"\xe5"
    assert error_of(lambda: driver.writeblocks(0, bytearray(512))) == errno.ETIMEDOUT
    assert 500 < time.elapsed_ms < 3500
    alive_ms.append(time.elapsed_ms)
    assert max(b - a for a, b in pairwise(alive_ms)) <= 10


def test_a_write_may_take_the_standards_half_second(time):
    card = Card()
    driver = started(card)
    card.after_block = b"\xe5" + bytes(120)
    driver.writeblocks(0, bytearray(DATA[:512]))
    assert time.elapsed_ms >= 500
