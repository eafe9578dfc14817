"""The last look at a job before it starts. Every line of it leads to a change."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, OK, Amount, Menu, Page, label, shown
from isocalc import settings, traverse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.job_draft import Draft
    from console.procedures.prompts import Steps, Text

_AT_ONE_PLACE = ("tubes", "gas")
_GASES = ("o2_frac", "co2_frac", "co_frac")


def review(draft: "Draft") -> "Steps[Job | None]":
    at = 0
    while True:
        if draft.missing() and not (yield from _edit(draft, "missing")):
            return None
        job = draft.job()
        objection = _work_out(job, draft.kind)
        lines = _lines(job, draft.kind)
        at = yield Menu("job.review", [text for _, text in lines], at)
        if at is BACK:
            return None
        name = lines[at][0]
        if name == "start" and objection:
            yield Page("refusal.unfit", objection)
        elif name == "start":
            if (yield from _warn(job)):
                return draft.accept(job)
        elif name != "points" or (yield _points(job)) is OK:
            yield from _edit(draft, name)


def _edit(draft: "Draft", what: str) -> "Steps[bool]":
    with OnDemand():
        from console.procedures import job_edit

        if what == "missing":
            return (yield from job_edit.complete(draft))
        if what == "all":
            return (yield from job_edit.any_value(draft))
        return (yield from job_edit.ask(draft, what))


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


def _warn(job: "Job") -> "Steps[bool]":
    """Say what will fail its check, and let the operator go on."""
    method = job.method
    pages = []
    least_s = method.band("point_time")[0]
    if method.samples and least_s and job.number("time_per_point_s") < least_s:
        pages.append(("job.short", ("job.short.why", Amount(least_s, "m:s", 0))))
    if "point_count" in method.limits and len(job.places) < _least_points(job):
        pages.append(("job.few", ("job.few.why", _least_points(job))))
    for page in pages:
        if (yield Page(*page, ok="key.go_on")) is BACK:
            return False
    return True
