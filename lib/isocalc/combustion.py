"""Excess air, and concentrations corrected for it."""


def excess_air(o2_frac: float, air_o2_frac: float = 0.21) -> "float | None":
    """21 / (21 - O2). GB/T (31). None for gas with as much oxygen as air."""
    return air_o2_frac / (air_o2_frac - o2_frac) if o2_frac < air_o2_frac - 1e-6 else None


def excess_air_by_nitrogen(
    o2_frac: float, co2_frac: float, co_frac: float, n2_per_o2: float = 79 / 21
) -> "float | None":
    """N2 / (N2 - 79/21 (O2 - CO/2)). GB/T (32); A101's air ratio m has 3.76 for 79/21."""
    nitrogen = 1 - o2_frac - co2_frac - co_frac
    burnt = nitrogen - n2_per_o2 * (o2_frac - 0.5 * co_frac)
    return nitrogen / burnt if burnt > 1e-6 else None


def oxygen_factor(o2_frac: float, reference_frac: float, air_o2_frac: float) -> "float | None":
    """(21 - reference) / (21 - O2), which corrects a concentration to the reference oxygen."""
    measured = excess_air(o2_frac, air_o2_frac)
    return None if measured is None else measured * (1 - reference_frac / air_o2_frac)
