"""NIEA A103.70B (Taiwan): volume flow, with the yaw angle at each point."""

from isocalc.methods.base import OPTIONAL
from isocalc.methods.us_family import Traverse
from isocalc.units import MMHG_PA


class Profile(Traverse):
    name = "niea-a103"
    edition = "NIEA A103.70B"
    samples = False

    standard_k = 293.0
    # Moisture is by A450 (7(15)): its constants, moved to this method's 293 K.
    meter_k_pa = 0.3594 / MMHG_PA * 293 / 273
    isokinetic_pa_k = 760 * MMHG_PA / 293
    vapour_m3_kg = 1.245 * 293 / 273
    moisture_clause = "7(15), A450 6(1)2(8)"
    point_temperatures = True

    near_points = ((7, 16, 16), (8, 12, 12))
    points_from_epa = True
    poor_site_points = (40, 42)

    limits = {
        "poor_site_diameter": (0.61, None, "7(7)3", 0),
        "point_count": (None, None, "7(7)", 0),
        "point_time": (10, None, "7(10)", 0),
        "mean_yaw": (None, 20, "6(3)", 0),
        "gauge_sensitivity": (None, 1.05, "note 3", 0),
        "resultant_angle": (None, 20, "note 4", 0),
        "resultant_angle_deviation": (None, 10, "note 4", 0),
        "blockage": (None, 0.06, "note 4", 0),
        "moisture_measured": (None, None, "7(15)", OPTIONAL),
        "pitot_leak_before": (None, None, "9(3)", 0),
        "pitot_leak_after": (None, None, "9(3)", 0),
        "thermometers_calibration": (None, 6, "9(1)", 0),
    }
