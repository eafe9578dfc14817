"""The SPI sensors, against frames worked out from their datasheets."""

import random

import pytest

from isokin.simulator.chips.base import Timeline
from isokin.simulator.chips.pressure import PressureSensor
from isokin.simulator.chips.thermocouple import Thermocouple
from support.simworld import Rig

READ = b"\xf0" + bytes(6)
START = b"\xaa\0\0"


def talk(chip, data):
    chip.select()
    answer = chip.exchange(data)
    chip.deselect()
    return answer


@pytest.mark.parametrize(
    ("part", "pa", "celsius", "frame"),
    [
        (("DLHR", 2490.9, 18), 0, 24.94, "40 80 00 00 85 00 00"),
        (("DLHR", 2490.9, 18), 389.20, 24.94, "40 90 00 00 85 00 00"),
        (("DLHR", 498.18, 18), 6.081, 24.94, "40 81 40 00 85 00 00"),
        (("ABP2", 10000.0, 14), -3125.0, 25.0, "40 60 00 00 60 00 00"),
        (("ABP2", 100000.0, 14), -62500, 25.0, "40 40 00 00 60 00 00"),
    ],
)
def test_pressure_frames(part, pa, celsius, frame):
    time = Timeline()
    chip = PressureSensor(time, "p", part, lambda: (pa, celsius), random.Random(1))
    chip.noise_pa = 0
    talk(chip, START)
    time.now_us = 5000
    got, expected = talk(chip, READ), bytes.fromhex(frame)
    undefined = 24 - part[2]
    assert int.from_bytes(got[:4]) >> undefined == int.from_bytes(expected[:4]) >> undefined
    assert int.from_bytes(got[4:]) == pytest.approx(int.from_bytes(expected[4:]), abs=400)
    assert not time.violations


def test_undefined_bits_vary_and_a_frame_may_come_byte_by_byte():
    rig = Rig()
    frames = [rig.pressure_frame("pitot") for _ in range(20)]
    assert len({frame[3] & 0x3F for frame in frames}) > 5
    rig.pin("decoder_enable", 0)
    assert b"".join(rig.parts.sensor_bus.transfer(bytes([b])) for b in READ) == frames[-1]


@pytest.mark.parametrize(
    ("select", "command", "ms"), [(0, 0xAA, 4.1), (0, 0xAF, 61.9), (3, 0xAA, 5.0)]
)
def test_conversion_time(select, command, ms):
    rig = Rig()
    rig.frame(select, bytes([command, 0, 0]))
    rig.wait((ms - 0.05) / 1000)
    assert rig.frame(select, b"\xf0") == b"\x60"
    rig.wait(0.0001)
    assert rig.frame(select, b"\xf0") == b"\x40"
    assert not rig.world.violations


def test_a_busy_sensor_gives_its_old_result():
    rig = Rig()
    old = rig.pressure_frame("pitot")
    rig.world.move_probe(1)
    rig.frame(0, START)
    assert rig.frame(0, READ) == b"\x60" + old[1:]
    assert rig.violated("pitot sensor: result read while busy")
    rig.frame(0, START)
    assert rig.violated("started while busy")


@pytest.mark.parametrize(("select", "command"), [(3, b"\xac\0\0"), (0, b"\x00\0\0")])
def test_an_undefined_command_spoils_the_result(select, command):
    rig = Rig()
    rig.frame(select, START)
    rig.wait(0.01)
    rig.frame(select, command)
    assert rig.frame(select, READ) == b"\x40" + bytes(6)
    assert rig.violated("undefined command")


def test_pressure_beyond_the_output_range_saturates():
    rig = Rig()
    rig.world.seal_pitot("impact", 750)
    assert rig.pressure_frame("pitot_low")[:4] == b"\x41\xff\xff\xff"
    assert rig.pressure_pa("pitot") == pytest.approx(750, abs=0.1)


@pytest.mark.parametrize(
    ("select", "hz", "mode", "words"),
    [(3, 900_000, 0, "clock"), (0, 1_100_000, 0, "clock"), (0, 500_000, 3, "mode 0")],
)
def test_wrong_signalling_garbles(select, hz, mode, words):
    rig = Rig()
    rig.parts.sensor_bus.hz, rig.parts.sensor_bus.mode = hz, mode
    assert rig.frame(select, READ)[0] != 0x40
    assert rig.violated(words)


def test_changing_the_address_while_enabled_selects_another_chip():
    rig = Rig()
    rig.pin("decoder_enable", 0)
    rig.pin("decoder_a3", 1)
    assert rig.violated("address changed while enabled")
    assert int.from_bytes(rig.parts.sensor_bus.transfer(bytes(4))) >> 18 == 25 * 4


def test_an_empty_select_reads_high():
    assert Rig().frame(7, READ) == b"\xff" * 7


def test_offsets_drift_and_noise_are_as_stated():
    offsets = []
    for seed in range(40):
        rig = Rig(hardware={"pitot_offset_pa": 2.5}, seed=seed)
        offsets.append(rig.pressure_pa("pitot_low"))
    assert 2 < max(offsets) <= 2.51 and -2.51 <= min(offsets) < -2
    rig.parts.pressure["pitot_low"].drift_pa_s *= 60
    rig.wait(60)
    assert abs(rig.pressure_pa("pitot_low") - offsets[-1]) == pytest.approx(0.1, abs=0.01)
    rig = Rig(hardware={"sensor_noise": 1})
    readings = [rig.pressure_pa("pitot") for _ in range(300)]
    assert (sum(x * x for x in readings) / 300) ** 0.5 == pytest.approx(0.15, rel=0.15)


def thermocouple(hot_c, cold_c):
    time = Timeline()
    chip = Thermocouple(time, "t", lambda: (hot_c, cold_c), random.Random(1))
    chip.noise_c = 0
    time.now_us = 200_000
    return chip


@pytest.mark.parametrize(
    ("hot_c", "cold_c", "frame"),
    [
        (25, 25, "01901900"),
        (-1, -1, "FFF0FF00"),
        (-19.92, 25, "FEE01900"),
        (4.01, 35, "004C2300"),
        (120.04, 25, "07801900"),
        (250.00, 25, "0F6C1900"),
        (800.07, 25, "32701900"),
        (1200.10, 40, "4A042800"),
    ],
)
def test_thermocouple_frames_carry_the_straight_line_error(hot_c, cold_c, frame):
    assert talk(thermocouple(hot_c, cold_c), bytes(4)) == bytes.fromhex(frame)


def test_a_thermocouple_converts_ten_times_a_second_after_200_ms():
    time = Timeline()
    chip = Thermocouple(time, "t", lambda: (time.now_us / 1000, 25), random.Random(1))
    frames = []
    for time.now_us in (100_000, 200_000, 290_000, 300_000):
        frames.append(talk(chip, bytes(4)))
    assert frames[0] == bytes(4) != frames[1] == frames[2] != frames[3]
    assert time.violations == {"t: read within 200 ms of power-up": 1}
