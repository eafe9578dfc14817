"""Sample volumes that no gas meter counted, and the rotameter. GB/T 8.3.2 and 10.

Each volume is of dry gas at 273 K and 101 300 Pa. Pressures are absolute.
"""

import math

from isocalc import gas
from isocalc.gas import kelvin
from isocalc.run import Data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.isokinetic import Stack

_K_PER_PA = 273 / 101300


class Syringe(Data):
    volume_m3 = 0.0
    temperature_c = 0.0


class Flask(Data):
    """An evacuated flask, before sampling and once it is back at room temperature."""

    volume_m3 = 0.0
    liquid_m3 = 0.0
    before_pa = 0.0
    before_c = 0.0
    after_pa = 0.0
    after_c = 0.0


def like_air(dry_molar_mass: float) -> bool:
    """Whether the simplified forms apply. The text says only "close to air"; this is within 2 %."""
    return abs(dry_molar_mass / gas.AIR_MOLAR_MASS - 1) <= 0.02


def rotameter_setting_m3_s(
    stack: "Stack",
    velocity_m_s: float,
    nozzle_m: float,
    meter_c: float,
    meter_pa: float,
    as_air: bool = False,
) -> float:
    """The reading that is isokinetic: (19), or (20) for gas like air."""
    factor = 0.0025 if as_air else 0.00047 * math.sqrt(stack.dry_molar_mass)
    drawn = (nozzle_m * 1000) ** 2 * velocity_m_s * stack.stack_pa / kelvin(stack.stack_c)
    return (
        factor * drawn * math.sqrt(kelvin(meter_c) / meter_pa) * (1 - stack.moisture_frac) / 60000
    )


def rotameter_volume_m3(
    reading_m3_s: float,
    duration_s: float,
    meter_c: float,
    meter_pa: float,
    dry_molar_mass: "float | None",
) -> float:
    """(21), or (22) for gas like air, which None stands for."""
    factor = 0.05 if dry_molar_mass is None else 0.27 / math.sqrt(dry_molar_mass)
    return factor * reading_m3_s * math.sqrt(meter_pa / kelvin(meter_c)) * duration_s


def syringe_volume_m3(syringe: Syringe, barometer_pa: float) -> float:
    """(24)."""
    return syringe.volume_m3 * _dry_gas(barometer_pa, syringe.temperature_c)


def flask_volume_m3(flask: Flask) -> float:
    """(25)."""
    gained = _dry_gas(flask.after_pa, flask.after_c) - _dry_gas(flask.before_pa, flask.before_c)
    return (flask.volume_m3 - flask.liquid_m3) * gained


def _dry_gas(pressure_pa: float, celsius: float) -> float:
    """The dry standard volume in a unit volume of saturated gas."""
    return _K_PER_PA * (pressure_pa - gas.saturation_pa(celsius)) / kelvin(celsius)
