"""Where the duct's outline, ports and points go in the drawing of a traverse."""

from dataclasses import dataclass

from isocalc import traverse
from isocalc.methods.base import Method
from isocalc.run import Run
from isocalc.traverse import Layout

_SIZE = 200  # of the duct's longer side
# The way that the probe goes in from each port of a round duct.
_INWARDS = ((1, 0), (0, -1), (-1, 0), (0, 1))


@dataclass(frozen=True)
class Drawing:
    """In the units of the drawing, from the duct's centre, with y down.

    A port is (x, y) on the wall and (x, y) of the way in. A point is (x, y) and the same of its
    label.
    """

    round: bool
    width: float
    height: float
    size: str
    ports: list[tuple[float, float, int, int]]
    points: list[tuple[float, float, float, float]]


def draw(method: Method, run: Run, layout: Layout) -> Drawing:
    across_m, deep_m = run.diameter_m or run.width_m or 1, run.diameter_m or run.depth_m or 1
    scale = _SIZE / max(across_m, deep_m)
    width, height = across_m * scale, deep_m * scale
    if run.diameter_m:
        size = f"⌀ {across_m:g} m"
        ports = [(-x * width / 2, -y * width / 2, x, y) for x, y in _INWARDS[: layout.ports]]
    else:
        size = f"{across_m:g} m × {deep_m:g} m"
        counted = Run(
            **vars(run) | {"points": run.points or (None if run.section else layout.count)}
        )
        along_m = traverse.ports_along_m(method, counted)[: layout.ports]
        ports = [(at_m * scale - width / 2, height / 2, 0, -1) for at_m in along_m]
    points = []
    for x, y, in_x, in_y in ports:
        for place, wall_m in enumerate(layout.from_wall_m):
            at_x, at_y = x + in_x * wall_m * scale, y + in_y * wall_m * scale
            side = 9 if place % 2 else -9  # points crowd at the wall, so labels take turns
            points.append((at_x, at_y, at_x + side * abs(in_y), at_y + side * abs(in_x)))
    return Drawing(bool(run.diameter_m), width, height, size, ports, points)
