"""Works out a run's results and verdict, and logs them."""

from console.on_demand import OnDemand
from console.procedures import conclusion
from console.procedures.prompts import Amount
from console.storage import history
from isocalc import limits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Text
    from console.procedures.station import Station


def judge(
    station: "Station", job: "Job", aborted: bool
) -> "tuple[list[Text], dict[str, str], float | None]":
    """The lines to show, the history's entry, and the moisture if the run measured it."""
    ledger = station.log().ledger
    run = ledger.run()
    with OnDemand():
        from isocalc import field

        results = field.results(job.method, run)
    if run.kind != "isokinetic":
        results.isokinetic_frac = results.velocity_m_s = None  # the pitot was not in use
    with OnDemand():
        from isocalc import checks

        found = checks.judge(job.method, run, results)[1]
    with OnDemand():
        from isocalc import alarms

        found = alarms.judge(job.method, ledger) + found
    verdict, lines = limits.verdict(found), conclusion.reasons(found)
    if aborted:
        verdict = "invalid"
        lines.insert(0, "test.aborted")
    moisture_frac = results.measured_moisture_frac and results.moisture_frac
    station.event(
        "result",
        verdict=verdict,
        isokinetic_pct=results.isokinetic_frac and results.isokinetic_frac * 100,
        sample_volume_std_m3=results.sample_volume_std_m3,
        moisture_pct=moisture_frac and moisture_frac * 100,
        velocity_m_s=results.velocity_m_s,
    )
    for name, amount in (
        ("test.isokinetic", Amount(results.isokinetic_frac, "%", 1)),
        ("test.volume", Amount(results.sample_volume_std_m3, "L", 1)),
        ("setting.moisture", Amount(moisture_frac, "%", 1)),
        ("test.velocity", Amount(results.velocity_m_s, "m/s", 2)),
    ):
        if amount.value is not None:
            lines.append(("text.pair", name, amount))
    return lines, history.entry(ledger, results, verdict, found), moisture_frac
