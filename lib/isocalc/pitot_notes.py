"""A103's notes 3 and 4: is the gauge fine enough, and is a disturbed site fit to be measured?"""

import math

from isocalc import stats, traverse
from isocalc.limits import within
from isocalc.units import MMH2O_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from isocalc.limits import Checklist
    from isocalc.methods.base import Method
    from isocalc.run import Run

_MANOMETER_STEP_PA = 0.254 * MMH2O_PA


def resultant_angle_deg(yaw_deg: float, pitch_deg: float) -> float:
    """arccos(cos yaw cos pitch). A103 note 4."""
    return math.degrees(
        math.acos(math.cos(math.radians(yaw_deg)) * math.cos(math.radians(pitch_deg)))
    )


def sensitivity(heads_pa: "Sequence[float]", step_pa: float = _MANOMETER_STEP_PA) -> "float | None":
    """T = sum(sqrt(dp + K)) / sum(sqrt(dp)), K being half the gauge's step. A103 note 3."""
    roots = sum(math.sqrt(max(dp, 0.0)) for dp in heads_pa)
    return sum(math.sqrt(max(dp, 0.0) + step_pa / 2) for dp in heads_pa) / roots if roots else None


def too_low_to_read(heads_pa: "Sequence[float]", step_pa: float = _MANOMETER_STEP_PA) -> bool:
    """The three conditions of A103 note 3, whose 1.27 mmH2O is five steps of the manometer."""
    low = sum(not within(dp, 5 * step_pa, None) for dp in heads_pa)
    allowed = len(heads_pa) / 10 if len(heads_pa) >= 12 else 0
    return low > allowed or not within(stats.mean(heads_pa), 5 * step_pa, None)


def blockage_frac(method: "Method", run: "Run", probe_diameter_m: float) -> "float | None":
    """The share of the duct that the probe covers at its deepest point. A103 note 4."""
    area_m2 = traverse.area_m2(run)
    return (
        probe_diameter_m * max(traverse.layout(method, run).from_wall_m) / area_m2
        if area_m2
        else None
    )


def gauge(sheet: "Checklist", run: "Run") -> None:
    """Adds the check of note 3."""
    limit, heads = sheet.limits.get("gauge_sensitivity"), run.column("dp_pa")
    if limit and heads:
        step_pa = run.dp_resolution_pa or _MANOMETER_STEP_PA
        factor = sensitivity(heads, step_pa)
        # The note offers the factor in place of its conditions, so either may clear the gauge.
        met = not too_low_to_read(heads, step_pa) or (
            factor is not None and within(factor, None, limit[1])
        )
        sheet.record("gauge_sensitivity", met, factor, limit)
    else:
        sheet.add("gauge_sensitivity", None)


def site(sheet: "Checklist", method: "Method", run: "Run") -> None:
    """Adds the checks of note 4: at a disturbed site, and wherever their readings were taken."""
    poor = traverse.site_class(method, run) == traverse.POOR
    yaws, pitches = run.column("yaw_deg"), run.column("pitch_deg")
    if poor or pitches:
        angles = [resultant_angle_deg(*pair) for pair in zip(yaws or (), pitches or ())]
        sheet.add("resultant_angle", stats.mean(angles) if angles else None)
        sheet.add("resultant_angle_deviation", stats.deviation(angles) if len(angles) > 1 else None)
    if run.probe_diameter_m:
        sheet.add("blockage", blockage_frac(method, run, run.probe_diameter_m))
    elif poor:
        sheet.add("blockage", None)
