"""Thermometers, gauges, pitots and samplers against their references."""

import math

from isocalc import stats

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    Pairs: TypeAlias = Sequence[tuple[float, float]]  # (the instrument's reading, the reference's)

_BATHS_C = ((-5, 5), (85, 110), (250, 2000))  # ice; water, which boils lower at height; oil
_MID_OPENING = 1.275


def offset(pairs: "Pairs") -> float:
    """The largest error, with its sign."""
    return stats.farthest([reading - reference for reading, reference in pairs])


def ratio(pairs: "Pairs", zero: float = 0.0) -> float:
    """The largest error as a share of the reference, which counts from `-zero`."""
    return stats.farthest([(reading - true) / (true + zero) for reading, true in pairs])


def levels(pairs: "Pairs") -> int:
    return len({reference for _, reference in pairs})


def spans_baths(pairs: "Pairs") -> bool:
    """Whether a stack thermometer met ice, boiling water and 250 C or more. A450 9(1)2(3)."""
    return all(any(low <= true <= high for _, true in pairs) for low, high in _BATHS_C)


def pitot_cp(reference_cp: float, pairs: "Pairs") -> float:
    """The mean of Cp(reference) sqrt(dp(reference) / dp) over runs in a wind tunnel."""
    return reference_cp * stats.mean([math.sqrt(true / dp) for dp, true in pairs])


def worst_opening(tube_m: float, openings_m: "Sequence[float]") -> float:
    """Of an S pitot's two openings, the one less central in its range, in tube diameters."""
    return _MID_OPENING + stats.farthest([each / tube_m for each in openings_m], _MID_OPENING)


def sampler_error_frac(flow_m3_s: float, ideal_m3_s: float, by_velocity: bool) -> float:
    """A101's appendix, (2) or else (3); in both, drawing too much is positive."""
    return (flow_m3_s - ideal_m3_s) / (ideal_m3_s if by_velocity else flow_m3_s)
