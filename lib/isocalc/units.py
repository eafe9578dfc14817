"""Units at the edges. Inside, everything is SI, with temperatures in Celsius."""

MMH2O_PA = 9.80665
MMHG_PA = 101325 / 760

# unit: (the suffix of names that hold this quantity in SI, SI per unit)
UNITS = {
    "": ("", 1.0),
    "%": ("frac", 0.01),
    "ppm": ("frac", 1e-6),
    "mm": ("m", 0.001),
    "cm": ("m", 0.01),
    "m": ("m", 1.0),
    "in": ("m", 0.0254),
    "ft": ("m", 0.3048),
    "Pa": ("pa", 1.0),
    "hPa": ("pa", 100.0),
    "kPa": ("pa", 1000.0),
    "mmH2O": ("pa", MMH2O_PA),
    "inH2O": ("pa", 25.4 * MMH2O_PA),
    "mmHg": ("pa", MMHG_PA),
    "inHg": ("pa", 25.4 * MMHG_PA),
    "C": ("c", 1.0),
    "F": ("c", 5 / 9),
    "K": ("c", 1.0),
    "mL": ("m3", 1e-6),
    "L": ("m3", 0.001),
    "m3": ("m3", 1.0),
    "ft3": ("m3", 0.3048**3),
    "ug": ("kg", 1e-9),
    "mg": ("kg", 1e-6),
    "g": ("kg", 0.001),
    "s": ("s", 1.0),
    "min": ("s", 60.0),
    "h": ("s", 3600.0),
    "deg": ("deg", 1.0),
    "m/s": ("m_s", 1.0),
    "L/min": ("m3_s", 0.001 / 60),
    "ft3/min": ("m3_s", 0.3048**3 / 60),
    "ft/s": ("m_s", 0.3048),
}

# What each temperature scale reads at 0 C.
_ICE_POINT = {"F": 32.0, "K": 273.15}


def to_si(value: float, unit: str) -> float:
    """`value`, given in `unit`, in SI."""
    return (value - _ICE_POINT.get(unit, 0.0)) * UNITS[unit][1]


def from_si(value: float, unit: str) -> float:
    """An SI `value` in `unit`."""
    return value / UNITS[unit][1] + _ICE_POINT.get(unit, 0.0)
