import pytest
from PIL import Image

from isokin.simulator import outputs, wire
from support.simworld import Rig

UPRIGHT = [0x00, 0x8D, 0x14, 0xA1, 0xC8, 0xAF]


def read(rig, chip, register, count):
    outcome, data = rig.i2c(chip, [register], count)
    assert outcome == wire.ACK
    return data


def test_only_fitted_addresses_answer_and_only_up_to_400_khz():
    rig = Rig()
    found = [n for n in range(128) if rig.parts.i2c.transact(n, b"", 0)[0] == wire.ACK]
    assert found == [0x20, 0x3C, 0x5D, 0x68]
    rig.parts.i2c.hz = 1_000_000
    assert rig.i2c("clock")[0] == wire.NACK
    assert rig.violated("400 kHz")


def test_barometer_measures_only_once_started():
    rig = Rig(stack={"barometer_pa": 0x3FF58D / 40.96})
    assert read(rig, "barometer", 0x0F, 1) == b"\xb1"
    rig.wait(2)
    assert read(rig, "barometer", 0x27, 4) == bytes(4)
    rig.i2c("barometer", [0x10, 0x12])
    rig.wait(1)
    assert read(rig, "barometer", 0x27, 6) == bytes.fromhex("03 8D F5 3F 8C 0A")  # 27.00 C
    assert read(rig, "barometer", 0x27, 1) == b"\0"
    assert not rig.world.violations


def test_barometer_one_shot_increment_and_reset():
    rig = Rig(stack={"barometer_pa": 0x3FF58D / 40.96})
    rig.i2c("barometer", [0x11, 0x01])  # which also turns auto-increment off
    rig.wait(0.05)
    assert read(rig, "barometer", 0x28, 3) == b"\x8d\x8d\x8d"
    rig.i2c("barometer", [0x11, 0x04])
    assert read(rig, "barometer", 0x10, 2) == b"\x00\x10"
    rig.i2c("barometer", [0x28, 1])
    assert rig.violated("read-only")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("58 59 23 01 28 02 28", "01 00 00 02 29 02 28"),  # into a leap day
        ("58 59 23 07 31 12 99", "01 00 00 01 01 81 00"),  # the century flag
        ("58 59 51 03 15 06 26", "01 00 72 03 15 06 26"),  # 11 AM to 12 PM
    ],
)
def test_clock_counts_in_bcd_through_a_power_cut(before, after):
    rig = Rig()
    rig.i2c("clock", b"\0" + bytes.fromhex(before))
    rig.world.cut_power(off_s=2)
    rig.wait(3.1)
    assert read(rig, "clock", 0, 7) == bytes.fromhex(after)
    assert not read(rig, "clock", 0x0F, 1)[0] & 0x80


def test_clock_is_latched_at_start_and_refuses_nonsense():
    rig = Rig()
    rig.i2c("clock", [0, 0x59, 0x10])
    assert read(rig, "clock", 0, 1) == b"\x59"
    rig.wait(2)
    assert rig.parts.i2c.transact(0x68 | wire.CONTINUED, b"", 1)[1] == b"\x10"
    rig.i2c("clock", [0, 0x0A])
    assert rig.violated("does not exist")


def test_keys_need_pull_ups_and_close_to_ground():
    rig = Rig()
    assert read(rig, "expander", 0x12, 1) == b"\0"
    assert rig.violated("pull-up") and rig.violated("GPA7")
    rig.world.violations.clear()
    rig.i2c("expander", [0x00, 0x7F, 0x7F])
    rig.i2c("expander", [0x0C, 0x3F])
    rig.world.press("ok")
    rig.world.press("up")
    rig.world.release("up")
    assert read(rig, "expander", 0x12, 1) == b"\x2f"
    rig.i2c("expander", [0x02, 0x3F])
    assert read(rig, "expander", 0x12, 1) == b"\x10"
    assert not rig.world.violations


def test_the_esp32s_buzzer_hangs_on_the_expander():
    rig = Rig(board="esp32")
    rig.i2c("expander", [0x15, 0x02])
    assert not rig.world.buzzer
    rig.i2c("expander", [0x01, 0x00])
    assert rig.world.buzzer and not rig.plant.powered["zero"]
    rig.parts.release_pins()
    assert rig.world.buzzer
    rig.world.cut_power()
    assert not rig.world.buzzer


def lit(rig):
    picture = rig.world.display.picture
    return {(x, y) for x in range(128) for y in range(64) if picture[y // 8 * 128 + x] >> y % 8 & 1}


def cleared(*commands):
    rig = Rig()
    rig.i2c("display", [*commands, 0x20, 0x00])
    rig.i2c("display", b"\x40" + bytes(1024))
    return rig


@pytest.mark.parametrize(
    ("commands", "seen"),
    [
        (UPRIGHT, {(0, 0), (1, 1)}),
        ([*UPRIGHT, 0xA0], {(127, 0), (126, 1)}),
        ([*UPRIGHT, 0xC0], {(0, 63), (1, 62)}),
        ([*UPRIGHT, 0x41], {(0, 63), (1, 0)}),
        ([*UPRIGHT, 0xDA, 0x02], {(0, 0), (1, 2)}),
        ([*UPRIGHT, 0xAE], set()),
        ([*UPRIGHT, 0x8D, 0x10], set()),
    ],
)
def test_display_shows_what_its_settings_make_of_the_memory(commands, seen):
    rig = cleared(*commands)
    rig.i2c("display", [0x40, 0x01, 0x02])
    assert lit(rig) == seen
    assert not rig.world.violations


@pytest.mark.parametrize(
    ("commands", "seen"),
    [
        ([0x20, 0, 0x21, 10, 11, 0x22, 2, 3], {(10, 16), (11, 16), (10, 24)}),
        ([0x20, 1, 0x21, 10, 11, 0x22, 2, 3], {(10, 16), (10, 24), (11, 16)}),
        ([0x20, 2, 0xB5, 0x0E, 0x17], {(126, 40), (127, 40), (0, 40)}),
    ],
)
def test_display_addressing_modes(commands, seen):
    rig = cleared(*UPRIGHT)
    for byte in commands:
        rig.i2c("display", [0x80, byte])
    rig.i2c("display", [0xC0, 1, 0x40, 1, 1])
    assert lit(rig) == seen
    assert not rig.world.violations


@pytest.mark.parametrize(
    ("data", "words"),
    [([0, 0xB0], "page mode address"), ([0, 0xFF], "undefined"), ([0xAF, 0xAF], "control byte")],
)
def test_display_misuse(data, words):
    rig = cleared(*UPRIGHT)
    rig.i2c("display", data)
    assert rig.violated(words)


def test_display_wakes_with_noise_and_counts_only_real_changes():
    rig = Rig()
    rig.i2c("display", UPRIGHT)
    assert 3500 < len(lit(rig)) < 4700
    rig = cleared(*UPRIGHT)
    version = rig.world.display.version
    rig.i2c("display", b"\x40" + bytes(128))
    assert rig.world.display.version == version
    rig.i2c("display", [0, 0xA7])
    assert rig.world.display.version > version
    assert len(lit(rig)) == 128 * 64
    rig.world.cut_power()
    assert not lit(rig)


def test_png(tmp_path):
    picture = bytearray(1024)
    picture[128 + 5] = 0x04
    outputs.save_png(bytes(picture), tmp_path / "screens" / "a.png", scale=2)
    with Image.open(tmp_path / "screens" / "a.png") as image:
        assert image.size == (264, 136)
        assert image.getbbox() == (14, 24, 16, 26)
