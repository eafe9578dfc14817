"""Nozzle, flows and times from a preliminary traverse, for the office's plan and the console."""

import math

from isocalc import field, isokinetic
from isocalc.limits import within
from isocalc.run import Data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.isokinetic import Stack
    from isocalc.methods.base import Method
    from isocalc.run import Run


class Reach(Data):
    """What the equipment can do."""

    pump_flow_m3_s: "float | None" = None
    least_flow_m3_s: "float | None" = None
    highest_dh_pa: "float | None" = None


class Setting:
    """How the train runs at one dp. Flows are at the meter, but for the two named otherwise."""

    k_factor: "float | None" = None
    dh_pa: "float | None" = None
    meter_m3_s: "float | None" = None
    meter_pa: "float | None" = None  # absolute

    def __init__(
        self, method: "Method", run: "Run", stack: "Stack", nozzle_m: float, dp_pa: float
    ) -> None:
        pitot_cp = run.pitot_cp or 0.0
        self.velocity_m_s = isokinetic.velocity_m_s(method, stack, pitot_cp, dp_pa)
        self.nozzle_m3_s = self.velocity_m_s * isokinetic.circle_m2(nozzle_m)
        self.standard_m3_s = self.nozzle_m3_s / isokinetic.stack_volume_m3(method, stack, 1.0)
        meter_c = meter_temperature_c(run)
        if meter_c is None or run.barometer_pa is None:
            return
        gauge_pa = run.mean("meter_pressure_pa")
        self.meter_pa = run.barometer_pa + (gauge_pa or 0.0)
        if run.orifice_dh_at_pa:
            # The meter's pressure is the barometer's plus the dH that is being sought.
            for _ in range(20):
                self.k_factor = isokinetic.k_factor(
                    stack,
                    pitot_cp,
                    nozzle_m,
                    run.orifice_dh_at_pa,
                    meter_c,
                    self.meter_pa,
                    run.meter,
                )
                self.dh_pa = self.k_factor * dp_pa
                if gauge_pa is None:
                    self.meter_pa = run.barometer_pa + self.dh_pa
        self.meter_m3_s = isokinetic.meter_flow_m3_s(
            stack, self.velocity_m_s, nozzle_m, meter_c, self.meter_pa, run.meter
        )


def meter_temperature_c(run: "Run") -> "float | None":
    """The assumed temperature of the meter, or else the one read during the traverse."""
    read = [field.meter_c(point) for point in run.readings]
    known = [value for value in read if value is not None]
    if run.meter_temperature_c is None and known:
        return sum(known) / len(known)
    return run.meter_temperature_c


def objections(
    method: "Method",
    run: "Run",
    stack: "Stack",
    nozzle_m: float,
    reach: Reach,
    filter_m3_s: "float | None",
) -> "list[str]":
    """What keeps a nozzle from being used at every point. `filter_m3_s` is the filter's most."""
    heads = run.column("dp_pa") or [0.0]
    slow, fast = (Setting(method, run, stack, nozzle_m, dp) for dp in (min(heads), max(heads)))
    slow_m3_s, fast_m3_s = (one.meter_m3_s or one.standard_m3_s for one in (slow, fast))
    tests = (
        ("bore", nozzle_m, method.band("nozzle")[0], None),
        ("sampling_rate", fast_m3_s, None, method.band("sampling_rate")[1]),
        ("pump", fast_m3_s, None, reach.pump_flow_m3_s),
        ("least_flow", slow_m3_s, reach.least_flow_m3_s, None),
        ("orifice", fast.dh_pa, None, reach.highest_dh_pa),
        ("face_velocity", fast.nozzle_m3_s, None, filter_m3_s),
    )
    return [name for name, x, low, high in tests if x is not None and not within(x, low, high)]


def best_nozzle_m(usable_m: "list[float]", ideal_m: float) -> "float | None":
    """The bore whose flow is nearest, as a ratio, to the rated one."""
    return min(usable_m, key=lambda bore: abs(math.log(bore / ideal_m))) if usable_m else None


def time_per_point_s(method: "Method", count: int, total_s: float) -> "float | None":
    """The least time that gives `total_s` and the method's minimums; None if nothing asks for any.

    Sampling times go up to a whole half minute (A450 6(1)2(13)).
    """
    total_s = max(total_s, method.band("duration")[0] or 0.0)
    each_s = max(total_s / count, method.band("point_time")[0] or 0.0)
    return (30 * math.ceil(each_s / 30 - 1e-9) if method.samples else each_s) or None
