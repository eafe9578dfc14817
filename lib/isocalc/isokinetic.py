"""Velocity, and the flow that matches it at the nozzle. Pressures here are absolute, but for dp."""

import math

from isocalc import gas
from isocalc.gas import kelvin
from isocalc.units import MMH2O_PA, MMHG_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Method

# dH@ is the orifice's drop at this flow of air at 20 C and 760 mmHg.
RATED_M3_S = 0.02124 / 60


class Stack:
    """The state of the gas at the nozzle."""

    def __init__(
        self, stack_c: float, stack_pa: float, dry_molar_mass: float, moisture_frac: float
    ) -> None:
        self.stack_c = stack_c
        self.stack_pa = stack_pa
        self.dry_molar_mass = dry_molar_mass
        self.moisture_frac = moisture_frac
        self.wet_molar_mass = gas.wet_molar_mass(dry_molar_mass, moisture_frac)


def circle_m2(diameter_m: float) -> float:
    return math.pi / 4 * diameter_m * diameter_m


def velocity_m_s(method: "Method", stack: Stack, pitot_cp: float, dp_pa: float) -> float:
    """v = K Cp sqrt(dp Ts / (Ps Ms)). A101 (6) and (7), A103 (1), A450 8(9), GB/T (10)."""
    ratio = dp_pa * kelvin(stack.stack_c) / (stack.stack_pa * stack.wet_molar_mass)
    return method.velocity_k * pitot_cp * math.sqrt(ratio)


def meter_flow_m3_s(
    stack: Stack,
    velocity_m_s: float,
    nozzle_m: float,
    meter_c: float,
    meter_pa: float,
    meter: str = "dry",
) -> float:
    """The true flow through a dry or wet meter that is isokinetic. A101 (12), A441 (5)."""
    dry_pa = meter_pa * (1 - gas.meter_vapour_frac(meter, meter_c, meter_pa))
    nozzle_flow = circle_m2(nozzle_m) * velocity_m_s * (1 - stack.moisture_frac)
    return nozzle_flow * kelvin(meter_c) / kelvin(stack.stack_c) * stack.stack_pa / dry_pa


def k_factor(
    stack: Stack,
    pitot_cp: float,
    nozzle_m: float,
    orifice_dh_at_pa: float,
    meter_c: float,
    meter_pa: float,
    meter: str = "dry",
) -> float:
    """dH / dp for isokinetic flow. A450 8(11).

    K = 8.038e-5 Cp^2 dH@ Dn^4 (1 - Bws)^2 (Md / Ms) (Tm / Ts) (Ps / Pm), in mm and mmH2O.
    After a wet meter the orifice also passes that meter's vapour.
    """
    vapour = gas.meter_vapour_frac(meter, meter_c, meter_pa)
    train = 8.038e-5 * pitot_cp**2 * orifice_dh_at_pa / MMH2O_PA * (nozzle_m * 1000) ** 4
    water = ((1 - stack.moisture_frac) / (1 - vapour)) ** 2
    mass = gas.wet_molar_mass(stack.dry_molar_mass, vapour) / stack.wet_molar_mass
    state = kelvin(meter_c) / kelvin(stack.stack_c) * stack.stack_pa / meter_pa
    return train * water * mass * state


def orifice_flow_m3_s(
    dh_pa: float, orifice_dh_at_pa: float, meter_c: float, meter_pa: float, molar_mass: float
) -> float:
    """The flow at the meter that an orifice's dH stands for: it goes as sqrt(dH Tm / (Pm M))."""
    state = kelvin(meter_c) / 293 * 760 * MMHG_PA / meter_pa * gas.AIR_MOLAR_MASS / molar_mass
    return RATED_M3_S * math.sqrt(max(dh_pa, 0.0) / orifice_dh_at_pa * state)


def ideal_nozzle_m(stack: Stack, pitot_cp: float, dp_pa: float) -> float:
    """The bore that draws the rated flow. A450 8(10).

    Dn = sqrt(33.38 / (Cp (1 - Bws)) sqrt(Ts Ms / (Ps dp))), in mm, mmHg and mmH2O.
    """
    pressures = stack.stack_pa / MMHG_PA * dp_pa / MMH2O_PA
    root = math.sqrt(kelvin(stack.stack_c) * stack.wet_molar_mass / pressures)
    return math.sqrt(33.38 / (pitot_cp * (1 - stack.moisture_frac)) * root) / 1000


def standard_volume_m3(
    method: "Method", volume_m3: float, meter_c: float, meter_pa: float, meter: str = "dry"
) -> float:
    """A metered volume, Y included, as dry gas at the method's own standard state.

    A101 (11), A441 (6), A450 8(4), GB/T (23).
    """
    dry_pa = meter_pa * (1 - gas.meter_vapour_frac(meter, meter_c, meter_pa))
    return method.meter_k_pa * volume_m3 * dry_pa / kelvin(meter_c)


def stack_volume_m3(method: "Method", stack: Stack, standard_m3: float) -> float:
    """A dry standard volume as the wet gas that it was in the stack. A101 (14)."""
    wet_m3 = standard_m3 / (1 - stack.moisture_frac)
    return method.isokinetic_pa_k * wet_m3 * kelvin(stack.stack_c) / stack.stack_pa


def isokinetic_frac(
    method: "Method",
    stack: Stack,
    standard_m3: float,
    velocity_m_s: float,
    nozzle_m: float,
    duration_s: float,
) -> "float | None":
    """Gas drawn over gas that met the nozzle; 1 is isokinetic. None with no flow. A450 8(12)."""
    met_m3 = velocity_m_s * circle_m2(nozzle_m) * duration_s
    return stack_volume_m3(method, stack, standard_m3) / met_m3 if met_m3 > 0 else None
