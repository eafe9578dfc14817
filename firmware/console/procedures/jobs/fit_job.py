"""Fits a job to its kind of run: what only that kind needs, and the points that it visits."""

from console.procedures import form
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps

# In L/min: GB/T 5.2.4.4 d and 9.3.4 a, and within A450's 21 for impingers.
_USUAL_FLOWS = {"moisture": 20, "tubes": 1, "gas": 0.5}
_ABOVE_LEAST_C = 5


def complete(job: "Job", kind: str) -> "Steps[bool]":
    """Ask for what is missing. Returns False if the operator goes back."""
    asked: "list[tuple[settings.Setting, float | None]]" = []
    if kind in _USUAL_FLOWS:
        asked.append((settings.BY_NAME["set_flow_m3_s"], _USUAL_FLOWS[kind] / 60000))
    if kind == "gas":
        asked.append((settings.BY_NAME["pollutant"], None))
    if kind == "isokinetic" and job.values["pattern"] in ("fixed", "representative"):
        if float(job.values.get("only_point", 1)) > len(job.places):
            del job.values["only_point"]
        asked.append((settings.Number("only_point", "", 1, len(job.places), 0), 1))
    for setting, usual in asked:
        if setting.name not in job.values:
            value = yield from form.ask(setting, usual)
            if value is None:
                return False
            job.set({setting.name: value})
    if kind == "gas":
        low_c, high_c = job.method.gas_heat_c.get(str(job.values["pollutant"]), (None, None))
        if low_c is not None:
            least_c = low_c + _ABOVE_LEAST_C
            job.set(
                {"heater_c": least_c if high_c else max(least_c, job.number("heater_c"))}, "default"
            )
    narrow(job, kind)
    return True


def narrow(job: "Job", kind: str) -> None:
    """Cut the job's places down to those that this run visits."""
    if kind == "isokinetic":
        if job.values["pattern"] in ("fixed", "representative"):
            job.places = [job.places[int(job.values["only_point"]) - 1]]
    elif "point_count" not in job.method.limits:
        # Water vapour and gases are well mixed: one point near the middle. GB/T 5.2.1, 9.1.2.
        across_m = job.number("diameter_m" if "diameter_m" in job.values else "depth_m")
        job.places = [(1, across_m / 2, across_m / 2 + job.number("port_length_m"))]
