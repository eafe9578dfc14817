"""What a profile can say. Constants are the printed ones, converted to SI and never re-derived."""

from isocalc.units import MMH2O_PA, MMHG_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    # Lowest and highest value allowed (SI; None for no bound), clause, flags.
    Limit: TypeAlias = tuple[float | None, float | None, str, int]
    # Up to this size: fewest points accepted, points proposed, longest side of a cell or 0.
    Sizes: TypeAlias = tuple[tuple[float, int, int, float], ...]

# Flags of a limit. With none, breaking it voids the run and lacking its data leaves it incomplete.
WARN = 1  # breaking it is only a warning
OPTIONAL = 2  # lacking its data is shown, but does not hold up the verdict
IF_GIVEN = 4  # it applies only where its reading was taken
STRICT = 8  # the bound itself is outside

ANY_SIZE = 1e9
# Turns a velocity constant for dp in mmH2O and pressure in mmHg into one for pascals.
FROM_COLUMNS = (MMHG_PA / MMH2O_PA) ** 0.5
_BRIEF = ("name", "dp_unit", "pressure_unit", "velocity_k", "meter_k_pa", "isokinetic_pa_k")
_OF_A_TRAVERSE = (
    "site",
    "point_count",
    "mean_yaw",
    "largest_yaw",
    "pitot_leak_before",
    "pitot_leak_after",
    "thermometers_calibration",
    "gauges_calibration",
    "barometer_calibration",
)


class Method:
    """A profile overrides what its text prints differently."""

    name = ""
    edition = ""
    samples = True  # False where the method measures flow only

    # Units on the display and in reports.
    dp_unit = "mmH2O"
    pressure_unit = "mmHg"
    volume_unit = "L"

    # The equations.
    standard_k = 273.0
    standard_pa = 760 * MMHG_PA
    meter_k_pa = 273 / (760 * MMHG_PA)  # standard volume = this * V * P / T
    isokinetic_pa_k = 760 * MMHG_PA / 273  # stack volume = this * standard volume * T / P
    vapour_m3_kg = 22.4 / 18
    water_kg_m3 = 1000.0
    velocity_k = 34.97 * FROM_COLUMNS  # v = this * Cp * sqrt(dp * T / (P * M))
    air_o2_frac = 0.21
    barometer_pa_m = 2.5 * MMHG_PA / 30
    condenser_j_kg_k: "float | None" = None  # set where a condenser alone has its own equation
    point_temperatures = False  # each point's velocity uses its own temperature, not the mean
    caps_moisture = True  # measured moisture counts only up to saturation
    moisture_by = "moisture"  # the techniques that determine it; any other gives an estimate
    corrects_leaks = False
    meter_y: "float | None" = None  # set where the equation for the volume has no Y

    # Leak checks. The lesser of the share of the sampling rate and the fixed rate applies.
    leak_frac: "float | None" = None
    leak_m3_s: "float | None" = None
    leak_vacuum_pa: "float | None" = None  # None: the method names no vacuum
    leak_at_run_vacuum = False  # the run's highest vacuum is enough, and is needed afterwards
    pitot_leak_pa = 76 * MMH2O_PA
    pitot_leak_s = 15

    traverse_rounds = 1  # times that a traverse reads each point
    drying_purge: "tuple[float, float, float] | None" = None  # dH, seconds, seconds of each repeat
    filter_may_be_in_stack = False  # and then needs no heat
    hot_stack_lifts_heat = False  # no upper limit on probe and filter in a stack above it
    gas_heat_c: "dict[str, tuple[float, float | None]]" = {}  # at constant flow, by pollutant
    least_catch_kg: "float | None" = None  # a catch that excuses a small sample volume

    # Points. Distances from disturbances are in diameters, as (after one, before the next).
    ideal_site = (8.0, 2.0)
    least_site = (1.5, 0.5)
    round_points: "Sizes" = ()  # by diameter
    rectangle_points: "Sizes" = ()  # by equivalent diameter, or by area
    rectangles_by_area = False
    # Nearer than ideal: (under this many diameters after a disturbance, round, rectangular).
    near_points: "tuple[tuple[float, int, int], ...]" = ()
    points_from_epa = False  # EPA's steps stand in for a figure that is not at hand
    poor_site_points: "tuple[int, int] | None" = None  # nearer than `least_site`
    small_duct_m = 0.0  # under this the pitot stands two diameters past the nozzle
    small_duct_centre = False  # a small duct with no acceptable site is sampled at its centre
    centre_area_m2 = 0.0  # up to this the centre alone is accepted
    clearances: "tuple[tuple[float, float], ...]" = ()  # (up to this diameter, from the wall)
    clears_nozzle = False  # a point moved off the wall keeps a nozzle's bore from it too
    position_steps = 1000  # the printed table resolves the diameter into so many parts
    printed_positions: "dict[tuple[int, int], float]" = {}  # (points on a line, index): share
    representative_allowed = False  # a few points may stand for a duct that was surveyed
    one_line_allowed = False  # a round duct may be crossed on one diameter only
    sections: "tuple[str, ...]" = ()  # parts of a symmetrical duct that may stand for it
    quarter_keeps_count = False

    # By check id. Calibration intervals are in months.
    limits: "dict[str, Limit]" = {}

    def variant(self, kind: str) -> "dict[str, object] | None":
        """The attributes that differ in another kind of run; None if the method has no such run."""
        if kind != "velocity":
            return None
        if not self.samples:
            return {}
        limits = {name: self.limits[name] for name in _OF_A_TRAVERSE if name in self.limits}
        return {"samples": False, "limits": limits}

    def band(self, check_id: str) -> "tuple[float | None, float | None]":
        """The bounds of a check, such as "probe_temperature"; both None with no such rule."""
        limit = self.limits.get(check_id)
        return (limit[0], limit[1]) if limit else (None, None)

    def leak_limit_m3_s(self, flow_m3_s: "float | None") -> "float | None":
        """The largest leak allowed at a mean sampling rate; None if it needs an unknown rate."""
        if self.leak_frac is None:
            return self.leak_m3_s
        if flow_m3_s is None:
            return None
        share = self.leak_frac * flow_m3_s
        return share if self.leak_m3_s is None else min(share, self.leak_m3_s)

    def brief(self, check_ids: "tuple[str, ...]" = ()) -> "Method":
        """Its name, units, volume and velocity equations and those limits, in far less memory."""
        brief = Method()
        for name in _BRIEF:
            setattr(brief, name, getattr(self, name))
        brief.limits = {name: self.limits[name] for name in check_ids if name in self.limits}
        return brief

    def constants(self) -> "list[tuple[str, float]]":
        """Every number and switch of the equations and every bound, as (name, value in SI)."""
        pairs: list[tuple[str, float]] = []
        for name in sorted(dir(Method)):
            value = getattr(self, name) if name[0] != "_" else None
            if isinstance(value, (bool, int, float)):
                pairs.append((name, value + 0))
        for name in sorted(self.limits):
            for suffix, bound in zip(("_low", "_high"), self.band(name)):
                if bound is not None:
                    pairs.append((name + suffix, bound))
        return pairs
