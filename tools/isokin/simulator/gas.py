"""Gas properties from first principles.

Nothing here comes from isocalc or from a method's rounded constants: an error shared with the
firmware would cancel and go unseen.
"""

import math

from isokin.simulator.conditions import Stack

R_J_MOL_K = 8.314462618
ICE_POINT_K = 273.15
ATMOSPHERE_PA = 101325.0
AIR_KG_MOL = 0.0289647
WATER_KG_MOL = 0.01801528
NORMAL_M3_MOL = R_J_MOL_K * ICE_POINT_K / ATMOSPHERE_PA

_CRITICAL_K = 647.096
_CRITICAL_PA = 22.064e6
# The saturation line of Wagner and Pruss (IAPWS 1992): (coefficient, power).
_SATURATION = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)


def saturation_pa(temperature_c: float) -> float:
    """The vapour pressure of water."""
    reduced = min((temperature_c + ICE_POINT_K) / _CRITICAL_K, 1.0)
    return _CRITICAL_PA * math.exp(sum(a * (1 - reduced) ** n for a, n in _SATURATION) / reduced)


def mol_m3(pressure_pa: float, temperature_c: float) -> float:
    """Moles of an ideal gas in a cubic metre."""
    return pressure_pa / (R_J_MOL_K * (temperature_c + ICE_POINT_K))


def wet_kg_mol(dry_kg_mol: float, vapour_frac: float) -> float:
    return dry_kg_mol * (1 - vapour_frac) + WATER_KG_MOL * vapour_frac


class FlueGas:
    """The stack's gas at its own pressure and temperature. Water past saturation is droplets."""

    def __init__(self, stack: Stack) -> None:
        pressure_pa = stack.barometer_pa + stack.static_pa
        nitrogen_frac = 1 - stack.o2_frac - stack.co2_frac - stack.co_frac
        self.dry_kg_mol = (
            0.0319988 * stack.o2_frac
            + 0.0440095 * stack.co2_frac
            + 0.0280101 * stack.co_frac
            + 0.0280134 * nitrogen_frac
        )
        vapour_frac = min(stack.moisture_frac, saturation_pa(stack.temperature_c) / pressure_pa)
        total_mol_m3 = mol_m3(pressure_pa, stack.temperature_c)
        self.dry_mol_m3 = total_mol_m3 * (1 - vapour_frac)
        self.kg_m3 = total_mol_m3 * wet_kg_mol(self.dry_kg_mol, vapour_frac)
        self.water_per_dry_mol = stack.moisture_frac / (1 - stack.moisture_frac)
