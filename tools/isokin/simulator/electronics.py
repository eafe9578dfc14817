"""The console's circuit board: every chip, wired to the plant and to the processor's pins."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from isokin.simulator.buses import CardBus, I2cBus, SensorBus, SpiBus
from isokin.simulator.chips.barometer import Barometer
from isokin.simulator.chips.base import Chip, I2cChip, SpiChip, Timeline
from isokin.simulator.chips.clock import Clock
from isokin.simulator.chips.display import Display
from isokin.simulator.chips.expander import Expander
from isokin.simulator.chips.flash import Flash
from isokin.simulator.chips.pressure import PressureSensor
from isokin.simulator.chips.sdcard import SdCard
from isokin.simulator.chips.thermocouple import Thermocouple
from isokin.simulator.conditions import Conditions
from isokin.simulator.plant import Plant
from isokin.simulator.wiring import Wiring

START = datetime(2026, 3, 2, 9, 0, 0)
"""What the clock chip reads when a world begins."""

GATED = ("valve", "pump", "probe_heater", "filter_heater")
OUTPUTS = (*GATED, "zero", "buzzer")
_GATE_US = 1_000_000
# Readings this close together share one state of the plant.
_FRESH_US = 4000
_ABP2_OFFSET = 0.0025  # of full scale, at most

Action = Callable[[], None]


class Electronics:
    """`raw` holds each output as the firmware drives it, 0 to 1, before the heartbeat's gate."""

    def __init__(
        self, timeline: Timeline, conditions: Conditions, wiring: Wiring, plant: Plant
    ) -> None:
        self._timeline = timeline
        self._conditions = conditions
        self._wiring = wiring
        self._plant = plant
        self._signals = {gpio: signal for signal, gpio in wiring.gpio.items()}
        self._sensed_us = self._gate_until_us = 0
        self._heartbeat = False
        self.raw: dict[str, float] = dict.fromkeys(OUTPUTS, 0.0)
        self.stop_pressed = False

        self.pressure = {name: self._pressure_sensor(name) for name in wiring.pressure_sensors}
        self.thermocouples = {name: self._thermocouple(name) for name in wiring.thermocouples}
        selects: dict[int, SpiChip] = {
            **{wiring.pressure_sensors[name][0]: chip for name, chip in self.pressure.items()},
            **{wiring.thermocouples[name]: chip for name, chip in self.thermocouples.items()},
        }
        self.sensor_bus = SensorBus(timeline, selects)

        keys = sum(1 << bit for bit in wiring.key_bits.values())
        self.expander = Expander(timeline, keys, self._drive_from_expander)
        self.display = Display(timeline, conditions.dice("display"))
        self.barometer = Barometer(timeline, self._sense_air, conditions.dice("barometer"))
        self.barometer.noise_pa *= conditions.hardware.sensor_noise
        self.clock = Clock(timeline, START)
        on_i2c: list[I2cChip] = [self.expander, self.display, self.barometer, self.clock]
        addresses = {wiring.i2c_addresses[chip.name]: chip for chip in on_i2c}
        self.i2c = I2cBus(timeline, addresses, conditions.dice("i2c"))

        self.card = SdCard(timeline, conditions.dice("card"))
        self.card.stall_chance = conditions.hardware.card_stall_chance
        if conditions.hardware.card_stall_s is not None:
            self.card.stall_us = round(conditions.hardware.card_stall_s * 1e6)
        self.card_bus = CardBus(self.card)
        self.flash = Flash(timeline, wiring.port.flash_blocks)
        self._chips: list[Chip] = [*selects.values(), *on_i2c, self.card]

    def pin_action(self, gpio: int, level: bool | None) -> Action:
        """What follows when `gpio` is driven to `level`, or let go (None) to its resistor."""
        signal = self._signals.get(gpio, "")
        if signal in OUTPUTS:
            return partial(self.drive, signal, float(bool(level)))
        if signal.startswith("decoder_a"):
            return partial(self.sensor_bus.set_address_bit, 1 << int(signal[-1]), bool(level))
        actions: dict[str, Action] = {
            "heartbeat": partial(self._beat, bool(level)),
            "decoder_enable": partial(self.sensor_bus.set_enabled, level is False),
            "card_select": partial(self.card.set_selected, level is False),
            "i2c_scl": partial(self.i2c.set_scl, level is not False),
        }
        if signal in ("stop", "meter_pulse", "sensor_miso", "card_miso") and level is not None:
            return partial(self._timeline.violate, f"{signal}: an input is driven")
        return actions.get(signal, lambda: None)

    def set_pwm(self, gpio: int, duty: float) -> None:
        signal = self._signals.get(gpio, f"GPIO {gpio}")
        if signal in OUTPUTS:
            self.drive(signal, duty)
        if signal != "valve" and 0 < duty < 1:
            self._timeline.violate(f"{signal}: cannot take PWM")

    def spi_bus(self, sck: int, mosi: int, miso: int) -> SpiBus:
        """The bus that these pins lead to."""
        wired = [self._signals.get(gpio) for gpio in (sck, mosi, miso)]
        for name, bus in (("sensor", self.sensor_bus), ("card", self.card_bus)):
            if wired == [f"{name}_sck", f"{name}_mosi", f"{name}_miso"]:
                return bus
        return SpiBus()

    def set_up_i2c(self, sda: int, scl: int, hz: int) -> None:
        gpio = self._wiring.gpio
        self.i2c.hz = hz if (sda, scl) == (gpio["i2c_sda"], gpio["i2c_scl"]) else 0

    def levels(self) -> tuple[int, int]:
        """Masks of the GPIOs that the outside holds high, and low."""
        gpio = self._wiring.gpio
        low = self.stop_pressed << gpio["stop"] | bool(self.i2c.stuck_clocks) << gpio["i2c_sda"]
        # The meter's pickup is high for the first half of each pulse.
        low |= self._plant.half_pulses % 2 << gpio["meter_pulse"]
        return self._wiring.pulled_up & ~low, low

    def drive(self, signal: str, level: float) -> None:
        if self.raw[signal] != level:
            self.raw[signal] = level
            self._apply()

    def check_gate(self) -> None:
        if self._plant.powered["supply"] and self._timeline.now_us >= self._gate_until_us:
            self._apply()

    def release_pins(self) -> None:
        for gpio in sorted(self._signals, key=lambda n: self._signals[n] != "decoder_enable"):
            self.pin_action(gpio, None)()

    def lose_power(self, torn: bool) -> None:
        self.card.lose_power(torn)
        self.flash.lose_power()
        for chip in self.pressure.values():
            chip.power_up()  # forgets a frame that was cut short
        self.release_pins()
        self.display.power_up()
        self.i2c.set_stuck(False)
        self.raw.update(dict.fromkeys(OUTPUTS, 0.0))
        self._gate_until_us = 0
        self._apply()

    def power_up(self) -> None:
        for chip in self._chips:
            chip.power_up()

    def refresh(self) -> None:
        """Bring the plant up to date for a reading."""
        now_us = self._timeline.now_us
        if now_us - self._sensed_us >= _FRESH_US:
            self._sensed_us = now_us
            self._plant.advance(now_us)

    def _beat(self, level: bool) -> None:
        if level != self._heartbeat:
            self._heartbeat = level
            self._gate_until_us = self._timeline.now_us + _GATE_US
            if not self._plant.powered["supply"]:
                self._apply()

    def _apply(self) -> None:
        self._plant.advance(self._timeline.now_us)
        powered, raw = self._plant.powered, self.raw
        powered["supply"] = supply = float(self._timeline.now_us < self._gate_until_us)
        powered["zero"] = raw["zero"]
        for signal in GATED:
            powered[signal] = raw[signal] * supply

    def _drive_from_expander(self, high: int) -> None:
        for signal, bit in self._wiring.expander_outputs.items():
            self.drive(signal, float(high >> bit & 1))

    def _pressure_sensor(self, channel: str) -> PressureSensor:
        def sense() -> tuple[float, float]:
            self.refresh()
            return self._plant.port_pa(channel), self._plant.heat.console_c

        hardware = self._conditions.hardware
        _, family, full_scale_pa, bits = self._wiring.pressure_sensors[channel]
        name = f"{channel} sensor"
        dice = self._conditions.dice(name)
        chip = PressureSensor(self._timeline, name, (family, full_scale_pa, bits), sense, dice)
        worst_pa = hardware.pitot_offset_pa if family == "DLHR" else _ABP2_OFFSET * full_scale_pa
        chip.offset_pa = dice.uniform(-worst_pa, worst_pa)
        chip.drift_pa_s = dice.choice((-1, 1)) * hardware.pitot_drift_pa_s
        chip.noise_pa *= hardware.sensor_noise
        return chip

    def _thermocouple(self, channel: str) -> Thermocouple:
        heat, hardware = self._plant.heat, self._conditions.hardware
        name = f"{channel} thermocouple"
        dice = self._conditions.dice(name)
        chip = Thermocouple(
            self._timeline, name, lambda: (heat.sensed_c(channel), heat.console_c), dice
        )
        chip.error_c = dice.uniform(-1, 1) * hardware.thermocouple_error_c
        chip.noise_c *= hardware.sensor_noise
        return chip

    def _sense_air(self) -> tuple[float, float]:
        return self._conditions.stack.barometer_pa, self._plant.heat.console_c
