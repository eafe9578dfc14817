"""Ways to work a simulated world without the firmware: by its pins, or by a short script."""

import json
import textwrap

from isokin.simulator import session
from isokin.simulator.conditions import Conditions, Fault, Hardware, Stack
from isokin.simulator.desktop import Desktop
from isokin.simulator.world import Halt, World

_PREAMBLE = """\
import gc, json, machine, os, sys, time
from machine import I2C, PWM, SPI, WDT, Pin, Timer
GPIO = %r
def say(*values):
    print("said", json.dumps(values[0] if len(values) == 1 else values))
def fails(action):
    try:
        action()
    except Exception as error:
        return [type(error).__name__, error.args[0] if error.args else None]
def i2c(**options):
    return I2C(0, scl=Pin(GPIO["i2c_scl"]), sda=Pin(GPIO["i2c_sda"]), **options)
def spi(bus, hz):
    pins = {name: Pin(GPIO[bus + "_" + name]) for name in ("sck", "mosi", "miso")}
    return SPI(%r[bus], hz, **pins)
def out(signal, level):
    return Pin(GPIO[signal], Pin.OUT, value=level)
"""
_BUSES = {"pico": {"sensor": 0, "card": 1}, "esp32": {"sensor": 1, "card": 2}}


def scripted_world(source, board="pico", conditions=None, files=None, card_files=None):
    """A world whose main.py is `source`, after a few helpers."""
    conditions = conditions or Conditions()
    preamble = _PREAMBLE % (World(conditions, board).wiring.gpio, _BUSES[board])
    main = (preamble + textwrap.dedent(source)).encode()
    return session.prepare(conditions, board, card_files, files, {"main.py": main})


def play(world, seconds=3.0, **options):
    """Run the world's script. The outcome's `said` lists what it gave to `say`."""
    outcome = session.run(world, Desktop(**options), seconds)
    lines = outcome.console.splitlines()
    outcome.said = [json.loads(line[5:]) for line in lines if line.startswith("said ")]
    return outcome


class Rig:
    """Does to a world's pins and buses what firmware would. It is calm and free of error."""

    def __init__(self, stack=None, hardware=None, faults=(), board="pico", **more):
        ideal = {"sensor_noise": 0, "pitot_offset_pa": 0, "thermocouple_error_c": 0}
        conditions = Conditions(
            stack=Stack(**{"turbulence": 0} | (stack or {})),
            hardware=Hardware(**ideal | (hardware or {})),
            faults=tuple(faults),
            **more,
        )
        self.world = World(conditions, board)
        self.parts = self.world.electronics
        self.plant = self.world.plant
        self.beating = True
        self._beat = False
        self.parts.sensor_bus.hz = 500_000
        self.parts.i2c.hz = 400_000
        self.wait(0.25)

    def pin(self, signal, level):
        self.parts.pin_action(self.world.wiring.gpio[signal], bool(level))()

    def valve(self, duty):
        self.parts.set_pwm(self.world.wiring.gpio["valve"], duty)

    def wait(self, seconds):
        left_us = round(seconds * 1e6)
        while left_us > 0:
            if self.beating and self.world.power:
                self._beat = not self._beat
                self.pin("heartbeat", self._beat)
            until_us = self.world.now_us + min(left_us, 250_000)
            left_us -= until_us - self.world.now_us
            while self.world.now_us < until_us:
                try:
                    self.world.elapse(until_us - self.world.now_us)
                except Halt:
                    continue

    def sample(self, duty=0.33, point=1):
        self.world.move_probe(point)
        self.world.point = point
        self.valve(duty)
        self.pin("pump", 1)
        return self

    def start(self, kind, channel=None, duration_s=None):
        self.world.faults.start(Fault(kind, 0, duration_s, channel))

    def frame(self, select, data):
        for bit in range(4):
            self.pin(f"decoder_a{bit}", select >> bit & 1)
        self.pin("decoder_enable", 0)
        answer = self.parts.sensor_bus.transfer(data)
        self.pin("decoder_enable", 1)
        return answer

    def pressure_frame(self, channel):
        select = self.world.wiring.pressure_sensors[channel][0]
        self.frame(select, b"\xaa\0\0")
        self.wait(0.006)
        return self.frame(select, b"\xf0" + bytes(6))

    def pressure_pa(self, channel):
        full_scale_pa = self.world.wiring.pressure_sensors[channel][2]
        count = int.from_bytes(self.pressure_frame(channel)[1:4])
        return (count - 2**23) * 2.5 * full_scale_pa / 2**24

    def thermocouple_frame(self, channel):
        self.wait(0.1)
        return int.from_bytes(self.frame(self.world.wiring.thermocouples[channel], bytes(4)))

    def temperature_c(self, channel):
        """As the chip reports it, uncorrected."""
        field = self.thermocouple_frame(channel) >> 18
        return (field - (field >> 13 << 14)) / 4

    def i2c(self, chip, data=b"", count=0):
        return self.parts.i2c.transact(self.world.wiring.i2c_addresses[chip], bytes(data), count)

    def last(self, column):
        return self.world.truth[-1][column]

    def violated(self, words):
        return any(words in text for text in self.world.violations)
