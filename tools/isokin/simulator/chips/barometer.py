"""ST LPS22HB barometer, on I2C."""

import random
from collections.abc import Callable

from isokin.simulator.chips.base import RegisterChip, Timeline

_WHO_AM_I = 0x0F
_CONTROL_1 = 0x10
_CONTROL_2 = 0x11
_STATUS = 0x27
_PRESSURE = 0x28
_PRESSURE_HIGH = 0x2A
_TEMPERATURE_HIGH = 0x2C
_WRITABLE = {0x0B, 0x0C, 0x0D, 0x10, 0x11, 0x12, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19, 0x1A}
_RATES_HZ = (0, 1, 10, 25, 50, 75, 0, 0)
_ONE_SHOT = 0x01
_RESET = 0x04
_AUTO_INCREMENT = 0x10
_BOOT = 0x80
_ONE_SHOT_US = 15_000


class Barometer(RegisterChip):
    """`sense` gives the absolute pressure in Pa, and the chip's temperature in C."""

    size = 0x34

    def __init__(
        self, timeline: Timeline, sense: Callable[[], tuple[float, float]], dice: random.Random
    ) -> None:
        super().__init__(timeline, "barometer")
        self._sense = sense
        self._dice = dice
        self.noise_pa = 2.0
        self.offset_pa = 0.0
        self.power_up()

    def power_up(self) -> None:
        self._registers = bytearray(self.size)
        self._registers[_WHO_AM_I] = 0xB1
        self._registers[_CONTROL_2] = _AUTO_INCREMENT
        self._due_us: int | None = None

    def _period_us(self) -> int | None:
        rate_hz = _RATES_HZ[self._registers[_CONTROL_1] >> 4 & 7]
        return 1_000_000 // rate_hz if rate_hz else None

    def _start(self) -> None:
        now_us = self._timeline.now_us
        if self._due_us is None or now_us < self._due_us:
            return
        period_us = self._period_us()
        self._due_us = period_us and now_us + period_us - (now_us - self._due_us) % period_us
        pressure_pa, temperature_c = self._sense()
        pressure = round(self._dice.gauss(pressure_pa + self.offset_pa, self.noise_pa) * 40.96)
        warmth = round(temperature_c * 100).to_bytes(2, "little", signed=True)
        self._registers[_PRESSURE : _TEMPERATURE_HIGH + 1] = pressure.to_bytes(3, "little") + warmth
        self._registers[_STATUS] = 0x03
        self._registers[_CONTROL_2] &= ~_ONE_SHOT

    def _after(self, register: int) -> int:
        moves = self._registers[_CONTROL_2] & _AUTO_INCREMENT
        return super()._after(register) if moves else register

    def _load(self, register: int) -> int:
        if register == _PRESSURE_HIGH:
            self._registers[_STATUS] &= ~0x01
        elif register == _TEMPERATURE_HIGH:
            self._registers[_STATUS] &= ~0x02
        return self._registers[register]

    def _store(self, register: int, value: int) -> None:
        if register not in _WRITABLE:
            self.violate(f"write to register 0x{register:02X}, which is reserved or read-only")
        elif register == _CONTROL_2 and value & _RESET:
            self.power_up()
        elif register == _CONTROL_2:
            self._registers[register] = value & ~_BOOT
            if value & _ONE_SHOT and not self._period_us():
                self._due_us = self._timeline.now_us + _ONE_SHOT_US
        else:
            self._registers[register] = value
            if register == _CONTROL_1:
                period_us = self._period_us()
                self._due_us = period_us and self._timeline.now_us + period_us
