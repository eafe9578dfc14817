"""What a board file hands the firmware. For the type checker only; it never goes to a board."""

# ruff: noqa: ANN401
# Buffers are Any because the ports' stubs each spell that type their own way.

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

from console.drivers.mcp23017 import Expander
from console.drivers.sdcard import SDCard
from console.drivers.sensor_bus import SensorBus

Bytes: TypeAlias = bytes | bytearray | memoryview
Buffer: TypeAlias = bytearray | memoryview
Ticks: TypeAlias = Any  # from time.ticks_ms; only ticks_diff may compare two
Output: TypeAlias = Callable[[int], object]

class SPI(Protocol):
    def init(self, *, baudrate: int) -> None: ...
    def write(self, data: Any, /) -> object: ...
    def readinto(self, buffer: Any, write: int, /) -> object: ...
    def write_readinto(self, data: Any, buffer: Any, /) -> object: ...

class I2C(Protocol):
    def writeto(self, address: int, data: Any, /) -> object: ...
    def writeto_mem(self, address: int, register: int, data: Any, /) -> None: ...
    def readfrom_mem_into(self, address: int, register: int, buffer: Any, /) -> None: ...

class Board(Protocol):
    name: str
    serial: str
    sensor_bus: SensorBus
    pressure_sensors: dict[str, tuple[int, str, float, int]]
    thermocouples: dict[str, int]
    i2c: I2C
    i2c_addresses: dict[str, int]
    expander: Expander
    key_bits: dict[str, int]
    card: SDCard
    outputs: dict[str, Output]
    """`valve` takes a duty of 0 to 65535; the others take 0 or 1."""

    def stop_pressed(self) -> bool: ...
    def pulses(self) -> int:
        """The gas meter's pulse count, modulo 65536. Allocates nothing."""
    def clear_i2c(self) -> None: ...
    def start_timer(self, period_ms: int, callback: Callable[[Any], None]) -> None: ...
    def stop_timer(self) -> None: ...
    def start_watchdog(self, timeout_ms: int) -> Callable[[], None]:
        """Arms the watchdog for good, and returns the function that feeds it."""
    def was_reset(self) -> bool: ...
    def set_file_time(self, now: tuple[int, int, int, int, int, int]) -> None: ...
