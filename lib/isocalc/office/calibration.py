"""Factors and checks from the readings of calibrations."""

import math

from isocalc import calibration, comparisons, gas, isokinetic, stats
from isocalc.gas import kelvin
from isocalc.units import MMH2O_PA, MMHG_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.office.equipment import (
        Comparison,
        Equipment,
        Meter,
        Pitot,
        Sampler,
        SamplerRun,
    )
    from isocalc.office.findings import Findings
    from isocalc.run import Run


def meter_factors(meter: "Meter", run: "Comparison", own: str) -> "tuple[float, float | None]":
    """Y and, where dH and the time were read, dH@. GB/T (42), A450 9(1)1.

    `own` is the kind of meter under test. A wet one counts its vapour too, and so does a dry
    reference, which stands after it.
    """
    gauge_pa = run.dh_pa if run.pressure_pa is None else run.pressure_pa
    meter_pa = meter.barometer_pa + (gauge_pa or 0.0)
    vapour = gas.meter_vapour_frac(own, run.temperature_c, meter_pa)
    true_m3 = calibration.true_volume_m3(
        (run.reference_volume_m3 or 0.0) * meter.reference_y,
        run.reference_temperature_c,
        meter.barometer_pa + run.reference_pressure_pa,
        meter.reference,
        run.temperature_c,
        meter_pa,
    ) / (1 - vapour if meter.reference == "wet" else 1)
    dh_at_pa = None
    if run.dh_pa and run.time_s:
        as_air_pa = run.dh_pa * gas.AIR_MOLAR_MASS / gas.wet_molar_mass(gas.AIR_MOLAR_MASS, vapour)
        dh_at_pa = calibration.orifice_dh_at_pa(
            as_air_pa, true_m3 / run.time_s, run.temperature_c, meter_pa
        )
    return true_m3 / run.volume_m3, dh_at_pa


def rotameter_flows_m3_s(meter: "Meter", run: "Comparison") -> "tuple[float, float]":
    """The rotameter's flow and the reference's at 20 C and 101 300 Pa; their ratio is Kr.

    GB/T (35), and (34) for a rotameter, (38) for a wet meter or (40) for a soap film.
    """
    own = 0.054 * run.reading_m3_s * math.sqrt(meter.barometer_pa / kelvin(run.temperature_c))
    pressure_pa, celsius = (
        meter.barometer_pa + run.reference_pressure_pa,
        run.reference_temperature_c,
    )
    if meter.reference == "rotameter":
        return own, 0.054 * (run.reference_flow_m3_s or 0.0) * math.sqrt(
            pressure_pa / kelvin(celsius)
        )
    flow = meter.reference_y * (run.reference_volume_m3 or 0.0) / (run.time_s or 1.0)
    return own, flow * 293 / kelvin(celsius) * (pressure_pa - gas.saturation_pa(celsius)) / 101300


def pitot_cp(pitot: "Pitot", side: str) -> "float | None":
    """From one side's runs in a wind tunnel."""
    pairs = [(run.dp_pa, run.reference_dp_pa) for run in pitot.runs if run.side == side]
    return comparisons.pitot_cp(pitot.reference_cp, pairs) if pairs else None


def air_density_kg_m3(barometer_pa: float, celsius: float, humidity_frac: float) -> float:
    """A101's appendix, (4)."""
    dry_pa = barometer_pa - 0.378 * humidity_frac * gas.saturation_pa(celsius)
    return 1.293 * dry_pa / ((1 + celsius / 273) * 760 * MMHG_PA)


def sampler_error_frac(sampler: "Sampler", run: "SamplerRun") -> float:
    """A101's appendix, (1) and (2), or (3); in both, drawing too much is positive."""
    if run.ideal_flow_m3_s:
        return comparisons.sampler_error_frac(run.flow_m3_s, run.ideal_flow_m3_s, False)
    speed = run.velocity_m_s
    if not speed:
        density = air_density_kg_m3(
            sampler.barometer_pa, sampler.temperature_c, sampler.humidity_frac
        )
        speed = sampler.pitot_cp * math.sqrt(2 * 9.81 * (run.dp_pa or 0.0) / MMH2O_PA / density)
    ideal_m3_s = isokinetic.circle_m2(sampler.nozzle_m) * speed
    return comparisons.sampler_error_frac(run.flow_m3_s, ideal_m3_s, True)


def apply(equipment: "Equipment", run: "Run", found: "Findings") -> None:
    """Judges the calibrations, and gives `run` each factor that it has no figure of its own for."""
    for check_id, date in equipment.dates.items():
        found.age(check_id, date, run.date)
    if equipment.meter:
        _meter(equipment.meter, run, found)
    if equipment.reference_y:
        factors = equipment.reference_y
        found.add("reference_meter_y", 1 + stats.farthest(factors, 1))
        found.add("reference_meter_range", max(factors) - min(factors))
    if equipment.rotameter and equipment.rotameter.runs:
        _rotameter(equipment.rotameter, found)
    _thermometers(equipment, found)
    _gauges(equipment, found)
    if equipment.bores_m:
        _nozzle(equipment, run, found)
    if equipment.pitot:
        _pitot(equipment.pitot, run, found)
    if equipment.sampler:
        errors = [sampler_error_frac(equipment.sampler, one) for one in equipment.sampler.runs]
        for number, error in enumerate(errors):
            found.add("sampler_error", error, str(number + 1))
        found.add("sampler_speeds", len(errors))


