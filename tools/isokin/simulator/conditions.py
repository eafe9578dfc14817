"""What is true in one simulated world. Plain data, which the firmware never sees."""

import random
from dataclasses import dataclass, field

# Dry gas at 0 C and 101.325 kPa.
POLLUTANTS_MG_M3 = {
    "particulate": 20.0,
    "hcl": 12.0,
    "hbr": 2.0,
    "hf": 1.0,
    "cl2": 1.5,
    "br2": 0.8,
    "h2so4": 8.0,
}


@dataclass(frozen=True)
class Stack:
    """The flue gas. Its O2, CO2 and CO are fractions of the dry gas; the rest is nitrogen."""

    velocity_m_s: float = 15.0
    profile: tuple[float, ...] = (1.0,)
    yaw_deg: tuple[float, ...] = (0.0,)  # by point, repeating; the velocity is the axial part
    temperature_c: float = 150.0
    moisture_frac: float = 0.12
    turbulence: float = 0.05
    o2_frac: float = 0.09
    co2_frac: float = 0.10
    co_frac: float = 0.0
    static_pa: float = -120.0
    barometer_pa: float = 101325.0
    pollutants_mg_m3: dict[str, float] = field(default_factory=POLLUTANTS_MG_M3.copy)


@dataclass(frozen=True)
class Hardware:
    """The train and the console's parts. Resistances are in kPa per L/min."""

    nozzle_m: float = 0.00635
    pitot_cp: float = 0.84
    meter: str = "dry"
    meter_y: float = 1.0
    orifice_dh_at_pa: float = 458.0
    pulse_volume_m3: float = 2e-6
    valve_deadband: float = 0.2
    valve_hysteresis: float = 0.04
    valve_power: float = 1.5
    resistance_start: float = 0.5
    resistance_end: float = 1.0
    orifice_error: float = 0.03
    glassware_m3: float = 0.003
    leak_m3_s: float = 0.1 / 60_000  # at 50 kPa of vacuum
    ambient_c: float = 25.0
    start_warm: bool = False
    pitot_offset_pa: float = 2.5
    pitot_drift_pa_s: float = 0.1 / 3600
    sensor_noise: float = 1.0
    thermocouple_error_c: float = 0.5
    card: str = "fat32"
    card_stall_chance: float = 0.02
    card_stall_s: float | None = None  # None: 100 to 250 ms


@dataclass(frozen=True)
class Fault:
    """`at_s` counts sampling time. `duration_s` counts all time, and None is for good."""

    kind: str
    at_s: float = 0.0
    duration_s: float | None = None
    channel: str | None = None


@dataclass(frozen=True)
class Conditions:
    """Everything that decides how a world behaves. The filter loads up over `planned_s`."""

    seed: int = 1
    stack: Stack = field(default_factory=Stack)
    hardware: Hardware = field(default_factory=Hardware)
    faults: tuple[Fault, ...] = ()
    planned_s: float = 3600.0

    def dice(self, name: str) -> random.Random:
        """A random stream for one part, so that using one part never changes another's luck."""
        return random.Random(f"{self.seed}:{name}")
