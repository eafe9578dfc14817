"""Where the last job's moisture came from, so that a later log can tell it from a guess."""

from console.storage import jobs
from console.storage.store import Store
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.station import Station

_KEPT = ("moisture_frac", "moisture_by", "moisture_log")
_SAME_FRAC = 1e-6


def feed(moisture_frac: "float | None", technique: "str | None", facts: "dict[str, str]") -> None:
    """Hand a result on to the last job. `facts` are its log's; no `technique` makes it a guess."""
    if moisture_frac is None:
        return
    found = {
        "moisture_frac": moisture_frac,
        "moisture_by": technique,
        "moisture_log": facts.get("sample"),
        "day": facts.get("started"),
    }
    store = _store()
    jobs.replace(store, jobs.within_bounds(store.declared, found))
    jobs.feed({"moisture_frac": moisture_frac})


def credit(station: "Station", job: "Job") -> None:
    """Name the technique and the log, if the job's moisture is the one that was found today."""
    found, now = _store().values, station.clock.now()
    if not now or found.pop("day", "") != "%04d-%02d-%02d" % now[:3] or len(found) < len(_KEPT):
        return
    if abs(float(found["moisture_frac"]) - job.number("moisture_frac")) < _SAME_FRAC:
        job.set(found, "found")


def _store() -> Store:
    return Store("moisture", [settings.BY_NAME[name] for name in _KEPT] + [settings.Day("day")])
