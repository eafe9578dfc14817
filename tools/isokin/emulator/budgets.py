"""Works the budgets out from what was seen of a session. docs/emulator.md defines each figure."""

import bisect
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from isokin.emulator.front import Frame, Front
from isokin.simulator.session import Outcome
from isokin.simulator.world import World

LIMITS = {
    "tick_mean_ms": 5,
    "tick_gap_max_ms": 100,
    "tick_alloc_bytes": 0,
    "cpu_pct": 35,
    "heap_live_kib": 120,
    "key_to_screen_ms": 150,
    "boot_s": 3,
}

# A key that has changed nothing by then is taken to do nothing.
_ANSWER_WITHIN_US = 2_000_000

Figures = dict[str, float | None]


class Tick(NamedTuple):
    start_us: int
    end_us: int
    slept_us: int
    """How long the processor had slept since its reset."""
    allocated_bytes: int


@dataclass(frozen=True)
class Trace:
    """Every list is in order of time, on the world's clock."""

    ticks: Sequence[Tick] = ()
    boots_us: Sequence[int] = ()
    stalls_us: Sequence[tuple[int, int]] = ()
    heap_bytes: Sequence[int] = ()
    stack_bytes: Sequence[int] = ()
    presses_us: Sequence[int] = ()
    frames: Sequence[Frame] = ()
    home_us: int | None = None
    sampling_s: frozenset[int] = frozenset()
    """The whole seconds in which a sample was being taken."""

    def is_sampling(self, at_us: int) -> bool:
        return at_us // 1_000_000 in self.sampling_s

    def stalled_us(self, start_us: int, end_us: int) -> int:
        """How much of this span the card spent in a stall."""
        first = bisect.bisect_right(self.stalls_us, start_us, key=lambda stall: stall[1])
        last = bisect.bisect_left(self.stalls_us, end_us, key=lambda stall: stall[0])
        return sum(min(b, end_us) - max(a, start_us) for a, b in self.stalls_us[first:last])


def trace_of(world: World, outcome: Outcome, front: Front, home_us: int | None) -> Trace:
    return Trace(
        ticks=[Tick(*note) for note in outcome.notes["tick"]],
        boots_us=[round(at_s * 1e6) for at_s, _ in outcome.boots],
        stalls_us=[(start, end) for start, end in outcome.notes["stall"]],
        heap_bytes=[live for _, live in outcome.notes["heap"]],
        stack_bytes=_after_boots(outcome.notes["stack"], outcome),
        presses_us=front.presses_us,
        frames=front.frames,
        home_us=home_us,
        sampling_s=frozenset(int(row["t_s"]) for row in world.truth if row["point"]),
    )


def _after_boots(weighings: list[tuple[int, int]], outcome: Outcome) -> list[int]:
    """The firmware sounds the stack's depth as it starts, which is no use of it."""
    boots_us = [at_s * 1e6 for at_s, _ in outcome.boots]
    lives: dict[int, list[int]] = {}
    for at_us, used in weighings:
        life = bisect.bisect_right(boots_us, at_us)
        if at_us - boots_us[life - 1] >= 1e6 * LIMITS["boot_s"]:
            lives.setdefault(life, []).append(used)
    # The first weighing covers all since the last, and a recovery can be busy for seconds.
    return [used for life in lives.values() for used in life[1:]]


def measure(trace: Trace) -> Figures:
    """A figure that the session gave no chance to measure is None."""
    ticks = [tick for tick in trace.ticks if trace.is_sampling(tick.start_us)]
    lengths_us = [tick.end_us - tick.start_us for tick in ticks]
    periods = list(_periods(trace))
    keys = list(answers(trace))
    stalls_us = [end - start for start, end in trace.stalls_us if trace.is_sampling(start)]
    return {
        "tick_mean_ms": fmean(lengths_us) / 1000 if ticks else None,
        "tick_gap_max_ms": _most([b.start_us - a.start_us for a, b in periods], 1000),
        "tick_alloc_bytes": max((tick.allocated_bytes for tick in ticks), default=None),
        "cpu_pct": _busy_pct(trace, periods),
        "heap_live_kib": _most(trace.heap_bytes, 1024),
        "key_to_screen_ms": _most([us for at, us in keys if trace.is_sampling(at + us)], 1000),
        "boot_s": None if trace.home_us is None else trace.home_us / 1e6,
        "tick_max_ms": _most(lengths_us, 1000),
        "stack_max_kib": _most(trace.stack_bytes, 1024),
        "card_stall_max_ms": _most(stalls_us, 1000),
        "key_to_any_screen_ms": _most([us for _, us in keys], 1000),
    }


def _most(values: Sequence[int], per_unit: int) -> float | None:
    return max(values) / per_unit if values else None


def _periods(trace: Trace) -> Iterator[tuple[Tick, Tick]]:
    """Each tick while sampling, with the next one, unless the board restarted between them."""
    for first, second in itertools.pairwise(trace.ticks):
        restarted = any(first.start_us < boot_us <= second.start_us for boot_us in trace.boots_us)
        if trace.is_sampling(first.start_us) and not restarted:
            yield first, second


def _busy_pct(trace: Trace, periods: list[tuple[Tick, Tick]]) -> float | None:
    total_us = slept_us = 0
    for first, second in periods:
        # Only the stall itself is set aside: the work on either side of it still counts.
        length_us = second.start_us - first.start_us
        stalled_us = trace.stalled_us(first.start_us, second.start_us)
        total_us += length_us - stalled_us
        slept_us += min(second.slept_us - first.slept_us, length_us - stalled_us)
    return 100 * (1 - slept_us / total_us) if total_us else None


def answers(trace: Trace) -> Iterator[tuple[int, int]]:
    """The time of each key press that changed the screen, and how long the change took."""
    for index, at_us in enumerate(trace.presses_us):
        until_us = min([at_us + _ANSWER_WITHIN_US, *trace.presses_us[index + 1 : index + 2]])
        first, last = (
            bisect.bisect_right(trace.frames, time_us, key=lambda frame: frame.start_us)
            for time_us in (at_us, until_us)
        )
        if frames := trace.frames[first:last]:
            # A live reading changes too, and may do so first, but it moves far fewer pixels.
            most = max(frame.pixels_changed for frame in frames)
            answer = next(frame for frame in frames if 2 * frame.pixels_changed >= most)
            if not trace.stalled_us(at_us, answer.end_us):
                yield at_us, answer.end_us - at_us
