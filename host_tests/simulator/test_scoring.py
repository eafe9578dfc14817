import math

import pytest

from isokin.simulator.scoring import score


def rows(*stretches):
    """Each stretch is a point and its flows, against an ideal of 100."""
    return [
        {"point": point, "nozzle_l_min": flow, "ideal_l_min": 100}
        for point, flows in stretches
        for flow in flows
    ]


def test_a_point_is_summed_across_a_pause():
    result = score(rows((0, [50]), (1, [90] * 2), (0, [0] * 9), (1, [105] * 2), (2, [101] * 4)))
    assert result.point_pct == pytest.approx({1: 97.5, 2: 101})


@pytest.mark.parametrize(("spikes", "expected"), [((20,), 0), ((20, 60), 2)])
def test_tracking_is_the_95th_percentile_of_windows_after_ten_seconds(spikes, expected):
    # There are 100 windows, and a spike spoils five of them.
    flows = [0] * 10 + [110 if second in spikes else 100 for second in range(104)]
    assert score(rows((1, flows))).tracking_pct == pytest.approx(expected)


def test_settling_is_the_worst_move_with_the_pump_running():
    start = [0] * 8 + [100] * 3
    moved = rows(
        (1, start), (2, [80, 96, 96, 94, 96, 100, 104]), (3, [100] * 3), (0, [0]), (4, start)
    )
    assert score(moved).settling_s == 4
    assert score(rows((1, start), (2, [80] * 9))).settling_s == math.inf


def test_a_run_with_nothing_to_score():
    result = score(rows((0, [0] * 20)))
    assert (result.point_pct, result.tracking_pct, result.settling_s) == ({}, None, None)
