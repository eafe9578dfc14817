"""Turns a pin map and the parts list into buses and pins, as far as the ports agree."""

import time
from binascii import hexlify

import machine
import outputs
import parts
from machine import I2C, PWM, SPI, Pin
from pins import BUSES, EXPANDER_OUTPUTS, GPIO

from console.drivers import sensor_bus
from console.drivers.mcp23017 import Expander
from console.drivers.sdcard import SDCard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from console import hardware

_VALVE_HZ = 2000
_I2C_HZ = 400_000
# On the RP2040 this covers a whole transfer. The longest, one display page, takes 3 ms.
_I2C_TIMEOUT_US = 10_000


class Wiring:
    """Most of `console.hardware.Board`. Each board adds its name and its pulse counter."""

    def __init__(self, timer_id: int, input_pull: "int | None") -> None:
        self.serial = hexlify(machine.unique_id()).decode()
        self.pressure_sensors = parts.PRESSURE_SENSORS
        self.thermocouples = parts.THERMOCOUPLES
        self.i2c_addresses = parts.I2C_ADDRESSES
        self.key_bits = parts.KEY_BITS

        enable, card_select = _output("decoder_enable", 1), _output("card_select", 1)
        address = [_output("decoder_a%d" % bit, 0) for bit in range(4)]
        self.sensor_bus = sensor_bus.SensorBus(_spi("sensor", input_pull), address, enable)
        self.card = SDCard(_spi("card", input_pull), card_select)

        self.clear_i2c()
        self.expander = Expander(self.i2c, parts.I2C_ADDRESSES["expander"])

        self.outputs = {name: _output(name, 0) for name in outputs.SIGNALS if name in GPIO}
        for name, bit in EXPANDER_OUTPUTS.items():
            self.outputs[name] = self.expander.output(bit)
        self.outputs["valve"] = PWM(Pin(GPIO["valve"]), freq=_VALVE_HZ, duty_u16=0).duty_u16

        self._stop = _input("stop", input_pull)
        self._timer = machine.Timer(timer_id)

    def stop_pressed(self) -> bool:
        return not self._stop()

    def clear_i2c(self) -> None:
        """Clock the bus until a chip that was cut off in mid-byte lets go of SDA."""
        scl = Pin(GPIO["i2c_scl"], Pin.OPEN_DRAIN, value=1)
        sda = Pin(GPIO["i2c_sda"], Pin.OPEN_DRAIN, value=1)
        for _ in range(9):
            if sda():
                break
            scl(0)
            time.sleep_us(5)
            scl(1)
            time.sleep_us(5)
        # Both ports keep one object per bus, so the drivers' references stay good.
        self.i2c: "hardware.I2C" = I2C(
            BUSES["i2c"], scl=scl, sda=sda, freq=_I2C_HZ, timeout=_I2C_TIMEOUT_US
        )

    def start_timer(self, period_ms: int, callback: "Callable[[object], None]") -> None:
        self._timer.init(mode=machine.Timer.PERIODIC, period=period_ms, callback=callback)

    def stop_timer(self) -> None:
        self._timer.deinit()

    def start_watchdog(self, timeout_ms: int) -> "Callable[[], None]":
        return machine.WDT(timeout=timeout_ms).feed

    def was_reset(self) -> bool:
        """Whether this start followed a reset, as by the watchdog, and not a loss of power."""
        return machine.reset_cause() != machine.PWRON_RESET

    def set_file_time(self, now: "tuple[int, int, int, int, int, int]") -> None:
        """Set the processor's own clock, from which FAT takes its timestamps."""
        year, month, day, hour, minute, second = now
        machine.RTC().datetime((year, month, day, 0, hour, minute, second, 0))


def _output(signal: str, level: int) -> "hardware.Output":
    return Pin(GPIO[signal], Pin.OUT, value=level)


def _input(signal: str, pull: "int | None") -> Pin:
    return Pin(GPIO[signal], Pin.IN) if pull is None else Pin(GPIO[signal], Pin.IN, pull)


def _spi(bus: str, pull: "int | None") -> "hardware.SPI":
    # With MISO pulled up, a missing chip reads as all ones, which no driver takes for data.
    return SPI(
        BUSES[bus],
        baudrate=sensor_bus.BAUD,
        polarity=0,
        phase=0,
        sck=Pin(GPIO[bus + "_sck"]),
        mosi=Pin(GPIO[bus + "_mosi"]),
        miso=_input(bus + "_miso", pull),
    )
