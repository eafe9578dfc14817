"""The arithmetic of the figures, on traces made up here."""

import pytest

from isokin.emulator.budgets import LIMITS, Tick, Trace, measure
from isokin.emulator.front import Frame

MS = 1000
SECOND_1 = frozenset({1})


def ticks(starts_ms, slept_ms=lambda start_ms: 0):
    return [Tick(at * MS, (at + 4) * MS, round(slept_ms(at) * MS), 0) for at in starts_ms]


def frame(end_ms, pixels):
    return Frame((end_ms - 20) * MS, end_ms * MS, pixels, b"")


def test_what_was_not_seen_is_not_zero():
    figures = measure(Trace(ticks=ticks([0, 50])))
    assert set(figures) >= set(LIMITS)
    assert set(figures.values()) == {None}


def test_only_ticks_while_sampling_count():
    early = Tick(0, 90 * MS, 0, 640)
    sampled = [Tick(1000 * MS, 1002 * MS, 0, 0), Tick(1070 * MS, 1076 * MS, 0, 32)]
    figures = measure(Trace(ticks=[early, *sampled], sampling_s=SECOND_1))
    assert figures["tick_mean_ms"] == 4
    assert figures["tick_max_ms"] == 6
    assert figures["tick_gap_max_ms"] == 70
    assert figures["tick_alloc_bytes"] == 32


def test_a_restart_is_no_gap():
    trace = Trace(
        ticks=ticks([1000, 1050, 1900, 1955]), boots_us=[0, 1500 * MS], sampling_s=SECOND_1
    )
    assert measure(trace)["tick_gap_max_ms"] == 55


def test_a_stall_counts_as_neither_work_nor_rest():
    # Asleep 70 % of the time, but never from 1200 to 1700 ms, while it polls the card.
    def slept_ms(at):
        return 0.7 * (at - min(max(at - 1200, 0), 500))

    stall = (1200 * MS, 1700 * MS)
    trace = Trace(ticks(range(1000, 2001, 50), slept_ms), stalls_us=[stall], sampling_s=SECOND_1)
    assert measure(trace)["cpu_pct"] == pytest.approx(30)
    assert measure(trace)["card_stall_max_ms"] == 500


def test_keys():
    trace = Trace(
        presses_us=[at * MS for at in (100, 1000, 1200, 1400, 1900)],
        frames=[
            frame(400, 900),  # before sampling
            frame(1030, 40),  # a live reading
            frame(1110, 700),
            frame(1290, 12),  # the only change, however small
            frame(1850, 700),  # behind a stall
        ],
        stalls_us=[(1350 * MS, 1800 * MS)],
        sampling_s=SECOND_1,
    )
    figures = measure(trace)
    assert (figures["key_to_screen_ms"], figures["key_to_any_screen_ms"]) == (110, 300)
