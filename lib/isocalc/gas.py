"""Properties of the stack gas. Molar masses are in g/mol."""

import math

WATER_MOLAR_MASS = 18.0
AIR_MOLAR_MASS = 28.96
_CRITICAL_K = 647.096
_CRITICAL_PA = 22.064e6
# Wagner and Pruss's saturation line (IAPWS, 1992), as (coefficient, power).
_SATURATION = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)


def kelvin(celsius: float) -> float:
    """Absolute temperature as every method writes it: 273, not 273.15."""
    return celsius + 273


def dry_molar_mass(o2_frac: float, co2_frac: float) -> float:
    """Md = 44 CO2 + 32 O2 + 28 (N2 + CO). A450 8(6), GB/T (8)."""
    return 44 * co2_frac + 32 * o2_frac + 28 * (1 - co2_frac - o2_frac)


def wet_molar_mass(dry: float, moisture_frac: float) -> float:
    """Ms = Md (1 - Bws) + 18 Bws. A450 8(6), GB/T (9)."""
    return dry * (1 - moisture_frac) + WATER_MOLAR_MASS * moisture_frac


def saturation_pa(celsius: float) -> float:
    """The vapour pressure over liquid water; the critical pressure above the critical point."""
    absolute = min(celsius + 273.15, _CRITICAL_K)
    below = 1 - absolute / _CRITICAL_K
    total = sum(factor * below**power for factor, power in _SATURATION)
    return _CRITICAL_PA * math.exp(_CRITICAL_K / absolute * total)


def saturated_frac(celsius: float, pressure_pa: float) -> float:
    """The moisture of saturated gas, Pv / P, and 1 above the boiling point. A101 (5)."""
    return min(1.0, saturation_pa(celsius) / pressure_pa)


def bulbs_frac(dry_c: float, wet_c: float, bulb_pa: float, stack_pa: float) -> float:
    """Xsw = (Pbv - 0.00067 (tc - tb) (Ba + Pb)) / (Ba + Ps), pressures absolute. GB/T (2)."""
    return (saturation_pa(wet_c) - 0.00067 * (dry_c - wet_c) * bulb_pa) / stack_pa


def meter_vapour_frac(meter: str, meter_c: float, meter_pa: float) -> float:
    """The share of vapour in the gas that a "wet" or "dry" meter counts."""
    return saturated_frac(meter_c, meter_pa) if meter == "wet" else 0.0


def static_pa(total_pa: float, dp_pa: float, pitot_cp: float) -> float:
    """Static = total - Cp^2 dp. A441 6(1)2, A450 8(7)."""
    return total_pa - pitot_cp * pitot_cp * dp_pa
