"""GB/T 16157-1996 (China): particulate, and the sampling of gases."""

from isocalc.methods.base import ANY_SIZE, IF_GIVEN, WARN, Method


class Profile(Method):
    name = "gbt-16157"
    edition = "GB/T 16157-1996"

    dp_unit = "Pa"
    pressure_unit = "kPa"

    standard_pa = 101300.0
    meter_k_pa = 273 / 101300
    isokinetic_pa_k = 101300 / 273
    vapour_m3_kg = 1.24
    velocity_k = 128.9
    barometer_pa_m = 11.0
    condenser_j_kg_k = 461.8
    caps_moisture = False

    leak_m3_s = 0.0006 / 60
    leak_vacuum_pa = 6700.0

    ideal_site = least_site = (6.0, 3.0)
    round_points = (
        (0.2999, 1, 1, 0),
        (0.6, 2, 8, 0),
        (1, 4, 12, 0),
        (2, 6, 16, 0),
        (4, 8, 20, 0),
        (ANY_SIZE, 10, 20, 0),
    )
    rectangle_points = (
        (0.0999, 1, 1, 0),
        (0.5, 1, 4, 0),
        (1, 4, 6, 0),
        (4, 6, 9, 0),
        (9, 9, 16, 0),
        (ANY_SIZE, 10, 20, 0),
    )
    rectangles_by_area = True
    clearances = ((ANY_SIZE, 0.025),)
    printed_positions = {(8, 0): 0.033}  # equal areas would give 0.032

    limits = {
        "isokinetic": (0.9, 1.1, "8.2.1", 0),
        "site": (None, None, "4.2.1.1, 4.2.4.3", WARN),
        "point_count": (None, None, "4.2.4", 0),
        "point_time": (180, None, "8.3.5 j", 0),
        "equal_times": (None, None, "8.3.5 j", 0),
        "nozzle": (0.005, None, "8.3.3.2", 0),
        "largest_yaw": (None, 10, "8.3.5 h", IF_GIVEN),
        "velocity_drift": (-0.2, 0.2, "8.3.5 n", 0),
        "leak_before": (None, None, "5.2.2.3 c", 0),
        "leak_change": (None, None, "5.2.2.3 c", 0),
        "leak_after": (None, None, "5.2.2.3 c", IF_GIVEN),
        "leak_decay": (None, 200 / 30, "5.2.2.3 c", 0),
        "pitot_leak_before": (None, None, "7.4.4", 0),
        "meter_calibration": (None, 6, "12.2.7", 0),
        "thermometers_calibration": (None, 6, "12.2.1", 0),
        "gauges_calibration": (None, 6, "12.2.3, 12.2.5", 0),
        "barometer_calibration": (None, 6, "12.2.4", 0),
        "nozzle_calibration": (None, 6, "12.2.10", 0),
    }
