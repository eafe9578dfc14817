"""The barometer's, clock's, expander's and display's drivers, against bare registers."""

import errno
import importlib
import sys
from types import SimpleNamespace

import pytest

from console.drivers import lps22hb
from console.drivers.ds3231 import Clock
from console.drivers.keys import Keys
from console.drivers.mcp23017 import Expander
from support.fake_time import FakeTime


class Registers:
    def __init__(self):
        self.data = bytearray(256)
        self.written = []
        self.absent = False

    def put(self, register, text):
        data = bytes.fromhex(text)
        self.data[register : register + len(data)] = data

    def readfrom_mem_into(self, address, register, buffer):
        self._acknowledge()
        buffer[:] = self.data[register : register + len(buffer)]

    def writeto_mem(self, address, register, data):
        self._acknowledge()
        self.written.append((register, bytes(data).hex()))
        self.put(register, bytes(data).hex())

    def writeto(self, address, data):
        self.writeto_mem(address, data[0], data[1:])

    def _acknowledge(self):
        if self.absent:
            raise OSError(errno.EIO)


@pytest.fixture
def chip():
    return Registers()


@pytest.fixture
def time(monkeypatch):
    monkeypatch.setattr(lps22hb, "time", FakeTime())
    return lps22hb.time


@pytest.fixture
def barometer(chip, time):
    chip.put(0x0F, "B1")
    chip.put(0x27, "01 8D F5 3F")
    driver = lps22hb.Barometer(chip, 0x5D)
    driver.read_pa()
    assert driver.read_pa() == pytest.approx(102335, abs=0.5)
    return driver


def test_the_barometer_runs_at_one_hertz_with_block_update(chip, barometer):
    assert chip.written == [(0x10, "12")]


def test_another_chip_at_the_barometers_address_is_left_alone(chip, time):
    chip.put(0x27, "01 8D F5 3F")
    driver = lps22hb.Barometer(chip, 0x5D)
    assert [driver.read_pa() for _ in range(3)] == [None] * 3
    assert chip.written == []


@pytest.mark.parametrize(
    "frame", ["00 8D F5 2F", "01 00 00 00", "FF FF FF FF", "01 8D F5 BF", None]
)
def test_a_stale_wild_or_absent_barometer_gives_no_reading_and_recovers(
    chip, time, barometer, frame
):
    chip.absent = frame is None
    chip.put(0x27, frame or "")
    found = []
    for _ in range(7):
        time.sleep_ms(1000)
        found.append(barometer.read_pa())
    assert (found[0], found[-1]) == (pytest.approx(102335, abs=0.5), None)
    chip.absent = False
    chip.put(0x27, "01 00 80 3E")
    barometer.read_pa()
    assert barometer.read_pa() == 100000
    assert chip.written == [(0x10, "12")] * 2


def test_catching_up_after_a_stall_does_not_lose_the_barometer(chip, time, barometer):
    time.sleep_ms(9000)
    barometer.read_pa()
    chip.put(0x27, "00")
    assert None not in [barometer.read_pa() for _ in range(10)]


@pytest.mark.parametrize(
    ("registers", "now"),
    [
        ("59 34 23 02 29 02 28", (2028, 2, 29, 23, 34, 59)),
        ("00 00 52 01 01 01 26", (2026, 1, 1, 0, 0, 0)),  # 12 AM
        ("00 00 72 01 31 12 99", (2099, 12, 31, 12, 0, 0)),  # 12 PM
        ("00 00 71 01 01 01 26", (2026, 1, 1, 23, 0, 0)),  # 11 PM
        ("00 00 00 00 00 00 00", None),
        ("00 00 00 01 29 02 27", None),
        ("00 00 00 01 31 04 26", None),
        ("1A 00 00 01 01 01 26", None),
        ("00 60 00 01 01 01 26", None),
        ("00 00 24 01 01 01 26", None),
        ("00 00 53 01 01 01 26", None),  # 13 AM
        ("00 00 00 01 01 13 26", None),
        ("00 00 00 01 01 81 00", None),  # the next century
        ("00 00 00 01 01 01 FF", None),
    ],
)
def test_clock_registers(chip, registers, now):
    chip.put(0, registers)
    assert Clock(chip, 0x68).now() == now


def test_a_clock_that_has_stopped_is_trusted_again_only_once_set(chip):
    chip.put(0, "00 00 12 01 01 01 26")
    chip.put(0x0E, "9C 88")
    clock = Clock(chip, 0x68)
    assert clock.now() is None
    clock.set((2031, 11, 25, 19, 48, 7))
    assert chip.written[0] == (0, "07481901251131")
    assert not chip.data[0x0E] & 0x80  # or it would stop on its battery
    assert clock.now() == (2031, 11, 25, 19, 48, 7)
    chip.absent = True
    assert clock.now() is None


@pytest.fixture
def expander(chip):
    chip.put(0, "FF FF")
    chip.put(0x12, "7F")
    return Expander(chip, 0x20)


def test_the_expanders_latch_is_low_before_its_pins_become_outputs(chip, expander):
    assert expander.poll() == 0
    assert chip.written == [(0x15, "00"), (0x0C, "7f"), (0x00, "7f00")]  # GPA7 and GPB7 too


def test_the_expander_gives_keys_and_takes_outputs(chip, expander):
    expander.output(0)(1)
    expander.output(1)(1)
    expander.output(0)(0)
    chip.put(0x12, "6E")
    assert (expander.poll(), chip.data[0x15]) == (0x11, 0x02)


def test_an_expander_that_has_reset_presses_no_key_and_is_set_up_again(chip, expander):
    expander.output(0)(1)
    expander.poll()
    chip.data[:] = bytes(256)  # its pins float low
    assert expander.poll() == 0
    chip.put(0x12, "7F")
    expander.poll()
    assert (chip.data[0x0C], chip.data[0x15]) == (0x7F, 0x01)


def test_stop_works_with_the_bus_down_and_the_keys_come_back(chip, expander):
    bits = {"up": 0, "down": 1, "left": 2, "right": 3, "ok": 4, "back": 5}
    board = SimpleNamespace(key_bits=bits, expander=expander, stop_pressed=lambda: chip.absent)
    keys = Keys(board)
    chip.absent = True
    keys.poll()
    assert (keys.take(), keys.take(), expander.failed) == ("stop", None, True)
    chip.absent = False
    chip.put(0x12, "6F")
    for _ in range(40):
        keys.poll()
    assert (keys.take(), keys.take(), expander.failed) == ("ok", None, False)  # OK never repeats


def test_a_display_that_was_reset_unseen_is_set_up_and_filled_again(chip, monkeypatch):
    framebuf = SimpleNamespace(FrameBuffer=lambda *arguments: None, MONO_VLSB=0)
    monkeypatch.setitem(sys.modules, "framebuf", framebuf)
    display = importlib.import_module("console.drivers.ssd1306").Display(chip, 0x3C)
    display.show()
    first, chip.written = chip.written, []
    display.show()
    assert chip.written == []
    for _ in range(60):
        display.show()
    assert chip.written == first
    assert display.ready
