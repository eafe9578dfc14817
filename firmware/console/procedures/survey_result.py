"""The end of a velocity traverse: its flow and verdict, handed on to the job and the history."""

from console.procedures import conclusion
from console.procedures.jobs import stack_state
from console.procedures.prompts import Amount
from console.storage import history, jobs
from isocalc import alarms, checks, field, limits, traverse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Text
    from console.procedures.station import Station
    from isocalc.run import Run

_STILL_PA = 0.1
_FIGURES = {
    "mean_yaw": "deg",
    "resultant_angle": "deg",
    "resultant_angle_deviation": "deg",
    "blockage": "%",
}
_SITES = {
    traverse.IDEAL: "flow.site_ideal",
    traverse.NEAR: "flow.site_near",
    traverse.POOR: "flow.site_poor",
}


def judge(station: "Station", job: "Job", run: "Run") -> "tuple[list[Text], dict[str, str]]":
    """The lines to show, and the history's entry."""
    ledger = station.log().ledger
    run.pitot_leak_after = ledger.run().pitot_leak_after
    results = field.results(job.method, run)
    found = alarms.judge(job.method, ledger, run) + checks.judge(job.method, run, results)[1]
    verdict = limits.verdict(found)
    actual_m3_h = _hourly(results.flow_actual_m3_s)
    standard_m3_h = _hourly(results.flow_dry_std_m3_s)
    site = traverse.site_class(job.method, run)
    station.event("traverse", stage="alone", velocity_m_s=results.velocity_m_s)
    station.event(
        "result",
        verdict=verdict,
        site_class=site,
        velocity_m_s=results.velocity_m_s,
        flow_actual_m3_h=actual_m3_h,
        flow_dry_std_m3_h=standard_m3_h,
    )
    station.instrument.tick.renew()  # the stores are slow to write
    static_pa = run.mean("static_pa")
    jobs.feed({"velocity_before_m_s": results.velocity_m_s, "static_pa": static_pa})
    stack_state.remember(run, results)

    lines: "list[Text]" = [
        ("text.pair", "test.velocity", Amount(results.velocity_m_s, "m/s", 2)),
        ("flow.standard", Amount(standard_m3_h, "m3", 0)),
        _SITES.get(site or 0, "flow.site_unknown"),
    ]
    if still := [point.dp_pa for point in run.readings if (point.dp_pa or 0) < _STILL_PA]:
        lines.insert(0, ("flow.still", len(still)))
    lines += conclusion.reasons(found)
    lines += [
        ("flow.actual", Amount(actual_m3_h, "m3", 0)),
        ("text.pair", "channel.stack", Amount(results.stack_c, "C", 0)),
        ("text.pair", "channel.static", Amount(static_pa, "Pa", 0)),
    ]
    lines += [
        ("text.pair", "flow." + check.id, Amount(check.value, _FIGURES[check.id], 1))
        for check in found
        if check.id in _FIGURES and check.value is not None
    ]
    return lines, history.entry(ledger, results, verdict, found)


def _hourly(flow_m3_s: "float | None") -> "float | None":
    return None if flow_m3_s is None else flow_m3_s * 3600
