"""A run's calculation step by step, from the points to the isokinetic rate."""

import math
from itertools import pairwise

from isocalc import field, gas, isokinetic
from isocalc.checks import moisture_found
from isocalc.office import flow
from isocalc.office.evaluate import Evaluation
from isocalc.run import Run
from isokin.office.report import field_sheet, lab_working
from isokin.office.report.entry import Entry
from isokin.office.report.terms import Terms


def work(entry: Entry, evaluation: Evaluation) -> Terms:
    terms = Terms(entry, evaluation)
    field_sheet.add_readings(terms)
    for step in (_givens, _states, _leak, _volume, _moisture, _velocity, _flows, _isokinetic):
        step(terms)
    lab_working.add_pollutants(terms)
    return terms


def _head(terms: Terms, key: str) -> str:
    """A gauge's reading as an absolute pressure."""
    ratio = terms.pressure_pa / terms.head_pa
    return "{pbar}+" + key + ("" if ratio == 1 else f"/{ratio:.6g}")


def _givens(terms: Terms) -> None:
    method, run = terms.method, terms.run
    terms.setting("diameter", "D", "m", "diameter_m")
    terms.setting("width", "W", "m", "width_m")
    terms.setting("depth", "L", "m", "depth_m")
    terms.setting("nozzle", "Dn", "mm", "nozzle_m")
    terms.setting("cp", "Cp", "", "pitot_cp")
    terms.setting("y", "Y", "", "meter_y")
    if not run.meter_y and method.meter_y:
        terms.constant("y", "Y", "", method.meter_y)
    terms.setting("pbar", "Pbar", terms.pressure_unit, "barometer_pa")
    terms.setting("o2", "O₂", "%", "o2_frac")
    terms.setting("co2", "CO₂", "%", "co2_frac")
    terms.setting("condensed", "mc", "g", "condensed_kg")
    terms.setting("desiccant", "md", "g", "desiccant_kg")
    terms.constant("tstd", "Tstd", "K", method.standard_k)
    terms.constant("pstd", "Pstd", terms.pressure_unit, method.standard_pa)
    if run.reference_temperature_c is not None:
        reference_k = gas.kelvin(run.reference_temperature_c)
        terms.add(
            "tref", "Tref", "K", reference_k, source=terms.source_of("reference_temperature_c")
        )


def _states(terms: Terms) -> None:
    run, found, read = terms.run, terms.field, terms.read
    total = "SUM({time_i})" if run.duration_s is None else None
    terms.add("theta", "θ", "min", found.duration_s, total, read)
    total = "SUM({volume_i})/1000" if run.meter_volume_m3 is None else None
    terms.add("vm", "Vm", "m3", found.meter_volume_m3, total, read)
    if found.stack_c is not None:
        terms.add("ts", "Ts", "K", gas.kelvin(found.stack_c), "AVERAGE({stack_i})+273")
    if run.static_pa is None:
        terms.add("pg", "Pg", terms.head_unit, run.mean("static_pa"), "AVERAGE({static_i})")
    else:
        terms.setting("pg", "Pg", terms.head_unit, "static_pa")
    terms.add("ps", "Ps", terms.pressure_unit, found.stack_pa, _head(terms, "{pg}"))
    pair = None if run.column("meter_c") else "({meter_in_i}+{meter_out_i})/2"
    terms.column("meter_i", "tmᵢ", "C", [field.meter_c(point) for point in run.readings], pair)
    if found.meter_c is not None:
        terms.add("tm", "Tm", "K", gas.kelvin(found.meter_c), "AVERAGE({meter_i})+273")
    mean_gauge = f"AVERAGE({_gauge(terms)})"
    terms.add("pm", "Pm", terms.pressure_unit, found.meter_pa, _head(terms, mean_gauge))


def _gauge(terms: Terms) -> str:
    return "{gauge_i}" if "gauge_i" in terms else "{dh_i}"


def _leak(terms: Terms) -> None:
    method, found = terms.method, terms.field
    if not (method.corrects_leaks and found.duration_s and found.leak_limit_m3_s is not None):
        return
    parts = []
    stretches = _leak_stretches(terms.run, found.duration_s)
    for number, (rate_m3_s, time_s) in enumerate(stretches, 1):
        mark = str(number) if len(stretches) > 1 else ""
        terms.add(f"leak:{number}", "Lp" + mark, "L/min", rate_m3_s, source=terms.read)
        whole = time_s == found.duration_s
        if not whole:
            terms.add(f"stretch:{number}", "θ" + str(number), "min", time_s, source=terms.read)
        time = "{theta}" if whole else f"{{stretch:{number}}}"
        parts.append(f"MAX({{leak:{number}}}-{{la}},0)*{time}/1000")
    if parts:
        limit = f"MIN({method.leak_frac}*1000*{{vm}}/{{theta}},{(method.leak_m3_s or 0) * 6e4:g})"
        terms.add("la", "La", "L/min", found.leak_limit_m3_s, limit)
        terms.add("vleak", "Vleak", "m3", found.leaked_m3, "+".join(parts))


