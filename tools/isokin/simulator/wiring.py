"""A board's wiring, read from the same files that the firmware is built from."""

import runpy
from dataclasses import dataclass

from isokin import bundle


@dataclass(frozen=True)
class Port:
    """What the world must know of a MicroPython port."""

    name: str
    flash_blocks: int
    flash_program_size: int
    boot_us: int  # from reset to boot.py
    keeps_outputs: bool  # through a restart
    input_only: range  # these GPIOs have no pull-up of their own, and get one on the board


_PORTS = {
    "pico": Port("rp2", 352, 256, 250_000, False, range(0)),
    "esp32": Port("esp32", 512, 32, 900_000, True, range(34, 40)),
}

_PULLED_UP = ("i2c_sda", "i2c_scl", "decoder_enable", "card_select", "meter_pulse")


class Wiring:
    def __init__(self, board: str) -> None:
        parts = runpy.run_path(str(bundle.ROOT / "boards" / "parts.py"))
        pins = runpy.run_path(str(bundle.ROOT / "boards" / board / "pins.py"))
        self.board = board
        self.port = _PORTS[board]
        self.gpio: dict[str, int] = pins["GPIO"]
        self.expander_outputs: dict[str, int] = pins["EXPANDER_OUTPUTS"]
        self.pressure_sensors: dict[str, tuple[int, str, float, int]] = parts["PRESSURE_SENSORS"]
        self.thermocouples: dict[str, int] = parts["THERMOCOUPLES"]
        self.i2c_addresses: dict[str, int] = parts["I2C_ADDRESSES"]
        self.key_bits: dict[str, int] = parts["KEY_BITS"]
        # A mask of the GPIOs that rest high whatever the processor's own pulls.
        self.pulled_up = sum(
            1 << gpio
            for signal, gpio in self.gpio.items()
            if signal in _PULLED_UP or gpio in self.port.input_only
        )
