"""The temperatures of the train, and what each thermocouple's tip feels."""

from isokin.simulator.conditions import Conditions

_FULL_POWER_C = 220.0
_LEAST_RISE_K = 60.0  # of a heater whose surroundings are already near _FULL_POWER_C
_HEATER_S = 300.0
_JUNCTION_S = 10.0
_WARM_C = 125.0
_STACK_JUNCTION_S = 2.0
_IMPINGER_S = 90.0
_METER_S = 900.0


class Heater:
    """A first-order mass at `true_c`, and a thermocouple that follows it at `sensed_c`."""

    def __init__(self, ambient_c: float, start_warm: bool) -> None:
        self.true_c = self.sensed_c = _WARM_C if start_warm else ambient_c
        # A warm start is kept until the console takes over, however long its menus take.
        self.kept_warm = start_warm
        self.stuck_on = self.open = False

    def step(self, dt_s: float, power: float, unheated_c: float) -> None:
        if self.kept_warm and not power:
            return
        self.kept_warm = False
        settles_c = unheated_c + power * max(_FULL_POWER_C - unheated_c, _LEAST_RISE_K)
        self.true_c += (settles_c - self.true_c) * dt_s / _HEATER_S
        self.sensed_c += (self.true_c - self.sensed_c) * dt_s / _JUNCTION_S


class Heat:
    """Steps must be short beside the shortest time constant, 2 s."""

    def __init__(self, conditions: Conditions) -> None:
        self._stack_c = conditions.stack.temperature_c
        self.ambient_c = ambient_c = conditions.hardware.ambient_c
        self.probe = Heater(ambient_c, conditions.hardware.start_warm)
        self.filter = Heater(ambient_c, conditions.hardware.start_warm)
        self.tip_c = ambient_c
        self.impinger_c = 5.0
        self.ice_melted = False
        self._pump_warmth = 0.0

    @property
    def meter_in_c(self) -> float:
        return self.ambient_c + 8 * self._pump_warmth

    @property
    def meter_out_c(self) -> float:
        return self.ambient_c + 4 * self._pump_warmth

    @property
    def meter_c(self) -> float:
        """Of the gas that the meter measures."""
        return self.ambient_c + 6 * self._pump_warmth

    @property
    def console_c(self) -> float:
        """Inside the case, where the cold junctions and the pressure sensors are."""
        return self.ambient_c + 2 + 5 * self._pump_warmth

    def sensed_c(self, channel: str) -> float:
        match channel:
            case "stack":
                return self.tip_c
            case "probe":
                return self.probe.sensed_c
            case "filter":
                return self.filter.sensed_c
            case "impinger":
                return self.impinger_c
            case "meter_in":
                return self.meter_in_c
            case "meter_out":
                return self.meter_out_c
        return self.ambient_c

    def step(self, dt_s: float, powers: tuple[float, float], in_stack: bool, l_min: float) -> None:
        """`powers` are the probe's and the filter's, 0 to 1; `l_min` flows through the train."""
        around_c = self._stack_c if in_stack else self.ambient_c
        self.tip_c += (around_c - self.tip_c) * dt_s / _STACK_JUNCTION_S
        self.probe.step(dt_s, powers[0], self.ambient_c + (around_c - self.ambient_c) / 3)
        self.filter.step(dt_s, powers[1], self.ambient_c)
        bath_c = max(self.ambient_c, 25.0) + 5 if self.ice_melted else 5.0
        self.impinger_c += (bath_c + 0.25 * l_min - self.impinger_c) * dt_s / _IMPINGER_S
        self._pump_warmth += ((l_min > 0) - self._pump_warmth) * dt_s / _METER_S
