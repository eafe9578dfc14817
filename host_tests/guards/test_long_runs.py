"""What only time shows: a heap that grows, tick counters that wrap, a zero that drifts."""

from itertools import pairwise

import pytest

from isokin.simulator import scoring
from isokin.simulator.desktop import Desktop
from support.field_day import scenario
from support.sampled_day import Errand, SampledDay

HEAP_PERIOD_S = 3
WRAP_AT_S = 400
SHORT_S = 3420
DRIFT_PA_H = 0.5
# In ten hours, on a desktop's doubled objects, this would be 2 % of the board's budget.
MOST_BYTES_AN_HOUR = 480


def sample(seconds, job, **options):
    story = scenario("niea-a101", seconds, "0.8 m", hardware=f'pitot_drift = "{DRIFT_PA_H} Pa/h"')
    day = SampledDay(story, {"run": Errand(job=job)})
    day.work(Desktop(lock_heap=True, heap_period_s=HEAP_PERIOD_S, **options))
    return day, day.outcome.notes["heap_bytes"]


def growth_an_hour(day, heap, window_s):
    """From the least heap in an early stretch of sampling to the least in the last one.

    A sample catches the firmware in mid-task, so only the least of many is what stays.
    """
    times = [int(row["t_s"]) for row in day.world.truth if row["point"]]
    starts = (times[0] + 70, times[-1] - 15 - window_s)  # after the first seal; before the beeps
    early, late = (min(heap[s // HEAP_PERIOD_S : (s + window_s) // HEAP_PERIOD_S]) for s in starts)
    return (late - early) * 3600 / (starts[1] - starts[0])


@pytest.fixture(scope="module")
def short():
    return sample(
        SHORT_S, {"pattern": "fixed", "only_point": 1}, ticks_start_ms=2**30 - 1000 * WRAP_AT_S
    )


def test_the_heap_does_not_grow(short):
    assert growth_an_hour(*short, window_s=300) <= MOST_BYTES_AN_HOUR


def test_a_leak_of_one_block_a_minute_would_be_seen(short):
    day, heap = short
    leaky = [live + 32 * (at * HEAP_PERIOD_S // 60) for at, live in enumerate(heap)]
    assert growth_an_hour(day, leaky, window_s=300) > MOST_BYTES_AN_HOUR


def test_a_run_goes_on_across_the_wrap_of_the_ticks(short):
    day, _ = short
    assert all(row["point"] for row in day.world.truth[WRAP_AT_S - 30 : WRAP_AT_S + 30])
    assert day.world.plant.sampling_s == pytest.approx(SHORT_S, abs=1)
    assert scoring.score(day.world.truth).tracking_pct < 2.5
    log = day["run"].log
    steps_s = [b["t_s"] - a["t_s"] for a, b in pairwise(log.table("reading"))]
    assert min(steps_s) >= 0
    assert max(steps_s) < 1.2
    assert [point["duration_s"] for point in log.table("point")] == [
        pytest.approx(SHORT_S, abs=0.1)
    ]


def test_the_sensors_are_zeroed_within_the_hour_and_their_drift_is_logged(short):
    day, _ = short
    first, hourly, last = day["run"].log.events("zero")
    hours = (float(hourly["t_s"]) - float(first["t_s"])) / 3600
    assert 0.9 < hours < 1
    assert abs(float(hourly["pitot_low_pa"])) == pytest.approx(DRIFT_PA_H * hours, abs=0.05)
    assert abs(float(last["pitot_low_pa"])) < 0.2 * DRIFT_PA_H
    # No gas is drawn while the sensors are open to the air.
    # Each is a share of its second, and the one may end in the second in which the other begins.
    assert max(row["pump"] + row["zero_pin"] for row in day.world.truth) <= 1


@pytest.mark.soak
def test_the_heap_does_not_grow_in_ten_hours():
    day, heap = sample(9000, {})
    assert day.world.plant.sampling_s == pytest.approx(36000, abs=10)
    zeroed_s = [float(event["t_s"]) for event in day["run"].log.events("zero")]
    assert max(later - earlier for earlier, later in pairwise(zeroed_s)) < 3600
    growth = growth_an_hour(day, heap, window_s=1200)
    print(f"{growth:.0f} bytes an hour")
    assert growth <= MOST_BYTES_AN_HOUR
