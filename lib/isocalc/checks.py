"""The checks that can be judged on the platform. The office adds the laboratory's."""

from isocalc import traverse
from isocalc.limits import Checklist, verdict, within

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from isocalc.field import Results
    from isocalc.limits import Check
    from isocalc.methods.base import Method
    from isocalc.run import Leak, Run

EQUIPMENT = ("meter", "thermometers", "gauges", "barometer", "nozzle")


def judge(
    method: "Method", run: "Run", field: "Results", catch_kg: "float | None" = None
) -> "tuple[str, list[Check]]":
    """The verdict and its checks. `catch_kg` is the weighed particulate, once it is known."""
    sheet = Checklist(method.limits)
    sheet.add("isokinetic", field.isokinetic_frac)
    _site(sheet, method, run)
    _points(sheet, method, run, field)
    _sample(sheet, method, run, field, catch_kg)
    _leak(sheet, "leak_before", run.leak_before, method, run, field)
    for number, leak in enumerate(run.leak_changes):
        _leak(sheet, "leak_change", leak, method, run, field, str(number + 1))
    _leak(sheet, "leak_after", run.leak_after, method, run, field)
    sheet.confirm("pitot_leak_before", run.pitot_leak_before)
    sheet.confirm("pitot_leak_after", run.pitot_leak_after)
    _temperatures(sheet, method, run, field)
    for item in EQUIPMENT:
        sheet.age(item + "_calibration", (run.calibrated or {}).get(item), run.date)
    return verdict(sheet.checks), sheet.checks


def _site(sheet: Checklist, method: "Method", run: "Run") -> None:
    limit = sheet.limits.get("site")
    centre_only = traverse.area_m2(run) and traverse.point_counts(method, run)[1] == 1
    if limit and not (centre_only and method.small_duct_centre):
        names = ("site_after_disturbance", "site_before_disturbance")
        for name, have, need in zip(names, traverse.distances(run), method.least_site):
            met = None if have is None else within(have, need, None)
            sheet.record(name, met, have, (need, None, limit[2], limit[3]))
    if traverse.site_class(method, run) == traverse.POOR:
        sheet.add("poor_site_diameter", traverse.diameter_m(run))


def _points(sheet: Checklist, method: "Method", run: "Run", field: "Results") -> None:
    times = run.column("duration_s")
    count = len(run.readings) or None
    least, proposed = traverse.point_counts(method, run) if field.area_m2 else (None, None)
    if count == 1 and not times:
        # One untimed row is a report's means, unless one point is all that the duct needs.
        count = run.points or (1 if proposed == 1 else None)
    if count and least and count >= least and traverse.site_class(method, run) is None:
        least = None if least > 1 else least  # a nearer disturbance could ask for more
    sheet.against("point_count", count, least, None)

    if not times and count and field.duration_s:
        sheet.add("point_time", field.duration_s / count)
    else:
        sheet.add("point_time", min(times) if times else run.time_per_point_s)
    if count != 1:
        # The texts only say "equal"; this allows for a stopwatch.
        allowed = max(2.0, 0.02 * max(times)) if times else None
        sheet.against("equal_times", max(times) - min(times) if times else None, None, allowed)

    yaws = [abs(yaw) for yaw in run.column("yaw_deg") or ()]
    sheet.add("mean_yaw", sum(yaws) / len(yaws) if yaws else None)
    sheet.add("largest_yaw", max(yaws) if yaws else None)


