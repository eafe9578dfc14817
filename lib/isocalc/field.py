"""From a run's readings to its field results. A result whose inputs are missing stays None."""

import math

from isocalc import gas, isokinetic, traverse
from isocalc.gas import kelvin
from isocalc.isokinetic import Stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Method
    from isocalc.run import Point, Run


class Results:
    """The results, and the means that went into them. Standard means the run's reference state."""

    reference_scale = 1.0  # a standard volume over the same at the method's own temperature
    duration_s: "float | None" = None
    stack_c: "float | None" = None
    stack_pa: "float | None" = None  # absolute
    dp_pa: "float | None" = None  # the square of the mean root
    meter_c: "float | None" = None
    meter_pa: "float | None" = None  # absolute
    meter_volume_m3: "float | None" = None  # as counted
    sampling_rate_m3_s: "float | None" = None
    leak_limit_m3_s: "float | None" = None
    leaked_m3 = 0.0  # taken off the counted volume
    sample_volume_std_m3: "float | None" = None
    measured_moisture_frac: "float | None" = None
    saturated_moisture_frac: "float | None" = None
    moisture_frac: "float | None" = None
    dry_molar_mass: "float | None" = None
    wet_molar_mass: "float | None" = None
    stack: "Stack | None" = None
    area_m2: "float | None" = None
    velocity_m_s: "float | None" = None
    flow_actual_m3_s: "float | None" = None
    flow_wet_std_m3_s: "float | None" = None
    flow_dry_std_m3_s: "float | None" = None
    isokinetic_frac: "float | None" = None


def results(method: "Method", run: "Run") -> Results:
    """Everything that can be calculated without a laboratory."""
    out = Results()
    if run.reference_temperature_c is not None:
        out.reference_scale = kelvin(run.reference_temperature_c) / method.standard_k
    _means(run, out)
    standard_m3 = _volume(method, run, out)
    _moisture(method, run, out, standard_m3)
    _velocity(method, run, out)
    stack, speed = out.stack, out.velocity_m_s
    if stack and speed and run.nozzle_m and out.duration_s and standard_m3 is not None:
        out.isokinetic_frac = isokinetic.isokinetic_frac(
            method, stack, standard_m3, speed, run.nozzle_m, out.duration_s
        )
    return out


def meter_c(point: "Point") -> "float | None":
    """The meter's temperature at a point: its one thermometer, or the mean of two. A450 8(3)."""
    if point.meter_c is not None or point.meter_in_c is None or point.meter_out_c is None:
        return point.meter_c
    return (point.meter_in_c + point.meter_out_c) / 2


def meter_gauge_pa(point: "Point") -> "float | None":
    return point.dh_pa if point.meter_pressure_pa is None else point.meter_pressure_pa


def point_velocity_m_s(
    method: "Method", run: "Run", stack: Stack, point: "Point"
) -> "float | None":
    """The velocity along the duct at one point. A101 (7), A103 (1), GB/T (13)."""
    pitot_cp = run.pitot_cp_b if point.face == "B" and run.pitot_cp_b else run.pitot_cp
    if point.dp_pa is None or point.stack_c is None or pitot_cp is None:
        return None
    if method.point_temperatures:
        stack = Stack(point.stack_c, stack.stack_pa, stack.dry_molar_mass, stack.moisture_frac)
    speed = isokinetic.velocity_m_s(method, stack, pitot_cp, max(point.dp_pa, 0.0))
    return speed * math.cos(math.radians(point.yaw_deg or 0.0))


def leaked_m3(run: "Run", limit_m3_s: float, duration_s: float) -> float:
    """The sum of (L - La) * time over the stretches whose leak L exceeds La. A450 8(4)."""
    ends = [(leak, leak.at_s) for leak in run.leak_changes if not leak.after_change]
    total = start_s = 0.0
    for leak, end_s in ends + [(run.leak_after, duration_s)]:
        if end_s is not None:
            if leak and leak.rate_m3_s is not None:
                total += max(leak.rate_m3_s - limit_m3_s, 0.0) * (end_s - start_s)
            start_s = end_s
    return total


def _mean(values: "list[float | None]") -> "float | None":
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known and len(known) == len(values) else None


def _total(run: "Run", given: "float | None", name: str) -> "float | None":
    values = run.column(name)
    return sum(values) if given is None and values else given