def _leak_stretches(run: Run, duration_s: float) -> list[tuple[float, float]]:
    """Each measured leak, and the sampling time that it stands for."""
    leaks = [leak for leak in run.leak_changes if not leak.after_change and leak.at_s is not None]
    ends = [0.0, *(leak.at_s or 0.0 for leak in leaks), duration_s]
    return [
        (leak.rate_m3_s, end_s - start_s)
        for leak, (start_s, end_s) in zip([*leaks, run.leak_after], pairwise(ends), strict=True)
        if leak and leak.rate_m3_s is not None
    ]


def _volume(terms: Terms) -> None:
    found = terms.field
    if found.sample_volume_std_m3 is None:
        return
    counted = "MAX({vm}-{vleak},0)" if "vleak" in terms else "{vm}"
    pressure = "{pm}"
    if terms.run.meter == "wet" and found.meter_c is not None:
        terms.add("pv", "Pv", terms.pressure_unit, gas.saturation_pa(found.meter_c))
        pressure = "({pm}-{pv})"
    terms.constant("k1", "K₁", "", terms.method.meter_k_pa * terms.pressure_pa)
    own_m3 = found.sample_volume_std_m3 / found.reference_scale
    terms.add("vstd", "Vm(std)", "m3", own_m3, f"{{k1}}*{{y}}*{counted}*{pressure}/{{tm}}")
    if "tref" in terms:
        terms.add("vref", "Vm(ref)", "m3", found.sample_volume_std_m3, "{vstd}*{tref}/{tstd}")


def _moisture(terms: Terms) -> None:
    method, run, found = terms.method, terms.run, terms.field
    if found.measured_moisture_frac is None:
        source = terms.source_of("moisture_frac")
        known = moisture_found(method, run) or source == "calculated"
        terms.add("bws", "Bws", "", found.moisture_frac, source=source if known else "assumed")
        return
    water = "+".join(f"{{{key}}}" for key in ("condensed", "desiccant") if key in terms)
    water_kg = (run.condensed_kg or 0.0) + (run.desiccant_kg or 0.0)
    per_kg, leaving = method.vapour_m3_kg, "{vw}"
    if method.condenser_j_kg_k and not run.desiccant_kg:
        per_kg = method.condenser_j_kg_k * method.meter_k_pa
        exit_c = run.mean("impinger_c") if run.condenser_c is None else run.condenser_c
        terms.add("pexit", "Pv(exit)", terms.pressure_unit, gas.saturation_pa(exit_c or 0.0))
        leaving = "({vw}+{vstd}*{pexit}/{pm})"
    terms.constant("kw", "K₂", "", per_kg / 1000)
    terms.add("vw", "Vw(std)", "m3", per_kg * water_kg, f"{{kw}}*({water})")
    measured, saturated = leaving + "/({vw}+{vstd})", found.saturated_moisture_frac or 1.0
    if method.caps_moisture and saturated < 1:
        terms.add("bm", "Bm", "", found.measured_moisture_frac, measured)
        terms.add("bsat", "Bsat", "", saturated)
        measured = "MIN({bm},{bsat})"
    terms.add("bws", "Bws", "", found.moisture_frac, measured)


def _velocity(terms: Terms) -> None:
    method, run, found, stack = terms.method, terms.run, terms.field, terms.field.stack
    mixed = "0.44*{co2}+0.32*{o2}+0.28*(100-{co2}-{o2})" if run.dry_molar_mass is None else None
    terms.add("md", "Md", "g/mol", found.dry_molar_mass, mixed)
    terms.add("ms", "Ms", "g/mol", found.wet_molar_mass, "{md}*(1-{bws})+18*{bws}")
    if not stack or found.velocity_m_s is None:
        return
    density = flow.density_kg_m3(method, stack)
    terms.add("rho", "ρ", "kg/m3", density, "{ms}/22.4*273/{ts}*{ps}/{pstd}")
    terms.constant("kp", "Kp", "", method.velocity_k * math.sqrt(terms.head_pa / terms.pressure_pa))
    roots = [math.sqrt(max(dp, 0.0) / terms.head_pa) for dp in run.column("dp_pa") or ()]
    terms.column("root_i", "√Δpᵢ", "", roots, "SQRT(MAX({dp_i},0))")
    if run.pitot_cp_b and any(point.face == "B" for point in run.readings):
        sides = [run.pitot_cp_b if point.face == "B" else run.pitot_cp for point in run.readings]
        terms.column("cp_i", "Cpᵢ", "", sides)
    stack_k = "({stack_i}+273)" if method.point_temperatures else "{ts}"
    speeds = [field.point_velocity_m_s(method, run, stack, point) for point in run.readings]
    terms.column("v_i", "vᵢ", "m/s", speeds, _speed(terms, "{root_i}", stack_k))
    mean = "AVERAGE({v_i})"
    if not (method.point_temperatures or "yaw_i" in terms or "cp_i" in terms):
        terms.add("root", "(√Δp)avg", "", sum(roots) / len(roots), "AVERAGE({root_i})")
        mean = _speed(terms, "{root}", "{ts}")
    terms.add("vs", "vs", "m/s", found.velocity_m_s, mean)