def _sample(
    sheet: Checklist, method: "Method", run: "Run", field: "Results", catch_kg: "float | None"
) -> None:
    volume_m3 = field.sample_volume_std_m3
    if volume_m3 is not None:
        volume_m3 /= field.reference_scale
    limit = sheet.limits.get("sample_volume")
    if limit:
        met = None if volume_m3 is None else within(volume_m3, limit[0], None)
        if not met and method.least_catch_kg:
            enough = None if catch_kg is None else within(catch_kg, method.least_catch_kg, None)
            met = met if enough is False else enough
        sheet.record("sample_volume", met, volume_m3, limit)
    measured = field.measured_moisture_frac is not None
    sheet.confirm("moisture_measured", measured or run.moisture_found or None)
    if measured:
        sheet.add("moisture_volume", volume_m3)
    sheet.add("duration", field.duration_s)
    sheet.add("sampling_rate", field.sampling_rate_m3_s)
    sheet.add("nozzle", run.nozzle_m)
    before, after = run.velocity_before_m_s, run.velocity_after_m_s
    sheet.add("velocity_drift", after / before - 1 if before and after is not None else None)


def _leak(
    sheet: Checklist,
    check_id: str,
    leak: "Leak | None",
    method: "Method",
    run: "Run",
    field: "Results",
    subject: str = "",
) -> None:
    limit = sheet.limits.get(check_id)
    if not limit:
        return
    rate, allowed = leak and leak.rate_m3_s, field.leak_limit_m3_s
    decay = sheet.limits.get("leak_decay")
    if leak and decay and rate is None and leak.decay_pa_s is not None:
        met = within(leak.decay_pa_s, None, decay[1])
        sheet.record(check_id + "_decay", met, leak.decay_pa_s, decay, subject)
    else:
        if allowed is None and rate and not within(rate, None, method.leak_m3_s):
            allowed = method.leak_m3_s  # too large at any sampling rate
        sheet.against(check_id, rate, None, allowed, subject)
    if leak and method.leak_vacuum_pa:
        needed = method.leak_vacuum_pa
        if method.leak_at_run_vacuum:
            highest = _extreme(run, run.highest_vacuum_pa, "vacuum_pa", max)
            if check_id != "leak_before" and not leak.after_change:
                needed = _highest_until(run, leak.at_s) or highest
            elif highest is not None:
                needed = min(needed, highest)
            elif not within(leak.vacuum_pa or needed, needed, None):
                needed = None
        known = leak.vacuum_pa is not None and needed is not None
        met = within(leak.vacuum_pa or 0.0, needed, None) if known else None
        bounds = (needed, None, limit[2], 0)
        sheet.record(check_id + "_vacuum", met, leak.vacuum_pa, bounds, subject)


def _highest_until(run: "Run", at_s: "float | None") -> "float | None":
    """The highest vacuum of the points begun before `at_s`, where the points tell."""
    times, vacuums = run.column("duration_s"), run.column("vacuum_pa")
    if not at_s or not times or not vacuums:
        return None
    return max(vacuum for index, vacuum in enumerate(vacuums) if sum(times[:index]) < at_s)


def _extreme(
    run: "Run", given: "float | None", name: str, pick: "Callable[[list[float]], float]"
) -> "float | None":
    values = (run.column(name) or []) + ([] if given is None else [given])
    return pick(values) if values else None


def _temperatures(sheet: Checklist, method: "Method", run: "Run", field: "Results") -> None:
    coldest = []
    for part in () if run.filter_in_stack else ("probe", "filter", "line"):
        check_id = part + "_temperature"
        low, high = method.band(check_id)
        if method.hot_stack_lifts_heat and high and (field.stack_c or 0) > high:
            high = None
        least = _extreme(run, getattr(run, part + "_min_c", None), part + "_c", min)
        most = _extreme(run, getattr(run, part + "_max_c", None), part + "_c", max)
        too_cold = least is not None and not within(least, low, None)
        too_hot = most is not None and not within(most, None, high)
        unknown = high is not None and most is None
        shown = least if too_cold else most if too_hot or unknown else least
        sheet.against(check_id, shown, low, high)
        if least is not None:
            coldest.append(least)
    sheet.add("heat_margin", min(coldest) if coldest else None)
    sheet.add("exit_temperature", _extreme(run, run.impinger_max_c, "impinger_c", max))
