"""How well the flow was controlled, judged at the nozzle from the rows of truth.csv."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby, pairwise

from isokin.simulator.truth import Row

_WINDOW_S = 5
_GRACE_S = 10
_SETTLED_PCT = 5.0
_SETTLED_ROWS = 3


@dataclass(frozen=True)
class Score:
    """A figure is None when the run holds nothing to take it from."""

    point_pct: dict[int, float]  # percent isokinetic, by point
    tracking_pct: float | None
    settling_s: float | None  # the worst move; it means something only without turbulence


def score(rows: list[Row]) -> Score:
    stretches = [list(stretch) for _, stretch in groupby(rows, lambda row: row["point"])]
    points: defaultdict[int, list[Row]] = defaultdict(list)
    for stretch in stretches:
        if stretch[0]["point"]:
            points[int(stretch[0]["point"])] += stretch
    errors = sorted(
        _error_pct(point[start : start + _WINDOW_S])
        for point in points.values()
        for start in range(_GRACE_S, len(point) - _WINDOW_S + 1)
    )
    moves = [
        after for before, after in pairwise(stretches) if before[0]["point"] and after[0]["point"]
    ]
    return Score(
        {number: _isokinetic_pct(point) for number, point in points.items()},
        errors[math.ceil(0.95 * len(errors)) - 1] if errors else None,
        max(map(_settling_s, moves), default=None),
    )


def _isokinetic_pct(rows: list[Row]) -> float:
    ideal = sum(row["ideal_l_min"] for row in rows)
    return 100 * sum(row["nozzle_l_min"] for row in rows) / ideal if ideal else math.inf


def _error_pct(rows: list[Row]) -> float:
    return abs(_isokinetic_pct(rows) - 100)


def _settling_s(rows: list[Row]) -> float:
    """The rows before the first settled three; infinite if there are never three."""
    within = [_error_pct([row]) <= _SETTLED_PCT for row in rows]
    starts = range(len(rows) - _SETTLED_ROWS + 1)
    return next((n for n in starts if all(within[n : n + _SETTLED_ROWS])), math.inf)
