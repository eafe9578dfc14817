"""GB/T 16157-1996 (China): particulate, and the sampling of gases."""

from isocalc.methods.base import ANY_SIZE, IF_GIVEN, WARN, Method

_OVER_120_C = "so2 h2s fluorides hcl br2 phenol nh3 phosgene acrolein hcn"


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
    moisture_by = "moisture tubes bulbs"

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
    one_line_allowed = True
    traverse_rounds = 2  # 7.5.1 d
    printed_positions = {(8, 0): 0.033}  # equal areas would give 0.032

    limits = {
        "isokinetic": (0.9, 1.1, "8.2.1", 0),
        "site": (None, None, "4.2.1.1, 4.2.4.3", WARN),
        "point_count": (None, None, "4.2.4", 0),
        "point_time": (180, None, "8.3.5 j", 0),
        "equal_times": (None, None, "8.3.5 j", 0),
        "moisture_measured": (None, None, "5.2", 0),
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

    def variant(self, kind: str) -> "dict[str, object] | None":
        if kind == "moisture":
            limits = {
                name: self.limits[name] for name in ("leak_before", "leak_after", "leak_decay")
            }
            limits["moisture_measured"] = (None, None, "5.2.2", 0)
            limits["water_catch"] = (0.01, None, "5.2.2.3 f", 0)
            return {"limits": limits}
        if kind not in ("tubes", "gas"):
            return super().variant(kind)
        clause = "5.2.4.4 b" if kind == "tubes" else "9.4.1.3"
        limits = {"leak_before": (None, None, clause, 0), "leak_decay": (None, 150 / 60, clause, 0)}
        changes: dict[str, object] = {"leak_m3_s": None, "leak_vacuum_pa": 13000, "limits": limits}
        if kind == "tubes":
            limits["moisture_measured"] = (None, None, "5.2.4", 0)
            limits["water_catch"] = (1e-5, None, "5.2.4.4 d", 0)
            return changes
        limits["leak_after"] = (None, None, "9.4.1.6", 0)
        limits["steady_flow"] = (-0.1, 0.1, "9.4.1.4 c", 0)
        limits["duration"] = (600, None, "9.4.1.4 d", WARN)
        limits["purge_time"] = (300, None, "9.4.1.4 b", 0)
        limits["probe_temperature"] = (None, 160, "table 4", IF_GIVEN)
        limits["gas_heat"] = (None, None, "table 4", 0)
        heat: dict[str, tuple[float, float | None]] = {"nox": (140, None), "thiols": (20, 30)}
        for name in _OVER_120_C.split():
            heat[name] = (120, None)
        changes["gas_heat_c"] = heat
        return changes