def _meter(meter: "Meter", run: "Run", found: "Findings") -> None:
    factors = [meter_factors(meter, one, run.meter) for one in meter.runs]
    ys, drops = [y for y, _ in factors], [drop for _, drop in factors if drop]
    if ys:
        mean_y = found.values["meter_y"] = stats.mean(ys)
        found.add("meter_y_spread", stats.farthest(ys, mean_y) if len(ys) > 1 else None)
        found.add("meter_error", stats.farthest([1 / y for y in ys], 1))
        run.meter_y = run.meter_y or mean_y
    if drops:
        mean_pa = found.values["orifice_dh_at_pa"] = stats.mean(drops)
        found.add("orifice_spread", stats.farthest(drops, mean_pa) if len(drops) > 1 else None)
        run.orifice_dh_at_pa = run.orifice_dh_at_pa or mean_pa
    post_y = meter.post_y
    if meter.post_runs:
        post_y = stats.mean([meter_factors(meter, one, run.meter)[0] for one in meter.post_runs])
    if post_y:
        found.values["post_test_y"] = post_y
        found.add("meter_post_test", post_y / run.meter_y - 1 if run.meter_y else None)


def _rotameter(meter: "Meter", found: "Findings") -> None:
    flows = [rotameter_flows_m3_s(meter, one) for one in meter.runs]
    factors = [reference / own for own, reference in flows]
    found.values["rotameter_factor"] = stats.mean(factors)
    line = stats.line([own * 60000 for own, _ in flows], factors)
    if line:
        found.values["rotameter_factor_slope"], found.values["rotameter_factor_at_zero"] = line[:2]
    found.add("rotameter_points", len({one.reading_m3_s for one in meter.runs}))


def _thermometers(equipment: "Equipment", found: "Findings") -> None:
    if equipment.stack_thermometer:
        pairs = equipment.stack_thermometer
        found.add("stack_thermometer_error", comparisons.ratio(pairs, 273))
        found.add("stack_thermometer_offset", comparisons.offset(pairs))
        found.confirm("stack_thermometer_points", comparisons.spans_baths(pairs))
    if equipment.meter_thermometers:
        found.add("thermometer_error", comparisons.offset(equipment.meter_thermometers))
        found.add("thermometer_points", comparisons.levels(equipment.meter_thermometers))
    if equipment.heater_thermometers:
        found.add("heater_thermometer_error", comparisons.ratio(equipment.heater_thermometers, 273))
        found.add("heater_thermometer_points", comparisons.levels(equipment.heater_thermometers))


def _gauges(equipment: "Equipment", found: "Findings") -> None:
    if equipment.dp_gauge:
        found.add("gauge_error", comparisons.ratio(equipment.dp_gauge))
        found.add("gauge_points", comparisons.levels(equipment.dp_gauge))
    if equipment.vacuum_gauge:
        found.add("vacuum_gauge_error", comparisons.ratio(equipment.vacuum_gauge))
    if equipment.barometer:
        found.add("barometer_error", comparisons.offset(equipment.barometer))
    if equipment.balance:
        found.add("balance_error", comparisons.offset(equipment.balance))


def _nozzle(equipment: "Equipment", run: "Run", found: "Findings") -> None:
    bores_m = equipment.bores_m
    found.values["nozzle_mm"] = stats.mean(bores_m) * 1000
    run.nozzle_m = run.nozzle_m or stats.mean(bores_m)
    found.add("nozzle_readings", len(bores_m))
    found.add("nozzle_roundness", max(bores_m) - min(bores_m))
    found.add("nozzle_deviation", stats.farthest(bores_m, run.nozzle_m))


def _pitot(pitot: "Pitot", run: "Run", found: "Findings") -> None:
    for check_id, angles in (("pitot_alpha", pitot.alpha_deg), ("pitot_beta", pitot.beta_deg)):
        found.add(check_id, stats.farthest(angles) if angles else None)
    found.add("pitot_z", pitot.z_m)
    found.add("pitot_w", pitot.w_m)
    for side, name in (("A", "pitot_cp"), ("B", "pitot_cp_b")):
        measured = pitot_cp(pitot, side)
        if measured:
            found.values[name] = measured
            setattr(run, name, getattr(run, name) or measured)
    if pitot.tunnel or pitot.runs:
        return
    openings = [pitot.opening_a_m, pitot.opening_b_m]
    known = [opening for opening in openings if opening]
    found.add("pitot_tube_diameter", pitot.tube_m)
    found.add(
        "pitot_opening_distance",
        comparisons.worst_opening(pitot.tube_m, known)
        if pitot.tube_m and len(known) == 2
        else None,
    )
    found.add("pitot_openings_equal", abs(known[0] - known[1]) if len(known) == 2 else None)
    found.add("pitot_baseline_cp", run.pitot_cp)
