"""The checks that can be judged on the platform. The office adds the laboratory's."""

from isocalc import traverse
from isocalc.limits import Checklist, verdict, within
from isocalc.methods.base import STRICT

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
    if "blockage" in method.limits:
        from isocalc import pitot_notes  # only here, as no run that samples has room for it

        pitot_notes.gauge(sheet, run)
        pitot_notes.site(sheet, method, run)
    _sample(sheet, method, run, field, catch_kg)
    _constant_flow(sheet, run, field)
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


def moisture_found(method: "Method", run: "Run") -> bool:
    """Whether `run.moisture_frac` comes from a technique that the method accepts."""
    return run.moisture_by in method.moisture_by.split()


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
    if run.pattern not in ("fixed", "representative"):  # GB/T 8.2.3, A101 note 9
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
    sheet.confirm("moisture_measured", measured or moisture_found(method, run) or None)
    if measured:
        sheet.add("moisture_volume", volume_m3)
    sheet.add("duration", field.duration_s)
    sheet.add("sampling_rate", field.sampling_rate_m3_s)
    sheet.add("nozzle", run.nozzle_m)
    before, after = run.velocity_before_m_s, run.velocity_after_m_s
    sheet.add("velocity_drift", after / before - 1 if before and after is not None else None)


def _constant_flow(sheet: Checklist, run: "Run", field: "Results") -> None:
    """The rules of moisture runs and of gas samples."""
    times, volumes = run.column("duration_s"), run.column("volume_m3")
    flows = run.column("rotameter_m3_s")
    if times and volumes and min(times) > 0:
        flows = [volume / time for volume, time in zip(volumes, times)]
    wanted = run.set_flow_m3_s or (sum(flows) / len(flows) if flows and len(flows) > 1 else None)
    worst = max((flow / wanted - 1 for flow in flows), key=abs) if flows and wanted else None
    sheet.add("steady_flow", worst)
    sheet.add("purge_time", run.purge_s)

    caught = run.condensed_kg is not None or run.desiccant_kg is not None
    sheet.add("water_catch", (run.condensed_kg or 0) + (run.desiccant_kg or 0) if caught else None)
    second_kg = run.second_tube_kg
    sheet.add(
        "second_tube",
        second_kg / run.desiccant_kg if second_kg is not None and run.desiccant_kg else None,
    )
    per_kg = sheet.limits.get("tube_flow", (None, None))[1]
    most = per_kg * run.absorbent_kg if per_kg and run.absorbent_kg else None
    sheet.against("tube_flow", field.sampling_rate_m3_s, None, most)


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
    """The lowest or highest of `given` and the readings that were taken."""
    values = [
        x for x in [given] + [getattr(point, name) for point in run.readings] if x is not None
    ]
    return pick(values) if values else None


def _range(run: "Run", part: str) -> "tuple[float | None, float | None]":
    return (
        _extreme(run, getattr(run, part + "_min_c", None), part + "_c", min),
        _extreme(run, getattr(run, part + "_max_c", None), part + "_c", max),
    )


def _worst(
    least: "float | None", most: "float | None", low: "float | None", high: "float | None"
) -> "float | None":
    """The end of a range that is outside the band, or is needed and unknown; else the lower."""
    if least is not None and not within(least, low, None):
        return least
    if high is not None and (low is None or most is None or not within(most, None, high)):
        return most
    return least


def _temperatures(sheet: Checklist, method: "Method", run: "Run", field: "Results") -> None:
    coldest = []
    unheated = run.filter_in_stack and method.filter_may_be_in_stack
    for part in () if unheated else ("probe", "filter", "line"):
        check_id = part + "_temperature"
        low, high = method.band(check_id)
        if method.hot_stack_lifts_heat and high and (field.stack_c or 0) > high:
            high = None
        least, most = _range(run, part)
        sheet.against(check_id, _worst(least, most, low, high), low, high)
        if least is not None:
            coldest.append(least)
    if run.pollutant is None:
        sheet.confirm("gas_heat", None)
    elif run.pollutant in method.gas_heat_c:
        low, high = method.gas_heat_c[run.pollutant]
        least, most = _range(run, "probe")
        shown = _worst(least, most, low, high)
        met = None if shown is None else within(shown, low, high, high is None)
        sheet.record(
            "gas_heat", met, shown, (low, high, sheet.limits["gas_heat"][2], 0 if high else STRICT)
        )
    sheet.add("heat_margin", min(coldest) if coldest else None)
    sheet.add("exit_temperature", _extreme(run, run.impinger_max_c, "impinger_c", max))
