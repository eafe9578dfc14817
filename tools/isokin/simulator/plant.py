"""The sampling train, from the nozzle to the orifice.

Flows are in L/min of dry gas at the ambient temperature and the barometer's pressure, except where
a name says `meter`: those are actual litres inside the gas meter. Its own pressures are in kPa.
"""

import math
from dataclasses import dataclass

from isokin.simulator import gas
from isokin.simulator.conditions import Conditions
from isokin.simulator.heat import Heat, Heater
from isokin.simulator.probe import Probe

_PUMP_SHUT_KPA = 85.0
_PUMP_FREE_L_MIN = 60.0
_VALVE_L_MIN_KPA = 8.0
_VALVE_LAG_S = 0.08
_VENT_LAG_S = 0.1
_PULSATION = 0.03
_LEAK_TEST_KPA = 50.0
_HOLE_L_MIN_KPA = 0.1
_TORN_RESISTANCE = 0.3
_CLOG_PER_S = 0.05
_CLOG_LIMIT = 10.0
# dH@ is the drop across the orifice at this flow of air at 20 C and one atmosphere.
_DH_AT_L_MIN = 21.24
_DH_AT_KG_M3 = gas.mol_m3(gas.ATMOSPHERE_PA, 20.0) * gas.AIR_KG_MOL
_HEAT_STEP_S = 0.2


@dataclass
class Totals:
    """Integrals over time since the world began. Their differences give exact means."""

    nozzle_l: float = 0.0
    ideal_l: float = 0.0
    meter_l: float = 0.0
    pump_s: float = 0.0
    valve_s: float = 0.0
    vacuum_kpa_s: float = 0.0


@dataclass(frozen=True)
class Catch:
    """What the train holds, from the stack gas that really entered the nozzle."""

    dry_normal_m3: float
    condensed_kg: float
    desiccant_kg: float
    pollutants_mg: dict[str, float]


