"""A gas meter and its orifice against a reference meter. Pressures are absolute."""

from isocalc import gas, isokinetic
from isocalc.gas import kelvin


def true_volume_m3(
    reference_m3: float,
    reference_c: float,
    reference_pa: float,
    reference: str,
    meter_c: float,
    meter_pa: float,
) -> float:
    """What a "wet" or "dry" reference measured, its Y included, as dry gas at the meter's state.

    Over the meter's own count this is its Y. GB/T (42), A450 9(1)1.
    """
    dry_pa = reference_pa * (1 - gas.meter_vapour_frac(reference, reference_c, reference_pa))
    return reference_m3 * dry_pa / meter_pa * kelvin(meter_c) / kelvin(reference_c)


def orifice_dh_at_pa(dh_pa: float, true_m3_s: float, meter_c: float, meter_pa: float) -> float:
    """dH@, from the dH that a true flow of air at the meter gave. A450 8(11)."""
    rated_m3_s = isokinetic.orifice_flow_m3_s(1.0, 1.0, meter_c, meter_pa, gas.AIR_MOLAR_MASS)
    return dh_pa * (rated_m3_s / true_m3_s) ** 2
