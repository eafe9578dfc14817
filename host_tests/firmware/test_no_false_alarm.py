"""A healthy run raises no alarm, however rough the stack or worn the train."""

import pytest

from isokin.simulator.simulate import FieldDay
from support.field_day import logs, work
from support.healthy_days import healthy

IN_CI = (10, 14)  # worn and nearly calm at 25 L/min; the roughest, at 26 m/s


@pytest.mark.parametrize(
    "seed", [n if n in IN_CI else pytest.param(n, marks=pytest.mark.soak) for n in range(100)]
)
def test_a_healthy_run_raises_no_alarm(seed):
    day = FieldDay(*healthy(seed))
    # The closing checks take as long as the sampling, and nothing is diagnosed in them.
    day.operator.habits["dial.end"] = lambda operator, view: iter([day.world.end()])
    work(day)
    (log,) = logs(day)
    assert log.table("reading")[-1]["sampled_ms"] > 1000 * day.preparation.sampling_s - 200
    assert log.events("alarm") == log.events("glitches") == []
