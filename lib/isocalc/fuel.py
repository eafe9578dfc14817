"""Moisture and flow from what was burnt. A101 6(4)2(1) and (9).

Volumes are standard cubic metres for a kilogram of solid or liquid fuel, or for a standard cubic
metre of fuel gas.
"""

from isocalc import combustion, gas
from isocalc.run import Data

_VAPOUR_M3_KG = 22.4 / 18
_AIR_KG_M3 = 29 / 22.4

MOST_FRAC = 1.02  # what the rounded parts of an analysis may add up to
ELEMENTS = ("carbon", "hydrogen", "sulfur", "nitrogen", "oxygen", "water")
# Atoms of carbon, hydrogen and oxygen in each part of a fuel gas.
GASES = {
    "h2": (0, 2, 0),
    "co": (1, 0, 1),
    "co2": (1, 0, 2),
    "o2": (0, 0, 2),
    "n2": (0, 0, 0),
    "ch4": (1, 4, 0),
    "c2h2": (2, 2, 0),
    "c2h4": (2, 4, 0),
    "c2h6": (2, 6, 0),
    "c3h6": (3, 6, 0),
    "c3h8": (3, 8, 0),
    "c4h8": (4, 8, 0),
    "c4h10": (4, 10, 0),
    "c5h12": (5, 12, 0),
}


class Fuel(Data):
    parts: "dict[str, float]" = {}  # mass shares of ELEMENTS, or volume shares of GASES
    is_gas = False
    dry_gas_from = "air"  # for solid or liquid fuel: the air ratio, or a "carbon" balance
    humidity_frac = 0.0  # relative, of the combustion air
    air_temperature_c = 0.0
    added_water = 0.0  # kilograms of steam or of water from the product, for a unit of fuel
    rate_per_s: "float | None" = None


class Flue:
    """The gas from a unit of fuel."""

    def __init__(self, air_ratio: float, dry_m3: float, wet_m3: float, water_kg: float) -> None:
        self.air_ratio = air_ratio
        self.dry_m3 = dry_m3
        self.wet_m3 = wet_m3
        self.moisture_frac = water_kg * _VAPOUR_M3_KG / wet_m3  # (2)


def air_humidity(relative_frac: float, air_c: float, barometer_pa: float) -> float:
    """Kilograms of water in a kilogram of dry air: X = 0.622 f Pv / (Pa - f Pv). A101 6(4)2(1)."""
    vapour_pa = relative_frac * gas.saturation_pa(air_c)
    return 0.622 * vapour_pa / (barometer_pa - vapour_pa)


def theoretical_air_m3(fuel: Fuel) -> float:
    """Ao. The text prints it for solid and liquid fuel; for a gas it is plain stoichiometry."""
    if fuel.is_gas:
        carbon, hydrogen, oxygen = _atoms(fuel)
        return (carbon + hydrogen / 4 - oxygen / 2) / 0.21
    carbon, hydrogen, sulfur, _, oxygen, _ = _elements(fuel)
    return 8.89 * carbon + 26.7 * (hydrogen - oxygen / 8) + 3.33 * sulfur


def flue_gas(
    fuel: Fuel, o2_frac: float, co2_frac: float, co_frac: float, barometer_pa: float
) -> Flue:
    """Equations (2) to (4). Raises ValueError where the flue gas cannot be this fuel's."""
    ratio = combustion.excess_air_by_nitrogen(o2_frac, co2_frac, co_frac, 3.76)
    air_m3 = theoretical_air_m3(fuel)
    if air_m3 <= 0:
        raise ValueError("has nothing that burns")
    if ratio is None:
        raise ValueError("cannot have given a flue gas with so much oxygen")
    humidity = air_humidity(fuel.humidity_frac, fuel.air_temperature_c, barometer_pa)
    from_air_kg = _AIR_KG_M3 * ratio * air_m3 * humidity
    if fuel.is_gas:
        carbon_m3, hydrogen, _ = _atoms(fuel)
        own_kg = hydrogen / 2 / _VAPOUR_M3_KG + fuel.added_water
        dry_m3 = _by_carbon(carbon_m3, co2_frac + co_frac)
        # As printed, (4) leaves the air's humidity out of the volume.
        return Flue(ratio, dry_m3, dry_m3 + own_kg * _VAPOUR_M3_KG, own_kg + from_air_kg)
    carbon, hydrogen, sulfur, nitrogen, _, water = _elements(fuel)
    burnt_m3 = 1.867 * carbon + 0.7 * sulfur
    if fuel.dry_gas_from == "carbon":
        dry_m3 = _by_carbon(burnt_m3, co2_frac + co_frac)
    else:
        dry_m3 = (ratio - 0.21) * air_m3 + burnt_m3 + 0.8 * nitrogen
    water_kg = from_air_kg + water + 9 * hydrogen + fuel.added_water
    return Flue(ratio, dry_m3, dry_m3 + water_kg * _VAPOUR_M3_KG, water_kg)


def _by_carbon(burnt_m3: float, in_flue_frac: float) -> float:
    if burnt_m3 <= 0 or in_flue_frac <= 0:
        raise ValueError("needs carbon in the fuel and in the flue gas for its carbon balance")
    return burnt_m3 / in_flue_frac


def _elements(fuel: Fuel) -> "list[float]":
    return [fuel.parts.get(name, 0.0) for name in ELEMENTS]


def _atoms(fuel: Fuel) -> "list[float]":
    return [sum(share * GASES[name][at] for name, share in fuel.parts.items()) for at in range(3)]
