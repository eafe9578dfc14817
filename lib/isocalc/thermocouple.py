"""Type K thermocouples by the NIST ITS-90 polynomials (NIST Monograph 175)."""

import math

MAX31855_MV_PER_C = 0.041276

# Lowest power first.
# fmt: off
_MV_BELOW_ZERO = (
    0.0, 0.039450128025, 2.3622373598e-05, -3.2858906784e-07, -4.9904828777e-09,
    -6.7509059173e-11, -5.7410327428e-13, -3.1088872894e-15, -1.0451609365e-17,
    -1.9889266878e-20, -1.6322697486e-23,
)
_MV_ABOVE_ZERO = (
    -0.017600413686, 0.038921204975, 1.8558770032e-05, -9.9457592874e-08, 3.1840945719e-10,
    -5.6072844889e-13, 5.6075059059e-16, -3.2020720003e-19, 9.7151147152e-23, -1.2104721275e-26,
)
_LOWEST_MV = -5.891
_INVERSE_UP_TO_MV = (
    (0.0, (
        0.0, 25.173462, -1.1662878, -1.0833638, -0.8977354, -0.37342377, -0.086632643,
        -0.010450598, -0.00051920577,
    )),
    (20.644, (
        0.0, 25.08355, 0.07860106, -0.2503131, 0.0831527, -0.01228034, 0.0009804036,
        -4.41303e-05, 1.057734e-06, -1.052755e-08,
    )),
    (54.886, (
        -131.8058, 48.30222, -1.646031, 0.05464731, -0.0009650715, 8.802193e-06, -3.11081e-08,
    )),
)
# fmt: on


def millivolts(temperature_c: float) -> float:
    """The voltage of a junction at `temperature_c` against one at 0 C."""
    if temperature_c < 0:
        return _polynomial(_MV_BELOW_ZERO, temperature_c)
    bump = 0.1185976 * math.exp(-1.183432e-4 * (temperature_c - 126.9686) ** 2)
    return _polynomial(_MV_ABOVE_ZERO, temperature_c) + bump


def temperature_c(mv: float) -> "float | None":
    """The inverse of `millivolts`, or None outside -200 to 1372 C."""
    if mv >= _LOWEST_MV:
        for top_mv, terms in _INVERSE_UP_TO_MV:
            if mv <= top_mv:
                return _polynomial(terms, mv)
    return None


def correct_max31855(hot_c: float, cold_c: float) -> "float | None":
    """The true temperature behind a MAX31855's reading, which assumes a straight line."""
    return temperature_c(MAX31855_MV_PER_C * (hot_c - cold_c) + millivolts(cold_c))


def _polynomial(terms: "tuple[float, ...]", x: float) -> float:
    total = 0.0
    for term in reversed(terms):
        total = total * x + term
    return total
