"""What the office reads from a traverse beyond the mean velocity."""

import math

from isocalc import field, gas, isokinetic, pitot_notes, traverse
from isocalc.gas import kelvin
from isocalc.isokinetic import Stack
from isocalc.limits import within
from isocalc.methods.base import STRICT
from isocalc.office import volumes
from isocalc.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.field import Results
    from isocalc.methods.base import Method
    from isocalc.office.findings import Findings
    from isocalc.office.rules import Rules
    from isocalc.run import Point


def standard_density_kg_m3(wet_molar_mass: float) -> float:
    """Of wet gas at 273 K. A101 6(6)2(3), A441 (2), GB/T (5)."""
    return wet_molar_mass / 22.4


def density_kg_m3(method: "Method", stack: Stack) -> float:
    """In the stack. A101 (6), A441 (3), GB/T (4) and (6)."""
    state = 273 / kelvin(stack.stack_c) * stack.stack_pa / method.standard_pa
    return standard_density_kg_m3(stack.wet_molar_mass) * state


def simple_velocity_m_s(stack: Stack, pitot_cp: float, dp_pa: float) -> "float | None":
    """GB/T (11) and (14), or (12) and (15) for room air; None outside their conditions.

    The text says only "near 20 C" of room air; this takes 15 to 25 C.
    """
    if not volumes.like_air(stack.dry_molar_mass) or not within(stack.stack_pa, 97000, 103000):
        return None
    vapour_pa = stack.moisture_frac * stack.stack_pa
    if within(vapour_pa, gas.saturation_pa(35), gas.saturation_pa(55)):
        return 0.076 * pitot_cp * math.sqrt(kelvin(stack.stack_c) * dp_pa)
    return 1.29 * pitot_cp * math.sqrt(dp_pa) if within(stack.stack_c, 15, 25) else None


def point_isokinetic_frac(
    method: "Method", run: "Run", results: "Results", point: "Point"
) -> "float | None":
    """The isokinetic rate at one point, from that point's own volume, time and temperatures."""
    mean, meter_y = results.stack, run.meter_y or method.meter_y
    meter_c, gauge_pa = field.meter_c(point), field.meter_gauge_pa(point)
    if not (mean and meter_y and run.nozzle_m and run.barometer_pa and point.duration_s):
        return None
    if point.volume_m3 is None or point.stack_c is None or meter_c is None or gauge_pa is None:
        return None
    stack = Stack(point.stack_c, mean.stack_pa, mean.dry_molar_mass, mean.moisture_frac)
    speed = field.point_velocity_m_s(method, run, stack, point) or 0.0
    standard_m3 = isokinetic.standard_volume_m3(
        method, point.volume_m3 * meter_y, meter_c, run.barometer_pa + gauge_pa, run.meter
    )
    return isokinetic.isokinetic_frac(
        method, stack, standard_m3, speed, run.nozzle_m, point.duration_s
    )


def describe(
    method: "Method", rules: "Rules", run: "Run", results: "Results", found: "Findings"
) -> None:
    """Adds the densities, and the simplified velocity where the method has one that applies."""
    stack = results.stack
    if not stack:
        return
    found.values["density_kg_m3"] = density_kg_m3(method, stack)
    found.values["standard_density_kg_m3"] = standard_density_kg_m3(stack.wet_molar_mass)
    if rules.rotameter and run.pitot_cp and results.dp_pa is not None:
        simple = simple_velocity_m_s(stack, run.pitot_cp, results.dp_pa)
        if simple is not None:
            found.values["simplified_velocity_m_s"] = simple
            if results.area_m2:  # GB/T (18)
                found.values["simplified_flow_m3_h"] = simple * results.area_m2 * 3600


def judge(
    method: "Method", rules: "Rules", run: "Run", results: "Results", found: "Findings"
) -> None:
    """The checks of a traverse, and of the rate at each of its points."""
    _site(method, run, found)
    count = run.points or len(run.readings)
    if (run.points or count > 1) and run.pattern not in ("fixed", "representative"):
        judge_cells(method, rules, Run(**dict(run.__dict__, points=count)), found)
    pitot_notes.gauge(found, run)
    if run.pitot_cp and run.pitot_cp_b and not all(point.face for point in run.readings):
        found.add("pitot_sides", round(abs(run.pitot_cp - run.pitot_cp_b), 6))
    if run.kind == "isokinetic" and method.samples:
        rates = [point_isokinetic_frac(method, run, results, point) for point in run.readings]
        known = [rate for rate in rates if rate is not None]
        low, high = method.band("isokinetic")
        if known and low and high:
            found.add("point_isokinetic", max(known, key=lambda x: abs(x - (low + high) / 2)))


def judge_cells(method: "Method", rules: "Rules", run: "Run", found: "Findings") -> None:
    """The longest side of a rectangle's cells, and the grid that would do. GB/T table 3."""
    width_m, depth_m, limit = run.width_m, run.depth_m, found.limits.get("cell_side")
    if not (limit and width_m and depth_m):
        return
    try:
        layout = traverse.layout(method, run)
    except ValueError:  # the readings do not divide among the ports, so their cells are unknown
        return
    _, most_m, flags = next(row for row in rules.cell_sides if width_m * depth_m <= row[0])

    def fits(side_m: float) -> bool:
        return within(side_m, None, most_m, bool(flags & STRICT))

    def cells(length_m: float) -> int:
        count = max(1, int(length_m / most_m))
        return count if fits(length_m / count) else count + 1

    side_m = max(width_m / layout.ports, depth_m / len(layout.from_wall_m))
    found.record("cell_side", fits(side_m), side_m, (None, most_m, limit[2], limit[3] | flags))
    if not fits(side_m):
        ports = cells(width_m)
        deep = max(cells(depth_m), -(-traverse.point_counts(method, run)[0] // ports))
        found.notes.append(
            "Cells within the limit need duct.ports = %d and duct.points = %d."
            % (ports, ports * deep)
        )


def _site(method: "Method", run: "Run", found: "Findings") -> None:
    if run.diameter_m and run.section:
        found.add("quarter_section", run.diameter_m)
    elif (
        run.diameter_m
        and run.ports == 1
        and (run.points or traverse.point_counts(method, run)[1]) > 1
    ):
        found.add("one_port", run.diameter_m)