def _means(run: "Run", out: Results) -> None:
    out.duration_s = _total(run, run.duration_s, "duration_s")
    out.meter_volume_m3 = _total(run, run.meter_volume_m3, "volume_m3")
    out.stack_c = run.mean("stack_c")
    out.meter_c = _mean([meter_c(point) for point in run.readings])
    out.area_m2 = traverse.area_m2(run)
    heads = run.column("dp_pa")
    if heads:
        out.dp_pa = (sum(math.sqrt(max(dp, 0.0)) for dp in heads) / len(heads)) ** 2
    if run.barometer_pa is not None:
        static_pa = run.mean("static_pa") if run.static_pa is None else run.static_pa
        gauge_pa = _mean([meter_gauge_pa(point) for point in run.readings])
        out.stack_pa = None if static_pa is None else run.barometer_pa + static_pa
        out.meter_pa = None if gauge_pa is None else run.barometer_pa + gauge_pa


def _volume(method: "Method", run: "Run", out: Results) -> "float | None":
    """Sets the volumes, and returns the dry one at the method's own standard state."""
    counted_m3 = out.meter_volume_m3
    if counted_m3 is not None and out.duration_s:
        out.sampling_rate_m3_s = counted_m3 / out.duration_s
    out.leak_limit_m3_s = method.leak_limit_m3_s(out.sampling_rate_m3_s)
    if method.corrects_leaks and out.leak_limit_m3_s is not None and out.duration_s:
        out.leaked_m3 = leaked_m3(run, out.leak_limit_m3_s, out.duration_s)
    standard_m3, meter_y = run.dry_standard_m3, run.meter_y or method.meter_y
    if counted_m3 is not None and meter_y and out.meter_c is not None and out.meter_pa:
        if out.leaked_m3 and out.leaked_m3 >= counted_m3:
            return None  # the leak could account for all of it
        true_m3 = (counted_m3 - out.leaked_m3) * meter_y
        standard_m3 = isokinetic.standard_volume_m3(
            method, true_m3, out.meter_c, out.meter_pa, run.meter
        )
    if standard_m3 is not None:
        out.sample_volume_std_m3 = standard_m3 * out.reference_scale
    return standard_m3


def _measured_moisture(method: "Method", run: "Run", out: Results, dry_m3: float) -> "float | None":
    """A101 (1), A450 8(5), GB/T (3); and GB/T (1) for a condenser alone."""
    water_kg = (run.condensed_kg or 0.0) + (run.desiccant_kg or 0.0)
    if method.condenser_j_kg_k is None or run.desiccant_kg:
        vapour_m3 = method.vapour_m3_kg * water_kg
        return vapour_m3 / (vapour_m3 + dry_m3)
    exit_c = run.mean("impinger_c") if run.condenser_c is None else run.condenser_c
    if exit_c is None or out.meter_pa is None:
        return None
    # The printed form divided through by the meter's temperature, so that it takes `dry_m3`.
    vapour_m3 = method.condenser_j_kg_k * method.meter_k_pa * water_kg
    return (vapour_m3 + dry_m3 * gas.saturated_frac(exit_c, out.meter_pa)) / (vapour_m3 + dry_m3)


def _moisture(method: "Method", run: "Run", out: Results, standard_m3: "float | None") -> None:
    if out.stack_c is not None and out.stack_pa:
        out.saturated_moisture_frac = gas.saturated_frac(out.stack_c, out.stack_pa)
    if run.condensed_kg is None and run.desiccant_kg is None:
        out.moisture_frac = run.moisture_frac
    elif standard_m3:
        measured = _measured_moisture(method, run, out, standard_m3)
        out.moisture_frac = out.measured_moisture_frac = measured
        if method.caps_moisture and measured and out.saturated_moisture_frac:
            out.moisture_frac = min(measured, out.saturated_moisture_frac)


def _velocity(method: "Method", run: "Run", out: Results) -> None:
    out.dry_molar_mass = run.dry_molar_mass
    if out.dry_molar_mass is None and run.o2_frac is not None and run.co2_frac is not None:
        out.dry_molar_mass = gas.dry_molar_mass(run.o2_frac, run.co2_frac)
    if out.dry_molar_mass is None or out.moisture_frac is None:
        return
    out.wet_molar_mass = gas.wet_molar_mass(out.dry_molar_mass, out.moisture_frac)
    if out.stack_c is None or not out.stack_pa or out.moisture_frac >= 1:
        return
    stack = out.stack = Stack(out.stack_c, out.stack_pa, out.dry_molar_mass, out.moisture_frac)
    out.velocity_m_s = _mean([point_velocity_m_s(method, run, stack, p) for p in run.readings])
    if out.velocity_m_s is not None and out.area_m2 is not None:
        # A101 (8) and (10), A103 (3) and (4), A450 8(13), GB/T (16) and (17).
        out.flow_actual_m3_s = out.velocity_m_s * out.area_m2
        state = method.standard_k / kelvin(out.stack_c) * out.stack_pa / method.standard_pa
        out.flow_wet_std_m3_s = out.flow_actual_m3_s * state * out.reference_scale
        out.flow_dry_std_m3_s = out.flow_wet_std_m3_s * (1 - out.moisture_frac)
