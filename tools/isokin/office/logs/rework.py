"""A calibration worked out again from its logged readings, as a data sheet's would be."""

from collections.abc import Sequence

from isocalc import comparisons, tolerances
from isocalc.office import calibration
from isocalc.office.equipment import Comparison, Equipment, Meter, Pitot, TunnelRun
from isocalc.office.findings import Findings
from isocalc.run import Run
from isokin.office.logs.judgements import Event
from isokin.office.logs.log import Log

KINDS = (
    *("meter_run", "thermocouple_point", "gauge_point", "barometer_point", "nozzle_reading"),
    *("pitot_point", "pitot_shape", "sampler_point"),
)
_HEATED = ("probe", "filter", "aux")


def rework(log: Log, method: str, readings: Sequence[Event]) -> Findings:
    """Checks and figures from `readings`, which are of one of KINDS.

    Raises LookupError, TypeError, ValueError or ArithmeticError for an absent or absurd detail.
    """
    found = Findings(tolerances.load(method))
    if readings[0]["kind"] == "sampler_point":
        for one in sorted(readings, key=lambda one: one["velocity_m_s"]):
            flows = one["flow_l_min"], one["ideal_l_min"]
            found.add("sampler_error", comparisons.sampler_error_frac(*flows, one["in_tunnel"]))
        return found
    known = log.ledger.values
    run = Run(meter=known.get("meter", "dry"), meter_y=known.get("meter_y"))
    calibration.apply(_equipment(readings, log.facts.get("item") == "post_test"), run, found)
    if run.pitot_cp and run.pitot_cp_b:
        found.add("pitot_sides", abs(run.pitot_cp - run.pitot_cp_b))
    return found


def _equipment(readings: Sequence[Event], post_test: bool) -> Equipment:
    first = readings[0]
    kind, channel = first["kind"], first.get("channel")
    if kind == "meter_run":
        runs = {"post_runs" if post_test else "runs": list(map(_comparison, readings))}
        meter = Meter(reference=first["reference"], reference_y=first["reference_y"], **runs)
        return Equipment(meter=meter)
    if kind == "nozzle_reading":
        return Equipment(bores_m=[one["bore_mm"] / 1000 for one in readings])
    if kind == "pitot_point":
        tunnel = [
            TunnelRun(dp_pa=one["dp_pa"], reference_dp_pa=one["reference_pa"], side=one["face"])
            for one in readings
        ]
        return Equipment(pitot=Pitot(reference_cp=first["reference_cp"], runs=tunnel))
    if kind == "pitot_shape":
        sizes = {name: x for name, x in first.items() if name.endswith("_m")}
        angles = {name: [x] for name, x in first.items() if name.endswith("_deg")}
        return Equipment(pitot=Pitot(**sizes, **angles))
    if kind == "thermocouple_point":
        others = "heater_thermometers" if channel in _HEATED else "meter_thermometers"
        part, unit = "stack_thermometer" if channel == "stack" else others, "c"
    elif kind == "gauge_point":
        part, unit = "vacuum_gauge" if channel == "vacuum" else "dp_gauge", "pa"
    else:
        part, unit = "barometer", "pa"
    pairs = [(one["reading_" + unit], one["reference_" + unit]) for one in readings]
    return Equipment(**{part: pairs})


def _comparison(run: Event) -> Comparison:
    """Each run has its own barometer, so its pressures are absolute and the meter's is zero."""
    reference_pa = run["barometer_pa"] + run["reference_pa"]
    return Comparison(
        volume_m3=run["counted_l"] / 1000,
        temperature_c=run["meter_c"],
        pressure_pa=reference_pa + run["dh_pa"],  # the reference is on the orifice's exhaust
        dh_pa=run["dh_pa"],
        time_s=60 * run["counted_l"] / run["flow_l_min"],
        reference_volume_m3=run["reference_l"] / 1000,
        reference_temperature_c=run["reference_c"],
        reference_pressure_pa=reference_pa,
    )
