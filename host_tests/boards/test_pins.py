"""No pin is used twice, and each is fit for its job."""

import re
import runpy
from collections import Counter

import pytest

from isokin import bundle

BOARDS = bundle.ROOT / "boards"
NAMES = sorted(path.parent.name for path in BOARDS.glob("*/pins.py"))

# An expander does not reset with the processor, so these need a GPIO.
DANGEROUS = {"valve", "pump", "probe_heater", "filter_heater", "heartbeat"}
INPUTS = {"stop", "meter_pulse", "sensor_miso", "card_miso"}
SIGNALS = (
    DANGEROUS
    | INPUTS
    | {"zero", "buzzer", "i2c_sda", "i2c_scl", "card_select", "decoder_enable"}
    | {f"{bus}_{line}" for bus in ("sensor", "card") for line in ("sck", "mosi")}
    | {f"decoder_a{bit}" for bit in range(4)}
)
PWM = {"valve"}


def load(board):
    return runpy.run_path(str(BOARDS / board / "pins.py")) | runpy.run_path(
        str(BOARDS / "parts.py")
    )


def twice(what, values):
    return [f"{what} {value} is used twice" for value, n in Counter(values).items() if n > 1]


def common_faults(plan):
    gpio, expander = plan["GPIO"], plan["EXPANDER_OUTPUTS"]
    selects = [part[0] for part in plan["PRESSURE_SENSORS"].values()]
    selects += plan["THERMOCOUPLES"].values()
    yield from twice("GPIO", gpio.values())
    yield from twice("signal", [*gpio, *expander])
    yield from twice("select", selects)
    yield from twice("output bit", expander.values())
    yield from twice("key bit", plan["KEY_BITS"].values())
    yield from twice("I2C address", plan["I2C_ADDRESSES"].values())
    yield from twice("SPI bus", (plan["BUSES"]["sensor"], plan["BUSES"]["card"]))
    for signal in SIGNALS ^ {*gpio, *expander}:
        yield f"{signal} is missing or unknown"
    for signal in expander.keys() - {"zero", "buzzer"}:
        yield f"{signal} needs a GPIO"
    if not set(selects) <= set(range(16)):
        yield "the decoders have no such select"
    if not set(expander.values()) <= set(range(8)):
        yield "port B has no such bit"
    if not set(plan["KEY_BITS"].values()) <= set(range(7)):
        yield "a key needs one of GPA0 to GPA6"


