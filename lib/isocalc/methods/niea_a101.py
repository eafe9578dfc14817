"""NIEA A101.77C (Taiwan): particulate."""

from isocalc.methods.base import IF_GIVEN
from isocalc.methods.jis_family import Train


class Profile(Train):
    name = "niea-a101"
    edition = "NIEA A101.77C"

    meter_y = 1.0
    moisture_by = "moisture tubes saturation fuel"
    representative_allowed = True
    filter_may_be_in_stack = True
    hot_stack_lifts_heat = True
    least_catch_kg = 5e-6

    limits = {
        "isokinetic": (0.95, 1.1, "6(7)2(2)", 0),
        "site": (None, None, "6(2)1", 0),
        "point_count": (None, None, "6(2)3", 0),
        "equal_times": (None, None, "6(1)1", 0),
        "sample_volume": (1, None, "6(7)4", 0),
        "moisture_measured": (None, None, "6(4)", 0),
        "nozzle": (0.004, None, "4(5)1(1)A", 0),
        "largest_yaw": (None, 10, "6(7)2(1)", IF_GIVEN),
        "leak_before": (None, None, "table 6", 0),
        "leak_change": (None, None, "table 6", 0),
        "leak_after": (None, None, "table 6", 0),
        "probe_temperature": (106, 134, "4(5)", 0),
        "filter_temperature": (106, 134, "4(5)", 0),
        "meter_calibration": (None, 6, "table 5", 0),
        "thermometers_calibration": (None, 6, "table 5", 0),
        "nozzle_calibration": (None, 6, "table 5", 0),
        "gauges_calibration": (None, 6, "table 6", 0),
    }
