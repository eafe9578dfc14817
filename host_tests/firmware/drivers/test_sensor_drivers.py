"""The SPI sensors' drivers, against frames worked out from the makers' formulas."""

import pytest
from thermocouple_its90 import TypeK

from console.drivers.max31855 import Thermocouple
from console.drivers.pressure import PressureSensor
from console.drivers.sensor_bus import SensorBus
from isocalc.thermocouple import correct_max31855

L10D, L02D = ("DLHR", 2490.9, 18), ("DLHR", 498.18, 18)
MBAR_100, BAR_1 = ("ABP2", 10000.0, 14), ("ABP2", 100000.0, 14)
GOOD = "40 90 00 00 85 00 00"


class Bus:
    def __init__(self):
        self.frame = ""
        self.sent = []

    def exchange(self, select, send, receive):
        self.sent.append(send.hex())
        if receive is not None:
            receive[:] = bytes.fromhex(self.frame)


def fed(driver, *arguments):
    """A driver, and a function that has it poll one frame."""
    bus = Bus()
    chip = driver(bus, 0, *arguments)

    def feed(frame, times=1):
        bus.frame = frame
        for _ in range(times):
            chip.poll()

    return chip, feed, bus


@pytest.mark.parametrize(
    ("part", "frame", "pa"),
    [
        (L10D, "40 80 00 00 85 00 00", 0),
        (L10D, GOOD, 389.20),
        (L02D, "40 81 40 00 85 00 00", 6.081),
        (MBAR_100, "40 60 00 00 60 00 00", -3125.0),
        (BAR_1, "40 40 00 00 60 00 00", -62500),
        (L10D, "40 E6 66 66 85 00 00", 2490.9),
        (L10D, "40 19 99 9A 85 00 00", -2490.9),
    ],
)
def test_pressure_frames(part, frame, pa):
    sensor, feed, _ = fed(PressureSensor, *part)
    feed(frame, 2)
    half_step_pa = 1.25 * part[1] / 2 ** part[2]
    assert sensor.mpa / 1000 == pytest.approx(pa, abs=half_step_pa + 0.002 + 4e-5 * abs(pa))


def test_undefined_low_bits_are_ignored():
    sensor, feed, _ = fed(PressureSensor, *MBAR_100)
    feed("40 60 00 00 60 00 00", 2)
    before = sensor.mpa
    feed("40 60 03 FF 60 00 00")
    assert sensor.mpa == before


@pytest.mark.parametrize(("part", "start"), [(L10D, "ae0000"), (BAR_1, "aa0000")])
def test_only_commands_that_the_family_defines_are_sent(part, start):
    _, feed, bus = fed(PressureSensor, *part)
    feed(GOOD, 2)
    assert bus.sent == [start, "f0000000000000", start]


@pytest.mark.parametrize(
    "frame",
    [
        *(status + " A0 00 00 85 00 00" for status in ("00", "FF", "60", "41", "44", "C0", "48")),
        "40 00 00 00 00 00 00",
        "40 FF FF FF FF FF FF",
    ],
)
def test_a_bad_pressure_frame_is_ridden_out_briefly_and_never_read(frame):
    sensor, feed, _ = fed(PressureSensor, *L10D)
    feed(GOOD, 2)
    good = sensor.mpa
    feed(frame, 3)
    assert sensor.mpa == good
    feed(frame, 7)
    assert sensor.mpa is None
    feed(GOOD)
    assert sensor.mpa == good


def test_a_busy_sensor_is_not_started_again_until_it_has_hung():
    _, feed, bus = fed(PressureSensor, *L10D)
    feed(GOOD, 2)
    bus.sent.clear()
    feed("60 90 00 00 85 00 00", 2)
    assert bus.sent == ["f0000000000000"] * 2
    feed("60 90 00 00 85 00 00", 8)
    assert bus.sent[-1] == "ae0000"


