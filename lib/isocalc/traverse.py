"""How many points a duct needs, and where they are."""

import math

from isocalc.isokinetic import circle_m2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Method
    from isocalc.run import Run

# Classes of site, as A103 7(6) numbers them.
IDEAL, NEAR, POOR = 1, 2, 3
# So that 9.6 m in a 1.2 m duct is 8 diameters, in single precision too.
_SLACK = 1.000002


class Layout:
    """The points of a traverse. Every port has the same ones, measured from its own wall."""

    def __init__(self, ports: int, from_wall_m: "list[float]", port_length_m: float) -> None:
        self.ports = ports
        self.from_wall_m = from_wall_m
        self.port_length_m = port_length_m
        self.count = ports * len(from_wall_m)

    def point(self, index: int) -> "tuple[int, float, float]":
        """(port from 1, distance from the wall, insertion mark) of the point `index`, from 0."""
        port, place = divmod(index, len(self.from_wall_m))
        return port + 1, self.from_wall_m[place], self.from_wall_m[place] + self.port_length_m


def area_m2(run: "Run") -> "float | None":
    if run.diameter_m:
        return circle_m2(run.diameter_m)
    return run.width_m * run.depth_m if run.width_m and run.depth_m else None


def diameter_m(run: "Run") -> "float | None":
    """The diameter, or a rectangle's equivalent one, 2 L W / (L + W). A450 8(1)."""
    if run.diameter_m or not run.width_m or not run.depth_m:
        return run.diameter_m
    return 2 * run.width_m * run.depth_m / (run.width_m + run.depth_m)


def distances(run: "Run") -> "tuple[float | None, float | None]":
    """Diameters from the disturbance upstream to the port, and from there to the next one."""
    size, after, before = diameter_m(run), run.after_disturbance_m, run.before_disturbance_m
    return (
        after / size if size and after is not None else None,
        before / size if size and before is not None else None,
    )


def site_class(method: "Method", run: "Run") -> "int | None":
    """IDEAL, NEAR or POOR; None where a missing distance could change it."""
    known = distances(run)
    if _share(known, method.least_site) < 1:
        return POOR
    if None in known:
        return None
    return NEAR if _share(known, method.ideal_site) < 1 else IDEAL


