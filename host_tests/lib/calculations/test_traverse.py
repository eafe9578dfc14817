"""Points against every printed table and note."""

import pytest

from isocalc import methods, traverse
from isocalc.run import Run

A101, A103, A441, A450, GBT, EPA = methods.NAMES

# A450 table 2 and A103 table 1: the near half of each line, in percent of the diameter.
ROUND = """
    14.6
    6.7 25.0
    4.4 14.6 29.6
    3.2 10.5 19.4 32.3
    2.6 8.2 14.6 22.6 34.2
    2.1 6.7 11.8 17.7 25.0 35.6
    1.8 5.7 9.9 14.6 20.1 26.9 36.6
    1.6 4.9 8.5 12.5 16.9 22.0 28.3 37.5
    1.4 4.4 7.5 10.9 14.6 18.8 23.6 29.6 38.2
    1.3 3.9 6.7 9.7 12.9 16.5 20.4 25.0 30.6 38.8
    1.1 3.5 6.0 8.7 11.6 14.6 18.0 21.8 26.2 31.5 39.3
    1.1 3.2 5.5 7.9 10.5 13.2 16.1 19.4 23.0 27.2 32.3 39.8"""
# A450 table 3.
RECTANGLE = """
    25.0 75.0
    16.7 50.0 83.3
    12.5 37.5 62.5 87.5
    10.0 30.0 50.0 70.0 90.0
    8.3 25.0 41.7 58.3 75.0 91.7
    7.1 21.4 35.7 50.0 64.3 78.6 92.9
    6.3 18.8 31.3 43.8 56.3 68.8 81.3 93.8
    5.6 16.7 27.8 38.9 50.0 61.1 72.2 83.3 94.4
    5.0 15.0 25.0 35.0 45.0 55.0 65.0 75.0 85.0 95.0
    4.5 13.6 22.7 31.8 40.9 50.0 59.1 68.2 77.3 86.4 95.5
    4.2 12.5 20.8 29.2 37.5 45.8 54.2 62.5 70.8 79.2 87.5 95.8"""
GBT_ROUND = """
    0.146 0.854
    0.067 0.250 0.750 0.933
    0.044 0.146 0.296 0.704 0.854 0.956
    0.033 0.105 0.194 0.323 0.677 0.806 0.895 0.967
    0.026 0.082 0.146 0.226 0.342 0.658 0.774 0.854 0.918 0.974"""


def rows(table):
    return [[float(x) for x in line.split()] for line in table.strip().splitlines()]


def duct(size, after=20, before=20, **more):
    """`size` is a diameter or (width, depth); the distances are in diameters."""
    shape = (
        dict(zip(("width_m", "depth_m"), size, strict=True))
        if isinstance(size, tuple)
        else {"diameter_m": size}
    )
    run = Run(**shape, **more)
    run.after_disturbance_m = after * traverse.diameter_m(run)
    run.before_disturbance_m = before * traverse.diameter_m(run)
    return run


def layout(method, *args, **more):
    return traverse.layout(methods.load(method), duct(*args, **more))


def counts(method, *args, **more):
    return traverse.point_counts(methods.load(method), duct(*args, **more))


def matrix(found):
    return found.ports, len(found.from_wall_m)


@pytest.mark.parametrize("method", [A450, A103, EPA])
@pytest.mark.parametrize("half", rows(ROUND), ids=len)
def test_round_positions(method, half):
    printed = half + [100 - x for x in reversed(half)]
    assert layout(method, 10, points=4 * len(half)).from_wall_m == pytest.approx(
        [x / 10 for x in printed]
    )


@pytest.mark.parametrize("printed", rows(RECTANGLE), ids=len)
def test_rectangle_positions(printed):
    found = layout(A450, (2, 1), points=2 * len(printed), ports=2)
    assert found.from_wall_m == pytest.approx([x / 100 for x in printed], abs=0.000501)