class Plant:
    """Call `advance` up to the present before changing any attribute, and `step` every 50 ms."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._hardware = hardware = conditions.hardware
        self._barometer_pa = conditions.stack.barometer_pa
        self._pulsation = conditions.dice("pulsation")
        self.probe = Probe(conditions)
        self.heat = Heat(conditions)
        self.totals = Totals()
        # What has power, 0 to 1, by signal; `supply` is the heartbeat's gate.
        self.powered: dict[str, float] = dict.fromkeys(
            ("supply", "valve", "pump", "probe_heater", "filter_heater", "zero"), 0.0
        )
        self.sampling = self.plugged = False
        self.valve_stuck = self.meter_stuck = self.holed = self.torn = self.clogging = False
        self.sampling_s = self.vacuum_kpa = self.opening = 0.0
        self.nozzle_l_min = self.meter_l_min = self.dh_pa = 0.0
        self.dial_m3 = 0.0

        self._now_us = 0
        self._stem = self._vented = self._clog = self._pumped_l_min = 0.0
        self._heated_s = [0.0, 0.0]
        self._unheated_s = 0.0
        self._sampled_l = self._filtered_l = self._past_ice_mol = self._weighed_l = 0.0
        self._mol_l = gas.mol_m3(self._barometer_pa, hardware.ambient_c) / 1000
        self._shut_kpa = min(_PUMP_SHUT_KPA, 0.95 * self._barometer_pa / 1000)
        self._kpa_per_l = self._barometer_pa / 1000 / (hardware.glassware_m3 * 1000)
        self.fit_nozzle(hardware.nozzle_m)
        self._meter_gas()

    def fit_nozzle(self, diameter_m: float) -> None:
        dry_mol_m = math.pi / 4 * diameter_m**2 * self.probe.gas.dry_mol_m3
        self._l_min_per_m_s = 60 * dry_mol_m / self._mol_l

    @property
    def resistance(self) -> float:
        """From the nozzle to the vacuum sensor, in kPa per L/min."""
        start, end = self._hardware.resistance_start, self._hardware.resistance_end
        loaded = start + (end - start) * min(1.0, self.sampling_s / self._conditions.planned_s)
        return (loaded + self._clog) * (_TORN_RESISTANCE if self.torn else 1.0)

    @property
    def half_pulses(self) -> int:
        """The edges that the meter's pickup has made, rising and falling."""
        return int(2 * self.dial_m3 / self._hardware.pulse_volume_m3)

    @property
    def pulses_per_s(self) -> float:
        indicated_m3_s = self.meter_l_min / 60_000 / self._hardware.meter_y
        return 0.0 if self.meter_stuck else indicated_m3_s / self._hardware.pulse_volume_m3

    def port_pa(self, channel: str) -> float:
        """The pressure across the ports of one sensor."""
        if channel == "orifice":
            line_pa = self.dh_pa * self._pulsation.gauss(1, _PULSATION)
        elif channel == "vacuum":
            line_pa = -1000 * self.vacuum_kpa
        elif channel == "static":
            line_pa = self.probe.impact_pa
        elif channel == "aux":
            line_pa = self._imbalance_pa()
        else:
            line_pa = self.probe.dp_pa
        return line_pa * (1 - self._vented)

    def catch(self) -> Catch:
        dry_mol = max(0.0, self._sampled_l) * self._mol_l
        water_mol = dry_mol * self.probe.gas.water_per_dry_mol
        desiccant_mol = min(water_mol, max(0.0, self._past_ice_mol))
        normal_m3 = dry_mol * gas.NORMAL_M3_MOL
        truth = self._conditions.stack.pollutants_mg_m3
        caught_mg = {name: mg_m3 * normal_m3 for name, mg_m3 in truth.items()}
        if "particulate" in truth:
            filtered_m3 = max(0.0, self._filtered_l) * self._mol_l * gas.NORMAL_M3_MOL
            caught_mg["particulate"] = truth["particulate"] * filtered_m3
        return Catch(
            normal_m3,
            (water_mol - desiccant_mol) * gas.WATER_KG_MOL,
            desiccant_mol * gas.WATER_KG_MOL,
            caught_mg,
        )

    def advance(self, now_us: int) -> None:
        """Bring the flows up to `now_us`, which is at most one step ahead."""
        dt_s = (now_us - self._now_us) / 1e6
        if dt_s <= 0:
            return
        self._now_us = now_us
        powered = self.powered
        self._flow(dt_s, self._move_valve(dt_s))
        if self._vented != powered["zero"]:
            left = (self._vented - powered["zero"]) * math.exp(-dt_s / _VENT_LAG_S)
            self._vented = powered["zero"] + (left if abs(left) > 1e-9 else 0.0)
        self._heated_s[0] += dt_s * self._power(self.heat.probe, "probe_heater")
        self._heated_s[1] += dt_s * self._power(self.heat.filter, "filter_heater")
        self._unheated_s += dt_s
        if self.sampling and powered["pump"]:
            self.sampling_s += dt_s

    def step(self, dt_s: float) -> None:
        """Move on what changes slowly or by chance."""
        self.probe.step(dt_s)
        clog = self._clog + _CLOG_PER_S * dt_s * self.powered["pump"]
        self._clog = min(clog, _CLOG_LIMIT) if self.clogging else 0.0
        if self._unheated_s >= _HEAT_STEP_S:
            self._step_heat(self._unheated_s)

    def _power(self, heater: Heater, signal: str) -> float:
        return 0.0 if heater.open else self.powered["supply" if heater.stuck_on else signal]

    def _move_valve(self, dt_s: float) -> float:
        """Returns the mean opening over the step."""
        hardware = self._hardware
        if not self.valve_stuck:
            duty, play = self.powered["valve"], hardware.valve_hysteresis / 2
            if self._stem < duty - play:
                self._stem = duty - play
            elif self._stem > duty + play:
                self._stem = duty + play
        lift = (self._stem - hardware.valve_deadband) / (1 - hardware.valve_deadband)
        target = lift**hardware.valve_power if lift > 0 else 0.0
        closed = (self.opening - target) * -math.expm1(-dt_s / _VALVE_LAG_S)
        self.opening -= closed
        return target + closed * _VALVE_LAG_S / dt_s

    def _flow(self, dt_s: float, opening: float) -> None:
        """One implicit midpoint step of the glassware's balance, which loses no gas."""
        hardware, probe, totals = self._hardware, self.probe, self.totals
        # Conductances, in L/min per kPa.
        pump = 0.0
        if self.powered["pump"] and opening > 1e-9:
            pump = 1 / (_PUMP_SHUT_KPA / _PUMP_FREE_L_MIN + 1 / (_VALVE_L_MIN_KPA * opening))
        inlet = 0.0 if self.plugged else 1 / self.resistance
        # Sound joints open as the vacuum pulls on them; a hole is always open.
        leak = hardware.leak_m3_s * 60_000 * abs(self.vacuum_kpa) / _LEAK_TEST_KPA**2
        if self.holed:
            leak += _HOLE_L_MIN_KPA

        minutes = dt_s / 60
        static_kpa = probe.static_pa / 1000
        half = self._kpa_per_l * minutes / 2
        drive = pump * self._shut_kpa - inlet * static_kpa
        mean_kpa = (self.vacuum_kpa + half * drive) / (1 + half * (pump + inlet + leak))
        self.vacuum_kpa = 2 * mean_kpa - self.vacuum_kpa
        self.nozzle_l_min = inlet * (mean_kpa + static_kpa)
        self._pumped_l_min = pump * (self._shut_kpa - mean_kpa)
        self._meter(minutes)

        nozzle_l = self.nozzle_l_min * minutes
        totals.nozzle_l += nozzle_l
        totals.ideal_l += probe.velocity_m_s * self._l_min_per_m_s * minutes
        totals.pump_s += self.powered["pump"] * dt_s
        totals.valve_s += self.powered["valve"] * dt_s
        totals.vacuum_kpa_s += mean_kpa * dt_s
        if probe.position:
            self._sampled_l += nozzle_l
            if not self.torn:
                self._filtered_l += nozzle_l

    def _meter(self, minutes: float) -> None:
        hardware = self._hardware
        # The meter stands upstream of the orifice, so its gas is dH above the barometer.
        squeeze = 1 + self.dh_pa / self._barometer_pa
        self.meter_l_min = l_min = self._pumped_l_min * self._expansion / squeeze
        read = l_min / _DH_AT_L_MIN * (1 + hardware.orifice_error * (l_min / _DH_AT_L_MIN - 0.5))
        self.dh_pa = hardware.orifice_dh_at_pa * read * read * self._relative_density * squeeze
        self.totals.meter_l += l_min * minutes
        if not self.meter_stuck:
            self.dial_m3 += l_min * minutes / 1000 / hardware.meter_y

    def _meter_gas(self) -> None:
        """The silica gel leaves the gas dry. A wet meter saturates it again."""
        meter_c = self.heat.meter_c
        wet = self._hardware.meter == "wet"
        vapour_frac = gas.saturation_pa(meter_c) / self._barometer_pa if wet else 0.0
        mol_m3 = gas.mol_m3(self._barometer_pa, meter_c)
        dry_kg_mol = self.probe.gas.dry_kg_mol if self.probe.position else gas.AIR_KG_MOL
        self._expansion = 1000 * self._mol_l / mol_m3 / (1 - vapour_frac)
        self._relative_density = mol_m3 * gas.wet_kg_mol(dry_kg_mol, vapour_frac) / _DH_AT_KG_M3

    def _step_heat(self, dt_s: float) -> None:
        heat = self.heat
        if self.sampling_s:
            heat.probe.kept_warm = heat.filter.kept_warm = False
        powers = (self._heated_s[0] / dt_s, self._heated_s[1] / dt_s)
        heat.step(dt_s, powers, self.probe.position > 0, self._pumped_l_min)
        self._heated_s = [0.0, 0.0]
        self._unheated_s = 0.0
        self._meter_gas()
        # Gas leaves the last impinger saturated, and the silica gel takes that water.
        vapour_pa = gas.saturation_pa(heat.impinger_c)
        dry_pa = max(self._barometer_pa - 1000 * self.vacuum_kpa - vapour_pa, vapour_pa)
        self._past_ice_mol += (self._sampled_l - self._weighed_l) * self._mol_l * vapour_pa / dry_pa
        self._weighed_l = self._sampled_l

    def _imbalance_pa(self) -> float:
        """An ideal null nozzle: static pressure inside less that outside, by Bernoulli."""
        if not self.probe.position:
            return 0.0
        inside_m_s = self.nozzle_l_min / self._l_min_per_m_s
        return self.probe.gas.kg_m3 * (self.probe.velocity_m_s**2 - inside_m_s**2) / 2
