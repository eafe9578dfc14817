"""Ends a run: the verdict with its reasons, while the crew can still act on it."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, OK, Amount, Menu, Page, Plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.field import Results
    from isocalc.limits import Check

_REASONS = ("process", "equipment", "leak", "weather", "mistake", "other")


def abort(station: "Station", job: "Job") -> "Steps[bool]":
    answer = yield Menu("test.why", ["test.why." + reason for reason in _REASONS])
    station.event("aborted", reason="other" if answer is BACK else _REASONS[answer])
    return True


def finished(station: "Station", job: "Job") -> "Steps[bool]":
    return _end(station, job, "finished")


def aborted(station: "Station", job: "Job") -> "Steps[bool]":
    return _end(station, job, "aborted")


def _end(station: "Station", job: "Job", outcome: str) -> "Steps[bool]":
    if not station.log().ledger.sampled_ms:
        yield from station.close_log(outcome)
        return True
    page = yield from _conclude(station, job, outcome)
    while (yield page) is not OK:
        pass
    return True


def _conclude(station: "Station", job: "Job", outcome: str) -> "Steps[Page]":
    """Judge, close the log and remember the run. Only the page to show outlives this."""
    ledger = station.log().ledger
    verdict, results, found = _judge(station, job)
    lines: "list[Text]" = [
        ("check." + status, _name(check))
        for status in ("fail", "missing", "warn")
        for check in found
        if check.status == status
    ]
    if outcome == "aborted":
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
    code = yield from station.close_log(outcome)
    with OnDemand():
        from console.procedures.jobs import found_moisture
        from console.storage import history, jobs

        history.add(ledger, results, verdict, found, code)
        if outcome == "finished":
            # A stack test's catch, or that of a spoilt run, is only a good guess for the next run.
            kind = ledger.facts["procedure"]
            determined = kind != "isokinetic" and verdict == "valid"
            found_moisture.feed(moisture_frac, kind if determined else None, ledger.facts)
            if kind == "isokinetic" and job.values["pattern"] == "fixed":
                jobs.feed({"only_point": int(job.values["only_point"]) + 1})
    for name, amount in (
        ("test.isokinetic", Amount(results.isokinetic_frac, "%", 1)),
        ("test.volume", Amount(results.sample_volume_std_m3, "L", 1)),
        ("setting.moisture", Amount(moisture_frac, "%", 1)),
        ("test.velocity", Amount(results.velocity_m_s, "m/s", 2)),
    ):
        if amount.value is not None:
            lines.append(("text.pair", name, amount))
    lines.append(("text.pair", "test.seal", Plain(code)))
    return Page("test." + verdict, *lines, ok="key.done")


def _judge(station: "Station", job: "Job") -> "tuple[str, Results, list[Check]]":
    run = station.log().ledger.run()
    with OnDemand():
        from isocalc import field

        results = field.results(job.method, run)
    if run.kind != "isokinetic":
        results.isokinetic_frac = results.velocity_m_s = None  # the pitot was not in use
    with OnDemand():
        from isocalc import checks

        found = checks.judge(job.method, run, results)[1]
    with OnDemand():
        from isocalc import alarms, limits

        found = alarms.judge(job.method, station.log().ledger) + found
        return limits.verdict(found), results, found


def _name(check: "Check") -> str:
    return "alarm." + check.subject.split(".")[0] if check.id == "alarm" else "check." + check.id
