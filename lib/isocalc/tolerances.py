"""The limits of calibrations, by method. Both the console and the office judge by them."""

from isocalc.methods.base import STRICT, WARN
from isocalc.units import MMH2O_PA, MMHG_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Limit

_US_METER_LEAK_PA = (130 * MMH2O_PA, 180 * MMH2O_PA)  # A450 6(1)2(7)
_METER_LEAK_PA = {"gbt-16157": (2000.0, 2400.0)}  # 5.2.2.3 c; the top is the sensor's


def load(method_name: str) -> "dict[str, Limit]":
    """By check id. A method that prints none needs no entry."""
    limits: "dict[str, Limit]" = {}
    for part, clause in _BY_METHOD.get(method_name, ()):
        limits.update(part(clause))
    return limits


def meter_leak_pa(method_name: str) -> "tuple[float, float]":
    """The range of pressure that the meter's side of the pump must hold."""
    return _METER_LEAK_PA.get(method_name, _US_METER_LEAK_PA)


def _taiwan_instruments(clause: str) -> "dict[str, Limit]":
    return {
        "stack_thermometer_error": (-0.015, 0.015, clause, 0),
        "barometer_error": (-2.5 * MMHG_PA, 2.5 * MMHG_PA, clause, 0),
    }


def _round_nozzle(clause: str) -> "dict[str, Limit]":
    return {"nozzle_roundness": (None, 0.0001, clause, 0), "nozzle_readings": (3, None, clause, 0)}


def _s_pitot(clause: str) -> "dict[str, Limit]":
    """Outside these the tube needs a wind tunnel's Cp in place of 0.84."""
    return {
        "pitot_tube_diameter": (0.0048, 0.0095, clause, 0),
        "pitot_opening_distance": (1.05, 1.5, clause, 0),
        "pitot_openings_equal": (None, 0.0001, clause, 0),
        "pitot_baseline_cp": (0.84, 0.84, clause, 0),
    }


def _orifice_meter(clause: str) -> "dict[str, Limit]":
    return {
        "meter_y_spread": (-0.02, 0.02, clause, 0),
        "orifice_spread": (-5.08 * MMH2O_PA, 5.08 * MMH2O_PA, clause, 0),
        "meter_post_test": (-0.05, 0.05, clause, 0),
    }


def _a101(table: str) -> "dict[str, Limit]":
    return {
        "meter_error": (-0.02, 0.02, table, 0),
        "thermometer_error": (-2, 2, "9(1)2(1)", 0),
        "sampler_error": (-0.05, 0.1, "appendix 2", 0),
        "sampler_speeds": (3, None, "appendix 3(3)2", 0),
    }


def _a103(shape: str) -> "dict[str, Limit]":
    return {
        "pitot_sides": (None, 0.01, "7(9)", STRICT),
        "stack_thermometer_points": (None, None, "9(1)", 0),
        "gauge_error": (-0.05, 0.05, "note 2", 0),
        "gauge_points": (3, None, "note 2", 0),
        "pitot_alpha": (-10, 10, shape, STRICT),
        "pitot_beta": (-5, 5, shape, STRICT),
        "pitot_z": (None, 0.0032, shape, STRICT),
        "pitot_w": (None, 0.0008, shape, STRICT),
    }


def _a450(heaters: str) -> "dict[str, Limit]":
    return {
        "meter_leak_check": (None, 6, "6(1)2(7)", 0),
        "thermometer_error": (-2, 2, "9(1)2(1)", 0),
        "thermometer_points": (3, None, "9(1)2(1)", 0),
        "heater_thermometer_error": (-0.015, 0.015, heaters, 0),
        "heater_thermometer_points": (6, None, heaters, 0),
        "stack_thermometer_points": (None, None, "9(1)2(3)", 0),
    }


def _gbt(pitot: str) -> "dict[str, Limit]":
    return {
        "pitot_sides": (None, 0.01, pitot, 0),
        "pitot_baseline_cp": (0.83, 0.85, pitot, 0),
        "stack_thermometer_offset": (-3, 3, "5.1.2 a", 0),
        "meter_error": (-0.025, 0.025, "8.3.3.4 f", WARN),
        "gauge_error": (-0.02, 0.02, "7.3 c", 0),
        "vacuum_gauge_error": (-0.04, 0.04, "8.3.3.4 d", 0),
        "nozzle_readings": (3, None, "12.2.10", 0),
        "nozzle_deviation": (-0.0001, 0.0001, "8.3.3.2", 0),
    }


# Functions, so that a board holds the limits of only one method at a time.
_BY_METHOD = {
    "niea-a101": (
        (_taiwan_instruments, "9(1), table 5"),
        (_round_nozzle, "9(1)4"),
        (_a101, "table 5"),
    ),
    "niea-a103": ((_taiwan_instruments, "9(1), 9(2)"), (_s_pitot, "6(1)"), (_a103, "4(1)")),
    "niea-a450": (
        (_taiwan_instruments, "9(1), table 4"),
        (_s_pitot, "4(1)3"),
        (_orifice_meter, "9(1)1"),
        (_round_nozzle, "9(1)4"),
        (_a450, "9(1)2(2), (4)"),
    ),
    "gbt-16157": ((_gbt, "7.3 b"),),
    "epa-5": ((_s_pitot, "method 2"), (_orifice_meter, "method 5")),
}