def test_a_new_span_scales_the_reading_and_keeps_the_zero():
    sensor, feed, _ = fed(PressureSensor, *L10D)
    feed(GOOD, 2)
    sensor.zero_mpa = sensor.mpa
    sensor.set_span(1.1)
    feed(GOOD)
    assert sensor.mpa == pytest.approx(0, abs=30)
    feed("40 A0 00 00 85 00 00")
    assert sensor.mpa / 1000 == pytest.approx(1.1 * 389.20, abs=0.05)


def temperatures(frame):
    chip, feed, _ = fed(Thermocouple)
    feed(frame)
    return chip.hot / 4, chip.cold / 16


@pytest.mark.parametrize(
    ("frame", "hot_c", "cold_c"),
    [
        ("64007F00", 1600, 127),
        ("3E806490", 1000, 100.5625),
        ("064C1900", 100.75, 25),
        ("01901900", 25, 25),
        ("0000EC00", 0, -20),
        ("FFFCFFF0", -0.25, -0.0625),
        ("FFF0FF00", -1, -1),
        ("F060C900", -250, -55),
    ],
)
def test_the_datasheets_thermocouple_codes(frame, hot_c, cold_c):
    assert temperatures(frame) == (hot_c, cold_c)


@pytest.mark.parametrize(
    ("frame", "true_c"),
    [
        ("FEE01900", -19.92),
        ("004C2300", 4.01),
        ("07801900", 120.04),
        ("0F6C1900", 250.00),
        ("32701900", 800.07),
        ("4A042800", 1200.10),
    ],
)
def test_corrected_frames(frame, true_c):
    assert correct_max31855(*temperatures(frame)) == pytest.approx(true_c, abs=0.06)


@pytest.mark.parametrize("cold_c", [-15, 0.5, 25, 50])
def test_the_correction_agrees_with_its_90_from_frame_to_degrees(cold_c):
    for true_c in range(-40, 1301, 5):
        line_c = cold_c + (TypeK.emf(true_c) - TypeK.emf(cold_c)) / 0.041276
        frame = (round(line_c * 4) & 0x3FFF) << 18 | (round(cold_c * 16) & 0xFFF) << 4
        # Half of the chip's quarter degree, and NIST's own error in its inverse.
        assert correct_max31855(*temperatures(f"{frame:08X}")) == pytest.approx(true_c, abs=0.21)


@pytest.mark.parametrize("frame", ["64001900", "F0601900"])
def test_a_voltage_beyond_type_k_is_no_temperature(frame):
    assert correct_max31855(*temperatures(frame)) is None


@pytest.mark.parametrize(
    "frame",
    [
        *("7FFD1901", "7FFD1902", "7FFD1904"),  # open, shorted to ground, shorted to supply
        *("00000000", "FFFFFFFF"),  # the data line stuck
        *("07821900", "07801908"),  # a reserved bit
        *("07811900", "07801901"),  # the fault bit and its causes disagree
    ],
)
def test_a_bad_thermocouple_frame_is_ridden_out_briefly_and_never_read(frame):
    chip, feed, _ = fed(Thermocouple)
    feed(frame)
    assert chip.hot is None
    feed("01901900")
    feed(frame, 3)
    assert chip.hot == 100
    feed(frame, 3)
    assert chip.hot is None


def test_the_decoders_address_moves_only_while_they_are_off():
    levels, selected = [0, 0, 0, 0, 1], []

    def pin(index):
        def drive(level):
            assert index == 4 or levels[4] == 1
            levels[index] = level

        return drive

    class Spi:
        def write_readinto(self, send, receive):
            selected.append(None if levels[4] else sum(levels[n] << n for n in range(4)))

    bus = SensorBus(Spi(), [pin(n) for n in range(4)], pin(4))
    order = [n for first in range(16) for second in range(16) for n in (first, second)]
    for select in order:
        bus.exchange(select, b"", bytearray())
    assert (selected, levels[4]) == (order, 1)