def pico_faults(plan, pwm=PWM):
    gpio, buses = plan["GPIO"], plan["BUSES"]
    for signal, pin in gpio.items():
        bus, _, line = signal.partition("_")
        if pin not in (*range(23), 26, 27, 28):
            yield f"{signal} is not on the header"
        elif line in ("miso", "sck", "mosi"):
            if (pin >> 3 & 1, pin & 3) != (buses[bus], {"miso": 0, "sck": 2, "mosi": 3}[line]):
                yield f"{signal} is no such pin of SPI{buses[bus]}"
        elif bus == "i2c" and (pin >> 1 & 1, pin & 1) != (buses[bus], line == "scl"):
            yield f"{signal} is no such pin of I2C{buses[bus]}"
    slices = {signal: gpio[signal] // 2 % 8 for signal in pwm if signal in gpio}
    yield from twice("PWM slice", slices.values())
    if slices.get("valve", 0) > 3:
        yield "a soft reset leaves the valve's slice running"


def esp32_faults(plan):
    # What each strapping pin may carry without upsetting the level that it is read at.
    strapping = {0: (), 12: (), 2: ("decoder_a0", "decoder_a1", "decoder_a2", "decoder_a3")}
    strapping |= dict.fromkeys((5, 15), ("card_select", "decoder_enable"))  # both are pulled up
    for signal, pin in plan["GPIO"].items():
        if pin in range(6, 12):
            yield f"{signal} is on a flash pin"
        elif pin in (1, 3):
            yield f"{signal} is on the serial port"
        elif pin not in (*range(20), 21, 22, 23, 25, 26, 27, *range(32, 37), 39):
            yield f"{signal} is not on the module"
        elif pin >= 34 and signal not in INPUTS:
            yield f"{signal} is on an input-only pin"
        elif pin >= 34 and signal == "meter_pulse":
            yield "meter_pulse needs the pin's own pull-up"
        elif signal not in strapping.get(pin, (signal,)):
            yield f"{signal} is on a strapping pin"
    buses = plan["BUSES"]
    if not {buses["sensor"], buses["card"]} <= {1, 2} or buses["i2c"] not in (0, 1):
        yield "there is no such bus"


RULES = {"pico": pico_faults, "esp32": esp32_faults}


def faults(board, plan):
    return [*common_faults(plan), *RULES[board](plan)]


@pytest.mark.parametrize("board", NAMES)
def test_the_board_is_wired_soundly(board):
    assert faults(board, load(board)) == []


@pytest.mark.parametrize(
    ("board", "table", "name", "value", "fault"),
    [
        ("pico", "GPIO", "pump", 2, "GPIO 2 is used twice"),
        ("pico", "GPIO", "pump", 25, "pump is not on the header"),
        ("pico", "GPIO", "pmup", 27, "pmup is missing or unknown"),
        ("pico", "GPIO", "sensor_sck", 27, "sensor_sck is no such pin of SPI0"),
        ("pico", "GPIO", "sensor_mosi", 15, "sensor_mosi is no such pin of SPI0"),
        ("pico", "GPIO", "card_miso", 15, "card_miso is no such pin of SPI1"),
        ("pico", "GPIO", "i2c_scl", 27, "i2c_scl is no such pin of I2C0"),
        ("pico", "GPIO", "i2c_scl", 28, "i2c_scl is no such pin of I2C0"),
        ("pico", "GPIO", "valve", 15, "a soft reset leaves the valve's slice running"),
        ("pico", "BUSES", "card", 0, "SPI bus 0 is used twice"),
        ("pico", "EXPANDER_OUTPUTS", "zero", 0, "signal zero is used twice"),
        ("pico", "THERMOCOUPLES", "aux", 0, "select 0 is used twice"),
        ("pico", "THERMOCOUPLES", "aux", 16, "the decoders have no such select"),
        ("pico", "KEY_BITS", "ok", 7, "a key needs one of GPA0 to GPA6"),
        ("pico", "KEY_BITS", "ok", 0, "key bit 0 is used twice"),
        ("pico", "I2C_ADDRESSES", "clock", 0x20, "I2C address 32 is used twice"),
        ("esp32", "GPIO", "pump", 36, "pump is on an input-only pin"),
        ("esp32", "GPIO", "i2c_sda", 36, "i2c_sda is on an input-only pin"),
        ("esp32", "GPIO", "meter_pulse", 36, "meter_pulse needs the pin's own pull-up"),
        ("esp32", "GPIO", "pump", 7, "pump is on a flash pin"),
        ("esp32", "GPIO", "pump", 1, "pump is on the serial port"),
        ("esp32", "GPIO", "pump", 24, "pump is not on the module"),
        ("esp32", "GPIO", "pump", 15, "pump is on a strapping pin"),
        ("esp32", "GPIO", "card_select", 12, "card_select is on a strapping pin"),
        ("esp32", "GPIO", "stop", 0, "stop is on a strapping pin"),
        ("esp32", "BUSES", "card", 0, "there is no such bus"),
        ("esp32", "EXPANDER_OUTPUTS", "pump", 2, "pump needs a GPIO"),
        ("esp32", "EXPANDER_OUTPUTS", "zero", 1, "output bit 1 is used twice"),
        ("esp32", "EXPANDER_OUTPUTS", "zero", 8, "port B has no such bit"),
    ],
)
def test_a_bad_choice_is_found(board, table, name, value, fault):
    plan = load(board)
    plan[table][name] = value
    assert fault in faults(board, plan)


def test_two_pwm_outputs_may_not_share_a_slice():
    assert list(pico_faults(load("pico"), {"valve", "buzzer"})) == []
    assert list(pico_faults(load("pico"), {"valve", "pump"})) == ["PWM slice 0 is used twice"]


def test_the_rules_know_every_pwm_output():
    sources = "".join(path.read_text(encoding="utf-8") for path in BOARDS.rglob("*.py"))
    assert set(re.findall(r'PWM\(Pin\(GPIO\["(\w+)"', sources)) == PWM
    assert sources.count("PWM(") == len(PWM)