@pytest.mark.parametrize("method", [A450, A103])
@pytest.mark.parametrize(
    "printed", [(3, 3), (4, 3), (4, 4), (5, 4), (5, 5), (6, 5), (6, 6), (7, 6), (7, 7)]
)
def test_rectangle_matrices(method, printed):
    count = printed[0] * printed[1]
    assert matrix(layout(method, (6, 1), points=count)) == printed
    assert matrix(layout(method, (1, 6), points=count)) == printed[::-1]


@pytest.mark.parametrize("method", [A101, A441])
@pytest.mark.parametrize(
    ("diameters", "radii"),
    [
        ((0.3, 1), [0.707]),
        ((1.01, 2), [0.500, 0.866]),
        ((2.01, 4), [0.408, 0.707, 0.913]),
        ((4.01, 4.5), [0.354, 0.612, 0.791, 0.935]),
        ((4.51, 9), [0.316, 0.548, 0.707, 0.837, 0.949]),
    ],
)
def test_a101_table_2(method, diameters, radii):
    for diameter in diameters:
        found = layout(method, diameter)
        assert found.count == 4 * len(radii)
        assert [2 * x / diameter - 1 for x in found.from_wall_m[len(radii) :]] == pytest.approx(
            radii
        )


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((0.4, 0.4), (2, 2)),
        ((0.8, 0.4), (2, 2)),
        ((1, 1), (2, 2)),
        ((1.2, 0.8), (3, 2)),
        ((1.3, 0.8), (2, 2)),
        ((2, 2), (3, 3)),
        ((2.1, 1.9), (4, 3)),
        ((2.1, 2), (3, 2)),
        ((5, 4), (5, 4)),
        ((4.4, 4.4), (5, 5)),
        ((6, 5), (5, 4)),
        ((12, 2), (10, 2)),
    ],
)
def test_a101_table_3(size, expected):
    assert matrix(layout(A101, size)) == expected


def test_a101_notes_8_to_10():
    assert counts(A101, 1.5, 8, 2) == (8, 8)
    assert counts(A101, 1.5, 7.9, 2) == counts(A101, 1.5, 8, 1.9) == (20, 20)
    assert matrix(layout(A101, (2, 1.5), 3, 1)) == (5, 4)
    assert counts(A101, (0.5, 0.5), 3, 1) == (1, 20)
    assert counts(A101, (0.5, 0.51), 3, 1) == (20, 20)
    assert layout(A101, 0.5, points=1).point(0) == (1, 0.25, 0.25)
    assert counts(A101, 3, representative=True) == (1, 12)
    whole = layout(A101, 3).from_wall_m
    half, quarter = layout(A101, 3, section="half"), layout(A101, 3, section="quarter")
    assert (half.count, quarter.count, counts(A101, 3, section="quarter")[0]) == (6, 3, 3)
    assert quarter.from_wall_m == whole[:3]
    assert matrix(layout(A101, (4, 4), section="quarter")) == (2, 2)


@pytest.mark.parametrize(
    ("diameters", "round_count", "rectangle", "velocity_only"),
    [
        (2, 24, 25, 16),
        (4.99, 24, 25, 16),
        (5, 20, 20, 16),
        (6, 16, 16, 16),
        (6.99, 16, 16, 16),
        (7, 12, 12, 12),
        (8, 12, 12, 12),
    ],
)
def test_points_against_distance(diameters, round_count, rectangle, velocity_only):
    for distances in ((diameters, 9), (9, diameters / 4)):
        for method in (A450, EPA):
            assert layout(method, 1.2, *distances).count == round_count
            assert layout(method, (1.2, 1), *distances).count == rectangle
        assert layout(A103, 1.2, *distances).count == velocity_only


@pytest.mark.parametrize("method", [A450, A103, EPA])
def test_fewer_points_up_to_61_cm(method):
    assert [layout(method, size, 8, 2).count for size in (0.3, 0.61, 0.62)] == [8, 8, 12]
    assert [layout(method, (x, x), 8, 2).count for x in (0.61, 0.62)] == [9, 12]
    assert layout(method, 0.5, 7.9, 2).count == 12


