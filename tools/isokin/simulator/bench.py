"""A calibration bench: a reference meter on the exhaust, baths, and sources of pressure."""

import math
from functools import lru_cache

from isokin.simulator import gas
from isokin.simulator.world import World

_STEP_S = 0.25


class Bench:
    """Get it with `bench_of`. Its references are exact, apart from the meter's known factor."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.wet = True
        self.reference_y = 1.0
        self.dial_m3 = 0.0
        self.baths_c: dict[str, float] = {}
        """Thermocouples that are in a bath, by channel."""
        self.applied_pa: dict[str, float] = {}
        """Pressure sensors that are teed to a source, by channel."""
        self.spans: dict[str, float] = {}
        """What a pressure sensor reads for each true pascal, where it is not 1."""
        self.meter_side_decay_s = math.inf
        """The time constant of a leak between pump and orifice."""
        self._clamped = False
        self._counted_l = world.plant.totals.meter_l
        plant = world.plant
        self._line_pa, self._sensed_c = plant.port_pa, plant.heat.sensed_c
        plant.port_pa = self._port_pa
        plant.heat.sensed_c = lambda channel: self.baths_c.get(channel, self._sensed_c(channel))
        self._step()

    def blow_into_exhaust(self, pressure_pa: float) -> None:
        """Pressurise the meter's side, with the orifice's low line open, and clamp the tube."""
        self.applied_pa["orifice"] = pressure_pa
        self._clamped = True

    def disconnect(self) -> None:
        self.applied_pa.clear()
        self.baths_c.clear()
        self._clamped = False

    def _port_pa(self, channel: str) -> float:
        vented = self._world.plant.powered["zero"]
        applied = channel in self.applied_pa and not vented
        true_pa = self.applied_pa[channel] if applied else self._line_pa(channel)
        return true_pa * self.spans.get(channel, 1.0)

    def _step(self) -> None:
        world, plant = self._world, self._world.plant
        if self._clamped:
            self.applied_pa["orifice"] *= math.exp(-_STEP_S / self.meter_side_decay_s)
        passed_m3 = (plant.totals.meter_l - self._counted_l) / 1000
        self._counted_l = plant.totals.meter_l
        air_pa, room_c = world.conditions.stack.barometer_pa, plant.heat.ambient_c
        mol = passed_m3 * gas.mol_m3(air_pa + plant.dh_pa, plant.heat.meter_c)
        if self.wet:
            if world.conditions.hardware.meter == "wet":
                mol *= 1 - gas.saturation_pa(plant.heat.meter_c) / air_pa
            mol /= 1 - gas.saturation_pa(room_c) / air_pa
        self.dial_m3 += mol / gas.mol_m3(air_pa, room_c) / self.reference_y
        world.after(_STEP_S, self._step)


@lru_cache(1)
def bench_of(world: World) -> Bench:
    """The bench that the console stands on. It is set up when it is first asked for."""
    return Bench(world)
