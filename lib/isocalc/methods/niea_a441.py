"""NIEA A441.12B (Taiwan): sulfuric acid mist."""

from isocalc.methods.base import OPTIONAL, STRICT, WARN
from isocalc.methods.jis_family import Train


class Profile(Train):
    name = "niea-a441"
    edition = "NIEA A441.12B"

    caps_moisture = False

    limits = {
        "isokinetic": (0.9, 1.1, "6(2)3", 0),
        "site": (None, None, "6(1), A101 6(2)1", 0),
        "point_count": (None, None, "6(1), A101 6(2)3", 0),
        "equal_times": (None, None, "6(2)5", 0),
        "moisture_measured": (None, None, "6(1)3", 0),
        "duration": (1800, None, "6(2)3", WARN),
        "sampling_rate": (None, 0.03 / 60, "6(2)3", STRICT),
        "leak_before": (None, None, "6(2)4", STRICT),
        "leak_change": (None, None, "6(2)4", STRICT),
        "leak_after": (None, None, "6(2)6", STRICT),
        "pitot_leak_before": (None, None, "9(5)", 0),
        "pitot_leak_after": (None, None, "9(5)", 0),
        "probe_temperature": (120, None, "4(2)5", 0),
        # The text asks for regular calibration and names no interval; this one is A101's.
        "meter_calibration": (None, 6, "9(1)", WARN),
        "thermometers_calibration": (None, 6, "9(1)", WARN),
        "nozzle_calibration": (None, 6, "9(1)", WARN | OPTIONAL),
        "barometer_calibration": (None, 6, "9(1)", WARN | OPTIONAL),
    }
