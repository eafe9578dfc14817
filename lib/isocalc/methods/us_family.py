"""What A450 and A103 take over from the US methods 1 to 5."""

from isocalc.methods.base import ANY_SIZE, IF_GIVEN, OPTIONAL, STRICT, WARN, Method
from isocalc.units import MMHG_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Limit


class Traverse(Method):
    water_kg_m3 = 998.2
    round_points = ((0.61, 8, 8, 0), (ANY_SIZE, 12, 12, 0))
    rectangle_points = ((0.61, 9, 9, 0), (ANY_SIZE, 12, 12, 0))

    corrects_leaks = True
    leak_frac = 0.04
    leak_m3_s = 0.00057 / 60
    leak_vacuum_pa = 380 * MMHG_PA
    leak_at_run_vacuum = True
    moisture_clause = ""

    def variant(self, kind: str) -> "dict[str, object] | None":
        if kind == "tubes":  # good enough to set the sampling rate, and held to no rule
            return {"samples": True, "limits": {}}
        if kind != "moisture":
            return super().variant(kind)
        clause = self.moisture_clause
        limits = {
            "moisture_measured": (None, None, clause, 0),
            "point_count": (None, None, clause, 0),
            "equal_times": (None, None, clause, 0),
            "moisture_volume": (0.6, None, clause, 0),
            "sampling_rate": (None, 0.021 / 60, clause, 0),
            "steady_flow": (-0.1, 0.1, clause, 0),
            "leak_before": (None, None, clause, 0),
            "leak_after": (None, None, clause, 0),
            "probe_temperature": (106, 134, clause, 0),
            "exit_temperature": (None, 20, clause, STRICT),
        }
        return {"samples": True, "near_points": (), "poor_site_points": None, "limits": limits}


class Train(Traverse):
    volume_unit = "m3"
    near_points = ((5, 24, 25), (6, 20, 20), (7, 16, 16), (8, 12, 12))
    small_duct_m = 0.30
    clearances = ((0.61, 0.013), (ANY_SIZE, 0.025))
    clears_nozzle = True


def train_limits(cite: "dict[str, str]") -> "dict[str, Limit]":
    """The limits of the heated train, with the clauses that `cite` gives for each subject."""
    return {
        "isokinetic": (0.9, 1.1, cite["isokinetic"], 0),
        "point_count": (None, None, cite["points"], 0),
        "point_time": (120, None, cite["time"], 0),
        "equal_times": (None, None, cite["time"], 0),
        "leak_before": (None, None, cite["leak"], 0),
        "leak_change": (None, None, cite["leak"], 0),
        "leak_after": (None, None, cite["leak"], 0),
        "pitot_leak_before": (None, None, cite["pitot"], 0),
        "pitot_leak_after": (None, None, cite["pitot"], 0),
        "probe_temperature": (106, 134, cite["heat"], 0),
        "filter_temperature": (106, 134, cite["heat"], 0),
        "line_temperature": (106, 134, cite["heat"], IF_GIVEN),
        "exit_temperature": (None, 20, cite["heat"], STRICT),
        "moisture_measured": (None, None, cite["moisture"], 0),
        "moisture_volume": (0.6, None, cite["moisture"], WARN | OPTIONAL),
        "meter_calibration": (None, 6, cite["calibration"], 0),
        "thermometers_calibration": (None, 6, cite["calibration"], 0),
    }
