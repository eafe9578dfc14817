"""Where the processor's time went, from samples of the Python call stack."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from isokin import bundle
from isokin.emulator.budgets import LIMITS, Trace, answers

_ROWS = 30
_ROWS_FOR_A_KEY = 12
_SLOWEST_KEYS = 12


class _Sample(NamedTuple):
    at_us: int
    weight_us: int
    in_callback: bool
    stack: list[str]
    """Innermost first, each as "file:line function"."""


def describe(notes: Mapping[str, list[Any]], trace: Trace, title_at: Callable[[int], str]) -> str:
    """`title_at` gives the title on the screen at a time."""
    samples = [_Sample(*note) for note in notes["sample"]]
    sampling = [
        sample
        for sample in samples
        if trace.is_sampling(sample.at_us) and not trace.stalled_us(sample.at_us, sample.at_us + 1)
    ]
    seconds = max(len(trace.sampling_s), 1)
    ticking = [sample for sample in sampling if sample.in_callback]
    rest = [sample for sample in sampling if not sample.in_callback]
    booting = [sample for sample in samples if sample.at_us < (trace.home_us or 0)]
    lines = [
        *_section("The tick, ms per second of sampling", ticking, seconds),
        *_section("The rest, ms per second of sampling", rest, seconds),
        *_section("Power-on to the home screen, ms", booting),
    ]
    for at_us, took_us in sorted(answers(trace), key=lambda answer: -answer[1])[:_SLOWEST_KEYS]:
        if took_us > 1000 * LIMITS["key_to_screen_ms"]:
            during = [sample for sample in samples if 0 <= sample.at_us - at_us < took_us]
            step = f"from {title_at(at_us)!r} to {title_at(at_us + took_us)!r}"
            title = f"A key at {at_us / 1e6:.1f} s took {took_us / 1000:.0f} ms {step}; busy ms"
            lines += _section(title, during, rows=_ROWS_FOR_A_KEY)
    lines.append("# The most live heap on each screen, KiB\n")
    lines += _table(_most_by_title(notes["heap"], title_at), 1024, _ROWS)
    lines.append("# The stack's high-water mark, KiB of 8, and the screen that came next\n")
    lines += _table(_most_by_title(notes["stack"], title_at), 1024, _ROWS_FOR_A_KEY)
    lines.append("# Lines that allocated in a tick, and in how many ticks\n")
    lines += _table(Counter(_as_in_source(site) for _, site in notes["tick_allocation"]), 1, _ROWS)
    return "\n".join(lines)


def _most_by_title(weighings: list[Any], title_at: Callable[[int], str]) -> Counter[str]:
    most: Counter[str] = Counter()
    for at_us, live_bytes in weighings:
        title = " ".join("".join(c for c in title_at(at_us) if not c.isdigit()).split())
        most[title] = max(most[title], live_bytes)
    return most


def _section(title: str, samples: list[_Sample], per: int = 1, rows: int = _ROWS) -> Iterator[str]:
    with_calls: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for sample in samples:
        stack = [_as_in_source(frame) for frame in sample.stack] or ["(no Python code)"]
        alone[stack[0]] += sample.weight_us
        for function in {_without_line(frame) for frame in stack}:
            with_calls[function] += sample.weight_us
    yield f"# {title}: {alone.total() / 1000 / per:.1f}\n"
    for heading, times_us in (("Functions, with all they call", with_calls), ("Lines", alone)):
        yield heading
        yield from _table(times_us, 1000 * per, rows)


def _table(amounts: Counter[str], per_unit: int, rows: int) -> Iterator[str]:
    for name, amount in sorted(amounts.items(), key=lambda row: (-row[1], row[0]))[:rows]:
        yield f"{amount / per_unit:9.2f}  {name}"
    yield ""


@cache
def _as_in_source(frame: str) -> str:
    """The bundle's files, lines and functions are not the source's."""
    found = re.match(r"([\w.]+):(\d+) ", frame)
    if not found:
        return frame
    module, line = bundle.source_place("pico", found[1], int(found[2]))
    return f"{module}:{line} {bundle.source_function(module, line) or frame[found.end() :]}"


def _without_line(frame: str) -> str:
    place, _, function = frame.partition(" ")
    return f"{place.partition(':')[0]} {function}"
