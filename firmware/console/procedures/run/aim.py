"""The isokinetic drive: folds the slow terms of the dH equation into the tick's coefficients."""

import math

from console.control.instrument import ML_MIN
from console.control.regulator import BALANCE, FLOW, TRACK
from isocalc import gas, isokinetic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.control.instrument import Second
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_MODES = {"parallel": TRACK, "predicted": FLOW, "dynamic": BALANCE, "static": BALANCE}
_NEEDED = ("dp_pa", "dh_pa", "static_pa", "stack_c", "meter_in_c", "meter_out_c")


class Aim:
    advice = "run.face_flow"

    def __init__(self, station: "Station", job: "Job") -> None:
        self._station = station
        self._job = job
        self._mode = _MODES[str(job.values["way"])]
        self._dry_molar_mass = gas.dry_molar_mass(job.number("o2_frac"), job.number("co2_frac"))
        self._predicted_pa = station.log().ledger.kept.get("predicted..dp_pa", "").split()
        self._point = 1
        self._flow_per_root_dp = 0.0
        self.ready = False

    def lead_in(self) -> "Steps[bool]":
        yield from ()
        return True

    def start(self, point: int) -> int:
        """The regulator's mode for sampling from `point`."""
        self._point = point
        self._predict()
        return self._mode

    def follow(self, now: "Second") -> None:
        """While a reading is missing, the last coefficients stand."""
        instrument = self._station.instrument
        self._point = instrument.tick.tally.point or self._point
        if now.stack_c is not None and now.barometer_pa is not None:
            meter_c = now.meter_in_c if now.meter_out_c is None else now.meter_out_c
            if meter_c is not None:
                meter_c = meter_c if now.meter_in_c is None else (meter_c + now.meter_in_c) / 2
                self._aim(now, now.stack_c, now.barometer_pa, meter_c)
        self.ready = (
            bool(self._flow_per_root_dp)
            and (now.aux_pa if self._mode == BALANCE else now.dp_pa) is not None
        )
        self._predict()

    def summarise(self, values: "dict[str, Any]") -> None:
        """Add velocity and percent isokinetic to a point's means, at the job's moisture."""
        job, barometer_pa = self._job, self._station.instrument.latest.barometer_pa
        if barometer_pa and all(values.get(name) is not None for name in _NEEDED):
            stack = self._stack(values["stack_c"], barometer_pa + values["static_pa"])
            speed = isokinetic.velocity_m_s(
                job.method, stack, job.number("pitot_cp"), values["dp_pa"]
            )
            standard_m3 = isokinetic.standard_volume_m3(
                job.method,
                values["volume_m3"] * job.number("meter_y"),
                (values["meter_in_c"] + values["meter_out_c"]) / 2,
                barometer_pa + values["dh_pa"],
                str(job.values["meter"]),
            )
            frac = isokinetic.isokinetic_frac(
                job.method, stack, standard_m3, speed, job.number("nozzle_m"), values["duration_s"]
            )
            values["velocity_m_s"], values["isokinetic_pct"] = speed, frac and 100 * frac

    def _stack(self, stack_c: float, stack_pa: float) -> isokinetic.Stack:
        moisture_frac = self._job.number("moisture_frac")
        return isokinetic.Stack(stack_c, stack_pa, self._dry_molar_mass, moisture_frac)

    def _aim(self, now: "Second", stack_c: float, barometer_pa: float, meter_c: float) -> None:
        job, instrument = self._job, self._station.instrument
        pitot_cp, dh_at_pa = job.number("pitot_cp"), job.number("orifice_dh_at_pa")
        meter, meter_pa = str(job.values["meter"]), barometer_pa + (now.dh_pa or 0.0)
        if now.total_pa is not None and now.dp_pa is not None:
            static_pa = gas.static_pa(now.total_pa, now.dp_pa, pitot_cp)
        elif self._flow_per_root_dp or "static_pa" not in job.values:
            return
        else:
            static_pa = job.number("static_pa")
        stack = self._stack(stack_c, barometer_pa + static_pa)
        k_factor = isokinetic.k_factor(
            stack, pitot_cp, job.number("nozzle_m"), dh_at_pa, meter_c, meter_pa, meter
        )
        vapour = gas.meter_vapour_frac(meter, meter_c, meter_pa)
        molar_mass = gas.wet_molar_mass(self._dry_molar_mass, vapour)
        instrument.set_orifice(dh_at_pa, meter_c, meter_pa, molar_mass)
        instrument.set_k_factor(k_factor, static_pa)
        self._flow_per_root_dp = isokinetic.orifice_flow_m3_s(
            k_factor, dh_at_pa, meter_c, meter_pa, molar_mass
        )

    def _predict(self) -> None:
        """With predicted velocity, the flow is that of the dp found here beforehand. GB/T 8.3."""
        if self._mode == FLOW:
            root_dp = math.sqrt(max(float(self._predicted_pa[self._point - 1]), 0))
            flow = round(self._flow_per_root_dp * root_dp / ML_MIN)
            self._station.instrument.regulator.setpoint = min(flow, 60000)
