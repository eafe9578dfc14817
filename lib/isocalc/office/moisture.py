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


def air_humidity(relative_frac: float, air_c: float, barometer_pa: float) -> float:
    """Kilograms of water in a kilogram of dry air: X = 0.622 f Pv / (Pa - f Pv). A101 6(4)2(1)."""
    vapour_pa = relative_frac * gas.saturation_pa(air_c)
    return 0.622 * vapour_pa / (barometer_pa - vapour_pa)
