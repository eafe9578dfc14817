"""When a job's moisture counts as determined."""

import pytest

from isocalc import checks, field, methods
from isocalc.ledger import Ledger
from support.interpreters import on_desktop

_SCRIPT = """
import json
from console.procedures.jobs import found_moisture
from console.procedures.jobs.job import Job
from console.storage import jobs, store

store.FOLDER = "data"


class Station:
    def __init__(self, today):
        self.clock, self.now = self, lambda: today


def credited(technique, today, typed=None):
    found_moisture.feed(0.1234567, technique, {"sample": "A-7", "started": "2026-03-02T09:00:00"})
    job = Job(jobs.last().values, {})
    job.set(typed or {})
    found_moisture.credit(Station(today), job)
    return [round(job.values["moisture_frac"], 4), job.values.get("moisture_log")]


print(json.dumps([
    credited("tubes", (2026, 3, 2, 15)),
    credited("tubes", (2026, 3, 3, 8)),
    credited("tubes", None),
    credited("tubes", (2026, 3, 2, 15), {"moisture_frac": 0.123}),
    credited(None, (2026, 3, 2, 15)),
]))
"""


def test_only_that_days_own_untouched_result_is_credited(tmp_path):
    same_day, next_day, no_clock, retyped, spoilt = on_desktop(_SCRIPT, tmp_path)
    assert same_day == [0.1235, "A-7"]
    assert next_day == no_clock == spoilt == [0.1235, None]
    assert retyped == [0.123, None]


@pytest.mark.parametrize(
    ("name", "accepted"),
    [
        ("niea-a101", {"moisture", "tubes", "saturation", "fuel"}),
        ("niea-a103", {"moisture"}),
        ("niea-a441", {"moisture", "tubes"}),
        ("gbt-16157", {"moisture", "tubes", "bulbs"}),
    ],
)
def test_each_method_accepts_its_own_techniques(name, accepted):
    def passes(technique):
        ledger, method = Ledger(), methods.load(name)
        ledger.take("set", ["moisture", "12", "%", "found"])
        if technique:
            ledger.take("set", ["moisture_by", technique, "", "found"])
        run = ledger.run()
        found = checks.judge(method, run, field.results(method, run))[1]
        return next(check.status for check in found if check.id == "moisture_measured") == "pass"

    assert (
        set(filter(passes, (None, "moisture", "tubes", "bulbs", "saturation", "fuel"))) == accepted
    )
