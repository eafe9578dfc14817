"""What the operator is told about a job before it starts. It is all plain data."""

from console.procedures.prompts import Amount, Page, label, shown
from isocalc import settings, traverse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Text

    Summary: TypeAlias = tuple[list[tuple[str, Text]], Page, str | None, list[Page]]

_AT_ONE_PLACE = ("tubes", "gas")
_GASES = ("o2_frac", "co2_frac", "co_frac")


def summary(job: "Job", kind: str) -> "Summary":
    """The review's lines, the page of points, what keeps the job from starting, and warnings."""
    objection = _work_out(job, kind)
    return _lines(job, kind), _points(job), objection, _warnings(job)


def _work_out(job: "Job", kind: str) -> "str | None":
    """Lay out the points. Returns what keeps the job from starting, if anything does."""
    values = job.values
    job.places = []
    try:
        job.work_out(kind)
    except ValueError:
        return "refusal.round" if "diameter_m" in values else "refusal.grid"
    if "diameter_m" in values and ("width_m" in values or "depth_m" in values):
        return "refusal.shape"
    if sum(float(values.get(name, 0)) for name in _GASES) > 1.000001:
        return "refusal.gas"
    if job.method.samples and int(values.get("only_point", 1)) > len(job.places):
        return "refusal.only_point"
    return None


def _lines(job: "Job", kind: str) -> "list[tuple[str, Text]]":
    """What each line changes, and its text."""
    values, samples = job.values, job.method.samples

    def line(name: str) -> "tuple[str, Text]":
        setting = settings.BY_NAME[name]
        return name, ("text.pair", label(setting), shown(setting, values[name]))

    method = shown(settings.BY_NAME["method"], values["method"])
    lines: "list[tuple[str, Text]]" = [("start", ("text.pair", "job.start", method))]
    if samples and kind == "isokinetic":
        lines.append(line("nozzle_m"))
    if kind not in _AT_ONE_PLACE:
        points = "job.points_epa" if _from_epa(job) else "setting.points"
        lines.append(("points", ("text.pair", points, len(job.places) or "job.no_value")))
    if samples:
        time = Amount(job.number("time_per_point_s"), "m:s", 0)
        title = "job.time" if kind in _AT_ONE_PLACE else "setting.time_per_point"
        lines.append(("time_per_point_s", ("text.pair", title, time)))
    if kind == "isokinetic" or not samples:
        lines += [line("pitot_cp"), line("moisture_frac")]
    return lines + [("all", "job.all")]


def _from_epa(job: "Job") -> bool:
    """Whether the count that the method asks for is from EPA's steps."""
    method = job.method
    site = traverse.site_class(method, job.as_run())
    stepped = site == traverse.NEAR or (site == traverse.POOR and not method.poor_site_points)
    return stepped and method.points_from_epa and bool(method.near_points)


def _least_points(job: "Job") -> int:
    return traverse.point_counts(job.method, job.as_run())[0]


def _points(job: "Job") -> Page:
    """Every port has the same marks, so one port's are listed."""
    marks_m = [mark_m for port, _, mark_m in job.places if port == 1]
    lines: "list[Text]" = ["job.from_epa"] if _from_epa(job) else []
    if marks_m:
        lines.append(("job.ports", job.places[-1][0], len(marks_m)))
    lines += [("job.mark", at + 1, Amount(mark_m, "cm", 1)) for at, mark_m in enumerate(marks_m)]
    lines.append(("job.least", _least_points(job)))
    return Page("job.marks", *lines, ok="job.change")


def _warnings(job: "Job") -> "list[Page]":
    """What will fail its check. The operator may go on all the same."""
    method = job.method
    pages = []
    least_s = method.band("point_time")[0]
    if method.samples and least_s and job.number("time_per_point_s") < least_s:
        why = ("job.short.why", Amount(least_s, "m:s", 0))
        pages.append(Page("job.short", why, ok="key.go_on"))
    if "point_count" in method.limits and len(job.places) < _least_points(job):
        pages.append(Page("job.few", ("job.few.why", _least_points(job)), ok="key.go_on"))
    return pages