def point_counts(method: "Method", run: "Run") -> "tuple[int, int]":
    """The fewest points that the method accepts, and the number that it proposes.

    A distance that is not given counts as ideal. Raises ValueError without a duct.
    """
    size, area = diameter_m(run), area_m2(run)
    if not size or not area:
        raise ValueError("needs a diameter, or a width and a depth")
    shape = 0 if run.diameter_m else 1
    least, proposed, side_m = _by_size(method, run, size, area)
    if side_m:
        ports, deep = _grid(run, proposed, side_m)
        least = proposed = ports * deep
    after, before = distances(run)
    poor = site_class(method, run) == POOR
    small = size * _SLACK < method.small_duct_m
    if small and before is not None:
        before -= 2
    nearness = _share((after, before), method.ideal_site) * method.ideal_site[0]
    if poor and method.poor_site_points:
        least = proposed = method.poor_site_points[shape]
    elif poor and not method.near_points:
        # GB/T 4.2.4.3 only says "more": the top of the range, and never the centre alone.
        least = proposed = max(proposed, 4)
    elif proposed > 1:
        for under, round_count, rectangle_count in method.near_points:
            if nearness < under:
                least = proposed = (round_count, rectangle_count)[shape]
                break
    if poor and small and method.small_duct_centre:
        least = proposed = 1
    if run.section and not method.quarter_keeps_count:
        parts = 2 if run.section == "half" else 4
        least = -(-least // parts)
    if area <= method.centre_area_m2 * _SLACK or (
        run.representative and method.representative_allowed
    ):
        least = 1
    return least, proposed


def layout(method: "Method", run: "Run") -> Layout:
    """The traverse of `run`'s duct, with its own `points` and `ports` where it gives them.

    Raises ValueError naming the cause where these cannot be laid out.
    """
    least, count = point_counts(method, run)
    if run.section and (
        run.section not in method.sections or (method.quarter_keeps_count and not run.diameter_m)
    ):
        raise ValueError("the method does not sample a %s of this duct" % run.section)
    if run.diameter_m:
        ports = run.ports
        if method.one_line_allowed and run.points and run.points < 2 * least <= count:
            ports = ports or 1  # two diameters would leave too few rings
        elif method.one_line_allowed and ports == 1 and least < count:
            count //= 2
        ports, from_wall = _round(method, run, run.diameter_m, run.points or count, ports)
    else:
        ports, from_wall = _rectangle(method, run)
    return Layout(ports, from_wall, run.port_length_m or 0.0)


def ports_along_m(method: "Method", run: "Run") -> "list[float]":
    """Where a rectangular duct's ports are, from one end of its width."""
    return _centres_m(run.width_m or 0.0, _matrix(method, run)[0])


def line_shares(method: "Method", count: int) -> "list[float]":
    """The centres of equal areas along a diameter, as shares of it, rounded as the table prints."""
    half = []
    for index in range(count // 2):
        exact = (1 - math.sqrt(1 - (2 * index + 1) / count)) / 2
        rounded = int(exact * method.position_steps + 0.5) / method.position_steps
        half.append(method.printed_positions.get((count, index), rounded))
    return half + [1 - share for share in reversed(half)]


def _share(known: "tuple[float | None, float | None]", needed: "tuple[float, float]") -> float:
    """The lesser of the two distances, each as a share of what is needed."""
    return min(1.0 if have is None else have / need * _SLACK for have, need in zip(known, needed))


def _by_size(method: "Method", run: "Run", size: float, area: float) -> "tuple[int, int, float]":
    rows = method.round_points if run.diameter_m else method.rectangle_points
    measure = area if method.rectangles_by_area and not run.diameter_m else size
    return next(row for row in rows if measure <= row[0] * _SLACK)[1:]


def _grid(run: "Run", count: int, side_m: float = 0.0) -> "tuple[int, int]":
    """(ports, points deep): the fewest cells from `count` up with no side over `side_m`."""
    width, depth = run.width_m or 0.0, run.depth_m or 0.0
    ports = math.ceil(width / side_m / _SLACK) if side_m else 1
    deep = math.ceil(depth / side_m / _SLACK) if side_m else 1
    grids = [(across, max(deep, -(-count // across))) for across in range(ports, ports + count)]
    return min(grids, key=lambda g: (g[0] * g[1], max(width / g[0], depth / g[1]), max(g), -g[0]))


def _matrix(method: "Method", run: "Run") -> "tuple[int, int]":
    """(ports, points deep) over the whole of a rectangle."""
    count = run.points or point_counts(method, run)[1]
    width, depth = run.width_m or 0.0, run.depth_m or 0.0
    if run.ports:
        if run.points and count % run.ports:
            raise ValueError("%d points do not divide among %d ports" % (count, run.ports))
        return run.ports, -(-count // run.ports)
    if not method.rectangles_by_area:
        # The printed matrices are as square as the count allows, whatever the duct's shape.
        few = max(n for n in range(1, count + 1) if n * n <= count and count % n == 0)
        return (count // few, few) if width >= depth else (few, count // few)
    ports, deep = _grid(run, count, _by_size(method, run, 0.0, width * depth)[2])
    return (ports, deep) if ports * deep == count else _grid(run, count)


def _centres_m(length_m: float, count: int) -> "list[float]":
    return [length_m * (2 * index + 1) / (2 * count) for index in range(count)]


def _rectangle(method: "Method", run: "Run") -> "tuple[int, list[float]]":
    ports, deep = _matrix(method, run)
    from_wall = _centres_m(run.depth_m or 0.0, deep)
    if run.section:
        ports = -(-ports // 2)
    return ports, from_wall[: -(-deep // 2)] if run.section == "quarter" else from_wall


def _round(
    method: "Method", run: "Run", size: float, count: int, ports: "int | None"
) -> "tuple[int, list[float]]":
    if count == 1:
        return 1, [size / 2]
    ports = ports or (1 if count % 4 else 2)
    lines = min(ports, 2)
    if ports not in (1, 2, 4) or count % (2 * lines):
        raise ValueError("a round duct takes 1, 2 or 4 ports, and an even count on each diameter")
    shares = line_shares(method, count // lines)
    if run.section and method.quarter_keeps_count:
        ports, shares = 2, line_shares(method, count)[: count // 2]
    elif run.section or ports == 4:
        if run.section:
            if count % 4:
                raise ValueError("a part of a round duct needs a count that 4 divides")
            ports, shares = 2 if run.section == "half" else 1, line_shares(method, count // 2)
        shares = shares[: len(shares) // 2]
    clear_m = next((row[1] for row in method.clearances if size <= row[0] * _SLACK), 0.0)
    moved_m = min(size / 2, max(clear_m, run.nozzle_m or 0.0) if method.clears_nozzle else clear_m)
    from_wall = [share * size for share in shares]
    # Points that merge at the wall are still sampled one by one (A450 6(1)2(4)b).
    return ports, [
        moved_m if x < clear_m else size - moved_m if size - x < clear_m else x for x in from_wall
    ]