def _speed(terms: Terms, root: str, stack_k: str) -> str:
    cp = "{cp_i}" if "cp_i" in terms else "{cp}"
    turned = "*COS(RADIANS({yaw_i}))" if "yaw_i" in terms else ""
    return f"{{kp}}*{cp}*{root}*SQRT({stack_k}/({{ps}}*{{ms}})){turned}"


def _flows(terms: Terms) -> None:
    found = terms.field
    area = "PI()/4*{diameter}^2" if "diameter" in terms else "{width}*{depth}"
    terms.add("area", "A", "m2", found.area_m2, area)
    terms.add("qa", "Qa", "m3/h", found.flow_actual_m3_s, "3600*{vs}*{area}")
    state = "{tref}" if "tref" in terms else "{tstd}"
    terms.add(
        "qsw", "Qsw", "m3/h", found.flow_wet_std_m3_s, f"{{qa}}*{state}/{{ts}}*{{ps}}/{{pstd}}"
    )
    terms.add("qsd", "Qsd", "m3/h", found.flow_dry_std_m3_s, "{qsw}*(1-{bws})")


def _isokinetic(terms: Terms) -> None:
    method, run, found = terms.method, terms.run, terms.field
    if found.isokinetic_frac is None or not run.nozzle_m:
        return
    terms.add("an", "An", "m2", isokinetic.circle_m2(run.nozzle_m), "PI()/4*({nozzle}/1000)^2")
    terms.constant("ki", "K₃", "", method.isokinetic_pa_k / terms.pressure_pa / 0.6)
    formula = "{ki}*{ts}*{vstd}/({ps}*{vs}*{an}*{theta}*(1-{bws}))"
    terms.add("iso", "I", "%", found.isokinetic_frac, formula)

    rates = [flow.point_isokinetic_frac(method, run, found, point) for point in run.readings]
    wet = run.meter == "wet"
    vapours = [gas.saturation_pa(field.meter_c(point) or 0.0) for point in run.readings if wet]
    terms.column("pv_i", "Pvᵢ", terms.pressure_unit, vapours, source="calculated")
    dry = f"({_head(terms, _gauge(terms))}{'-{pv_i}' * wet})"
    speed = _speed(terms, "{root_i}", "({stack_i}+273)")
    wanted = f"60000*{{an}}*{speed}*(1-{{bws}})*({{meter_i}}+273)/({{stack_i}}+273)*{{ps}}/{dry}"
    flows = [_wanted_m3_s(terms, index) for index in range(len(run.readings))]
    terms.column("q_i", "qᵢ", "L/min", flows, wanted, "calculated")
    # The printed constants of the volume and of the rate do not quite cancel.
    drawn = "60*{k1}*{ki}*{y}*{volume_i}/({time_i}*{q_i})"
    terms.column("iso_i", "Iᵢ", "%", rates, None if None in rates else drawn, "calculated")


def _wanted_m3_s(terms: Terms, index: int) -> float | None:
    """The flow at the meter that is isokinetic at a point."""
    run, mean, point = terms.run, terms.field.stack, terms.run.readings[index]
    meter_c, gauge_pa = field.meter_c(point), field.meter_gauge_pa(point)
    if not (mean and run.nozzle_m and run.barometer_pa) or point.stack_c is None:
        return None
    if meter_c is None or gauge_pa is None:
        return None
    stack = isokinetic.Stack(point.stack_c, mean.stack_pa, mean.dry_molar_mass, mean.moisture_frac)
    speed = field.point_velocity_m_s(terms.method, run, stack, point) or 0.0
    meter_pa = run.barometer_pa + gauge_pa
    return isokinetic.meter_flow_m3_s(stack, speed, run.nozzle_m, meter_c, meter_pa, run.meter)
