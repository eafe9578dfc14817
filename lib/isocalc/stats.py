"""The little statistics that the methods use."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def mean(values: "Sequence[float]") -> float:
    """GB/T (27), (37) and (43)."""
    return sum(values) / len(values)


def weighted_mean(values: "Sequence[float]", weights: "Sequence[float]") -> float:
    """GB/T (28), weighted by velocity times area, and (29), weighted by time."""
    return sum(value * weight for value, weight in zip(values, weights)) / sum(weights)


def deviation(values: "Sequence[float]") -> float:
    """The standard deviation of a sample of two or more."""
    middle = mean(values)
    return math.sqrt(sum((value - middle) ** 2 for value in values) / (len(values) - 1))


def relative_difference(first: float, second: float) -> float:
    """Their difference over their mean."""
    return abs(first - second) / ((abs(first) + abs(second)) / 2) if first != second else 0.0


def farthest(values: "Sequence[float]", centre: float = 0.0) -> float:
    """The largest departure from `centre`, with its sign."""
    return max((value - centre for value in values), key=abs)


def line(xs: "Sequence[float]", ys: "Sequence[float]") -> "tuple[float, float, float] | None":
    """Slope, intercept and r by least squares; None where x or y never varies."""
    if min(xs) == max(xs) or min(ys) == max(ys):
        return None
    x_mean, y_mean = mean(xs), mean(ys)
    xx = sum((x - x_mean) ** 2 for x in xs)
    yy = sum((y - y_mean) ** 2 for y in ys)
    xy = sum((x - x_mean) * (y - y_mean) for x, y in zip(xs, ys))
    return xy / xx, y_mean - xy / xx * x_mean, xy / math.sqrt(xx * yy)
