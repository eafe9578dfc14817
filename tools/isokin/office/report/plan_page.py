"""The plan of a test as a sheet to print and take up the stack."""

from typing import Any

from isocalc import settings
from isocalc.limits import Check
from isokin.office.language import Language
from isokin.office.plan import Plan
from isokin.office.quantities import format_quantity
from isokin.office.report import drawing, wording
from isokin.office.report.page import render

_FIGURES = (
    *("points", "ports", "area_m2", "velocity_m_s", "nozzle_ideal_mm", "nozzle_best_mm"),
    *("k_factor", "meter_l_min", "time_per_point_s", "duration_min", "sample_volume_std_m3"),
)
_TO_PACK = ("card", "nozzles", "train", "seals")
# The crew's part of the method's checks, in the order of the day. Calibrations come first.
_STAGES = {
    "before": ("pitot_leak_before", "leak_before", "purge_time"),
    "during": (
        *("isokinetic", "point_time", "duration", "sampling_rate", "steady_flow", "largest_yaw"),
        *("mean_yaw", "probe_temperature", "filter_temperature", "exit_temperature", "leak_change"),
    ),
    "after": (
        *("leak_after", "pitot_leak_after", "velocity_drift", "moisture_measured", "water_catch"),
        *("sample_volume", "moisture_volume", "sample_count", "holding_time"),
    ),
}


def plan_page(plan: Plan, say: Language) -> str:
    method, document = plan.method, plan.document
    return render(
        "plan.html",
        say,
        name=plan.run.name or plan.sheet.path.stem,
        method=method,
        figures=[wording.labelled(key, document[key], say) for key in _FIGURES if key in document],
        job=_job(plan, say),
        drawing=drawing.draw(method, plan.run, plan.layout),
        ports_at_cm=[f"{at_m * 100:.1f}" for at_m in document.get("ports_at_m", ())],
        points=_points(plan),
        checks=[wording.check_row(check, method, say) for check in plan.checks],
        notes=[wording.note(text, say) for text in plan.notes],
        checklist=_checklist(plan, say),
    )


def _job(plan: Plan, say: Language) -> list[tuple[str, str]]:
    """What the figures above it do not say already."""
    values = plan.job_values()
    return [
        (
            say.get("setting." + one.key, one.key),
            f"{one.format(values[one.name])} {wording.unit_sign(one.unit, say)}",
        )
        for one in settings.JOB
        if isinstance(one, settings.Number)
        and one.name in values
        and one.name not in (*_FIGURES, "sampling_rate_m3_s")
    ]


def _points(plan: Plan) -> list[list[str]]:
    """Port, places and times; and the preliminary dp and its dH, if read at these points."""
    each_s, expected = plan.document.get("time_per_point_s"), plan.document.get("settings", ())
    rows = []
    for index in range(plan.layout.count):
        port, wall_m, mark_m = plan.layout.point(index)
        known = expected[index] if len(expected) == plan.layout.count else {}
        heads = [
            format_quantity(known[key], plan.method.dp_unit, 3).split()[0] if key in known else ""
            for key in ("dp_pa", "dh_pa")
        ]
        until = "{}:{:02d}".format(*divmod(round(each_s * (index + 1)), 60)) if each_s else ""
        rows.append([str(port), f"{wall_m * 100:.1f}", f"{mark_m * 100:.1f}", until, *heads])
    return rows


def _checklist(plan: Plan, say: Language) -> dict[str, list[dict[str, Any]]]:
    method = plan.method
    limits = plan.evaluation.rules.limits | method.limits
    flow_l_min = plan.document.get("meter_l_min")

    def row(check_id: str) -> dict[str, Any]:
        low, high, clause, flags = limits[check_id]
        if check_id.startswith("leak_"):
            high = method.leak_limit_m3_s(flow_l_min and flow_l_min / 60000)
        cells = wording.check_row(
            Check(check_id, "missing", None, (low, high, clause, flags)), method, say
        )
        if check_id.endswith("_calibration"):
            item = check_id.removesuffix("_calibration")
            return cells | {
                "name": say(f"setting.{item}_calibrated"),
                "limit": say("plan.months", high),
            }
        if check_id.startswith("leak_") and high is None and method.leak_frac:
            return cells | {"limit": say("plan.leak_share", f"{method.leak_frac * 100:g}")}
        return cells

    packing = _TO_PACK if method.samples else _TO_PACK[:1]
    stages = {"office": [one for one in method.limits if one.endswith("_calibration")]} | _STAGES
    found = {stage: [row(one) for one in ids if one in limits] for stage, ids in stages.items()}
    found["office"] += [
        {"name": say("plan.pack_" + one), "limit": "", "clause": ""} for one in packing
    ]
    found["after"].append({"name": say("plan.code"), "limit": "", "clause": ""})
    return {stage: rows for stage, rows in found.items() if rows}
