"""How a nozzle would do in a job's stack, on this console."""

from console.procedures.prompts import Amount, Menu, Page
from console.storage.equipment import nozzles
from isocalc import gas, isokinetic, sizing
from isocalc.run import Point

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Text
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
        self._points = len(job.places)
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
        self._ideal_m = isokinetic.ideal_nozzle_m(
            self._stack, job.number("pitot_cp"), self._mean_pa
        )

    def menu(self) -> "tuple[Menu, list[float]]":
        """The owned nozzles and their bores. The last line is for any other, and has the ideal."""
        owned = nozzles().items()
        bores_m = [item[1] for item in owned]
        usable_m = [bore_m for bore_m in bores_m if not self._objections(bore_m)]
        best_m = sizing.best_nozzle_m(usable_m, self._ideal_m)
        labels: "list[Text]" = [("job.item", item[0], _bore(item[1])) for item in owned]
        notes: "list[Text]" = []
        for bore_m in bores_m:
            flow = Amount(self._at(bore_m, self._mean_pa).meter_m3_s, "L/min", 1)
            note = ("advice.best", flow) if bore_m == best_m else flow
            notes.append(note if bore_m in usable_m else "advice.unfit")
        labels.append("job.other")
        notes.append(("advice.ideal", _bore(self._ideal_m)))
        at = len(owned) if best_m is None else bores_m.index(best_m)
        return Menu("advice.nozzles", labels, at, notes), bores_m + [round(self._ideal_m, 5)]

    def offer(self, bore_m: float) -> "tuple[Page, dict[str, float | None]]":
        """What to expect of a nozzle, and the values that accepting it gives the job."""
        mean = self._at(bore_m, self._mean_pa)
        time_s = self._time_per_point_s(mean)
        figures = (
            ("advice.dh", Amount(mean.dh_pa, "Pa", 0)),
            ("advice.volume", Amount(mean.standard_m3_s * time_s * self._points, "m3", 3)),
            ("setting.time_per_point", Amount(time_s, "m:s", 0)),
            ("advice.duration", Amount(time_s * self._points, "m:s", 0)),
            ("advice.dh_most", Amount(self._at(bore_m, self._most_pa).dh_pa, "Pa", 0)),
            ("advice.flow", Amount(mean.meter_m3_s, "L/min", 1)),
        )
        lines: "list[Text]" = ["advice.against." + name for name in self._objections(bore_m)]
        lines += [("text.pair",) + figure for figure in figures]
        return Page(("advice.nozzle", _bore(bore_m)), *lines, ok="advice.use"), {
            "nozzle_m": bore_m,
            "time_per_point_s": time_s,
            "sampling_rate_m3_s": mean.meter_m3_s,
        }

    def _at(self, bore_m: float, dp_pa: float) -> sizing.Setting:
        return sizing.Setting(self._method, self._run, self._stack, bore_m, dp_pa)

    def _objections(self, bore_m: float) -> "list[str]":
        return sizing.objections(self._method, self._run, self._stack, bore_m, self._reach, None)

    def _time_per_point_s(self, mean: sizing.Setting) -> float:
        """The job's own time, or more where the method's times or volumes need it."""
        method = self._method
        volume_m3 = max(method.band(name)[0] or 0 for name in ("sample_volume", "moisture_volume"))
        # A run at the bottom of the isokinetic band must still reach the volume.
        slowest_m3_s = mean.standard_m3_s * (method.band("isokinetic")[0] or 1)
        least_s = sizing.time_per_point_s(method, self._points, volume_m3 / slowest_m3_s)
        return max(least_s or 0.0, self._run.time_per_point_s or 0.0) or _USUAL_POINT_S


def _bore(bore_m: float) -> Amount:
    return Amount(bore_m, "mm", 2)