def test_a103_classes_of_site():
    method = methods.load(A103)
    sites = [(8, 2), (7.9, 2), (8, 1.9), (1.5, 0.5), (1.4, 9), (9, 0.4)]
    assert [traverse.site_class(method, duct(1, *site)) for site in sites] == [1, 2, 2, 2, 3, 3]
    assert matrix(layout(A103, 1, 1, 0.4)) == (2, 20)
    assert matrix(layout(A103, (2, 1), 1, 0.4)) == (7, 6)
    assert traverse.site_class(method, Run(diameter_m=1, after_disturbance_m=9)) is None


def test_a450_wall_clearance():
    assert layout(A450, 0.7, 2, 1).from_wall_m[:2] == pytest.approx([0.025, 0.0469])
    assert layout(A450, 0.7, 2, 1).from_wall_m[-1] == pytest.approx(0.675)
    assert layout(A450, 0.6, 2, 1).from_wall_m[0] == pytest.approx(0.013)
    assert layout(A450, 0.6, 2, 1, nozzle_m=0.015).from_wall_m[0] == pytest.approx(0.015)
    merged = layout(A450, 0.62, points=48)
    assert merged.count == 48
    assert merged.from_wall_m[:3] == pytest.approx([0.025, 0.025, 0.0341])


def test_a450_small_ducts_and_notes_3_to_6():
    assert layout(A450, 0.2, 8, 10).count == 8
    assert layout(A450, (0.2, 0.2), 8, 10).count == 9
    assert layout(A450, 0.2, 8, 2.5).count == 24  # the pitot is half a diameter from the bend
    assert layout(A450, 0.2, 1, 10).from_wall_m == [0.1]
    assert (layout(A450, 0.099).count, layout(A450, 0.1).count) == (1, 8)
    quarter = layout(A450, 3, section="quarter")
    assert quarter.count == 12
    assert quarter.from_wall_m == pytest.approx([0.03 * x for x in rows(ROUND)[5]])
    one_port = layout(A450, 0.5, ports=1)
    assert matrix(one_port) == (1, 8)
    assert one_port.from_wall_m[:4] == pytest.approx([0.005 * x for x in rows(ROUND)[3]])


def test_four_ports_each_reach_to_the_centre():
    found = layout(A450, 5, ports=4, port_length_m=0.2)
    assert matrix(found) == (4, 3)
    assert found.point(11) == pytest.approx((4, 1.48, 1.68))


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ((0.1, 0.29), (1, 1)),
        ((0.3, 0.6), (2, 8)),
        ((0.61, 1), (4, 12)),
        ((1.01, 2), (6, 16)),
        ((2.01, 4), (8, 20)),
        ((4.01, 8), (10, 20)),
        (((0.3, 0.3),), (1, 1)),
        (((0.4, 0.25), (1, 0.5)), (1, 4)),
        (((1, 0.51), (1, 1)), (4, 6)),
        (((1, 1.01), (2, 2)), (6, 9)),
        (((2, 2.01), (3, 3)), (9, 16)),
        (((3, 3.01), (6, 5)), (10, 20)),
    ],
)
def test_gbt_tables_1_and_3(sizes, expected):
    for size in sizes:
        assert counts(GBT, size) == expected
        assert layout(GBT, size).count == expected[1]


@pytest.mark.parametrize("printed", rows(GBT_ROUND), ids=len)
def test_gbt_table_2(printed):
    assert layout(GBT, 1, points=len(printed), ports=1).from_wall_m == pytest.approx(printed)


def test_gbt_clearance_one_line_and_poor_sites():
    assert layout(GBT, 0.3).from_wall_m == pytest.approx([0.025, 0.075, 0.225, 0.275])
    assert matrix(layout(GBT, 1.5, ports=1)) == matrix(layout(GBT, 1.5, points=8)) == (1, 8)
    assert counts(GBT, 1.5, 5.9, 3) == counts(GBT, 1.5, 6, 2.9) == (16, 16)
    assert counts(GBT, 0.2, 2, 1) == (4, 4)


@pytest.mark.parametrize(
    ("size", "more"), [(1, {"points": 9}), (1, {"ports": 3}), ((2, 1), {"points": 10, "ports": 3})]
)
def test_counts_that_cannot_be_laid_out(size, more):
    with pytest.raises(ValueError, match="ports"):
        layout(A450, size, **more)
