"""How a nozzle would do in a job's stack, on this console."""

from isocalc import gas, isokinetic, sizing
from isocalc.run import Point

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from isocalc.settings import Value

# About what a sampling pump draws through a loaded filter, and the least that the orifice shows.
_PUMP_M3_S = 0.035 / 60
_LEAST_M3_S = 0.005 / 60
_GUSTS = 1.2  # room on the orifice's gauge above the fastest point's mean
_USUAL_POINT_S = 120.0


class Fits:
    def __init__(
        self,
        job: "Job",
        state: "dict[str, Value]",
        barometer_pa: float,
        meter_c: float,
        orifice_full_pa: float,
    ) -> None:
        self.points = len(job.places)
        self._method = job.method
        self._mean_pa = float(state["dp_mean_pa"])
        self._most_pa = max(float(state["dp_most_pa"]), self._mean_pa)
        self._stack = isokinetic.Stack(
            float(state["stack_c"]),
            barometer_pa + float(state["stack_gauge_pa"]),
            gas.dry_molar_mass(job.number("o2_frac"), job.number("co2_frac")),
            job.number("moisture_frac"),
        )
        self._reach = sizing.Reach(
            pump_flow_m3_s=_PUMP_M3_S,
            least_flow_m3_s=_LEAST_M3_S,
            highest_dh_pa=orifice_full_pa / _GUSTS,
        )
        run = self._run = job.as_run()
        run.barometer_pa, run.meter_temperature_c = barometer_pa, meter_c
        run.readings = [Point(dp_pa=self._mean_pa), Point(dp_pa=self._most_pa)]
        self.ideal_m = isokinetic.ideal_nozzle_m(self._stack, job.number("pitot_cp"), self._mean_pa)

    def at_mean(self, bore_m: float) -> sizing.Setting:
        return sizing.Setting(self._method, self._run, self._stack, bore_m, self._mean_pa)

    def at_most(self, bore_m: float) -> sizing.Setting:
        return sizing.Setting(self._method, self._run, self._stack, bore_m, self._most_pa)

    def objections(self, bore_m: float) -> "list[str]":
        return sizing.objections(self._method, self._run, self._stack, bore_m, self._reach, None)

    def best_m(self, bores_m: "list[float]") -> "float | None":
        usable_m = [bore_m for bore_m in bores_m if not self.objections(bore_m)]
        return sizing.best_nozzle_m(usable_m, self.ideal_m)

    def time_per_point_s(self, bore_m: float) -> float:
        """The job's own time, or more where the method's times or volumes need it."""
        method = self._method
        volume_m3 = max(method.band(name)[0] or 0 for name in ("sample_volume", "moisture_volume"))
        # A run at the bottom of the isokinetic band must still reach the volume.
        slowest_m3_s = self.at_mean(bore_m).standard_m3_s * (method.band("isokinetic")[0] or 1)
        least_s = sizing.time_per_point_s(method, self.points, volume_m3 / slowest_m3_s)
        return max(least_s or 0.0, self._run.time_per_point_s or 0.0) or _USUAL_POINT_S
