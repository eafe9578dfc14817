"""Moisture without a water catch."""

from isocalc import gas
from isocalc.run import Data


class Bulbs(Data):
    dry_c = 0.0
    wet_c = 0.0
    pressure_pa = 0.0  # gauge, at the wet bulb


def from_bulbs(bulbs: Bulbs, barometer_pa: float, stack_pa: float) -> float:
    """GB/T (2)."""
    return gas.bulbs_frac(bulbs.dry_c, bulbs.wet_c, barometer_pa + bulbs.pressure_pa, stack_pa)
