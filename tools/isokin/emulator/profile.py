"""Where the processor's time went, from samples of the Python call stack."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from isokin.emulator.budgets import Trace

_ROWS = 30


class Sample(NamedTuple):
    at_us: int
    weight_us: int
    in_callback: bool
    stack: list[str]
    """Innermost first, each as "file:line function"."""


def describe(samples: list[Sample], trace: Trace, allocations: Iterable[tuple[int, str]]) -> str:
    sampling = [
        sample
        for sample in samples
        if trace.is_sampling(sample.at_us) and not trace.stalled_us(sample.at_us, sample.at_us + 1)
    ]
    ticking = [sample for sample in sampling if sample.in_callback]
    rest = [sample for sample in sampling if not sample.in_callback]
    seconds = max(len(trace.sampling_s), 1)
    booting = [sample for sample in samples if sample.at_us < (trace.home_us or 0)]
    sites = Counter(site for _, site in allocations)
    lines = [
        *_section("The tick, ms per second of sampling", ticking, seconds),
        *_section("The rest, ms per second of sampling", rest, seconds),
        *_section("Power-on to the home screen, ms", booting, 1),
        "# Lines that allocated in a tick, and in how many ticks\n",
        *(f"{count:9}  {site}" for site, count in sites.most_common()),
    ]
    return "\n".join(lines) + "\n"


def _section(title: str, samples: list[Sample], divisor: int) -> Iterator[str]:
    with_calls: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for sample in samples:
        stack = sample.stack or ["(no Python code)"]
        alone[stack[0]] += sample.weight_us
        for function in {_without_line(frame) for frame in stack}:
            with_calls[function] += sample.weight_us
    yield f"# {title}: {alone.total() / 1000 / divisor:.1f}\n"
    for heading, times in (("Functions, with all they call", with_calls), ("Lines", alone)):
        yield heading
        for name, time_us in sorted(times.items(), key=lambda row: (-row[1], row[0]))[:_ROWS]:
            yield f"{time_us / 1000 / divisor:9.2f}  {name}"
        yield ""


def _without_line(frame: str) -> str:
    place, _, function = frame.partition(" ")
    return f"{place.partition(':')[0]} {function}"
