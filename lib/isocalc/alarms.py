"""What the console's alarms, its zeros and the meter's dial mean for a run's verdict.

The console and the office both judge a ledger here. The limits are this project's, not a method's.
"""

from isocalc.limits import Check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.ledger import Ledger
    from isocalc.methods.base import Method
    from isocalc.run import Run

# An alarm that was active while sampling is a warning. One listed here voids the run once it has
# stood for more than its share of the sampling time, if the method has the limit named beside it.
# Where the flow or the volume is wholly wrong meanwhile, that share is the 2 % that the methods
# allow the gas meter itself.
VOIDING = {
    "torn": (0.0, "isokinetic"),
    "flash_full": (0.0, None),
    "blocked": (0.02, None),
    "swapped": (0.02, None),
    "meter": (0.02, None),
    "valve": (0.02, "isokinetic"),
    "heater.probe": (0.05, None),
    "heater.filter": (0.05, None),
    "sensor.pitot": (0.05, None),
    "sensor.stack": (0.05, None),
    "sensor.orifice": (0.1, None),
    "sensor.vacuum": (0.1, "leak_after"),
    "sensor.meter_in": (0.1, None),
    "sensor.meter_out": (0.1, None),
    "sensor.impinger": (0.1, "exit_temperature"),
}
# A fault is about this old when its alarm comes.
_UNNOTICED_MS = 8000

_HARMLESS_DRIFT_PA = {"pitot": 0.5, "orifice": 5.0, "static": 100.0, "vacuum": 1000.0}
_VOIDING_DRIFT_FRAC = 0.04  # of dp, which is 2 % of the velocity
_LOW_RANGE_PA = 435.0
_OF_A_TRAVERSE = ("pitot", "static")
_NO_LIMIT = (None, None, "", 0)


def judge(
    method: "Method | None", ledger: "Ledger", traverse: "Run | None" = None
) -> "list[Check]":
    """An `alarm` check has the alarm as its subject, and the seconds sampled under it.

    `traverse` is that of a log which has nothing else. Its dwells then count as the sampling.
    """
    limits = method.limits if method else {}
    checks = []
    for name in sorted(ledger.alarmed):
        times, ms = ledger.alarmed[name]
        share, limit = VOIDING.get(name, (None, None))
        voids = share is not None and (not limit or limit in limits)
        if voids and ms + times * _UNNOTICED_MS > (share or 0) * ledger.sampled_ms:
            checks.append(_check("alarm", "fail", ms / 1000, name))
        else:
            checks.append(_check("alarm", "warn", ms / 1000, name))
    for name, drift_pa in sorted(drifts_pa(ledger, traverse).items()):
        if name in _OF_A_TRAVERSE if traverse else name != "pitot" or "isokinetic" in limits:
            dp_pa = name == "pitot" and (traverse or ledger.run()).mean("dp_pa")
            voids = dp_pa and drift_pa > _VOIDING_DRIFT_FRAC * dp_pa
            checks.append(_check("zero_drift", "fail" if voids else "warn", drift_pa, name))
    if agrees := ledger.kept.get("dial.end.agrees"):
        checks.append(_check("meter_dial", "pass" if agrees == "yes" else "fail", None, ""))
    return checks


def drifts_pa(ledger: "Ledger", traverse: "Run | None" = None) -> "dict[str, float]":
    """By channel, the largest drift of a zero over a stretch of sampling, where it matters."""
    drifts = dict(ledger.drifts_pa)
    if "pitot_low_pa" in drifts:
        # Where that sensor is fitted, the other reads only what is beyond its range.
        points = (traverse or ledger.run()).readings
        beyond = any((point.dp_pa or 0) > _LOW_RANGE_PA for point in points)
        drifts["pitot_pa"] = max(drifts["pitot_low_pa"], drifts.get("pitot_pa", 0) if beyond else 0)
    return {
        name: drifts[name + "_pa"]
        for name, harmless_pa in _HARMLESS_DRIFT_PA.items()
        if drifts.get(name + "_pa", 0) > harmless_pa
    }


def _check(check_id: str, status: str, value: "float | None", subject: str) -> Check:
    check = Check(check_id, status, value, _NO_LIMIT)
    check.subject = subject
    return check
