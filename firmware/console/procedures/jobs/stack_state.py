"""What the last traverse found in the stack, kept for the choice of a nozzle."""

from console.storage import jobs
from console.storage.store import Store
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.field import Results
    from isocalc.run import Run
    from isocalc.settings import Value

STATE = (
    settings.Number("dp_mean_pa", "Pa", 0.1, 2500, 1),
    settings.Number("dp_most_pa", "Pa", 0.1, 2500, 1),
    settings.Number("stack_c", "C", -40, 1200, 0),
    settings.Number("stack_gauge_pa", "Pa", -30000, 30000, 0),
)
for _setting in STATE:
    _setting.topic = "advice"

_NAME = settings.BY_NAME["name"]


def remember(run: "Run", results: "Results") -> None:
    heads_pa = run.column("dp_pa")
    found = {
        "dp_mean_pa": results.dp_pa,
        "dp_most_pa": max(heads_pa) if heads_pa else None,
        "stack_c": results.stack_c,
        "stack_gauge_pa": run.mean("static_pa"),
    }
    keep(str(run.name), jobs.within_bounds(STATE, found))


def keep(job_name: str, values: "dict[str, Value]") -> None:
    jobs.replace(_store(), dict(values, name=job_name))


def recall(job_name: str) -> "dict[str, Value]":
    """Nothing, if the last traverse was of another job."""
    values = _store().values
    return values if values.pop("name", "") == job_name else {}


def _store() -> Store:
    return Store("stack", (_NAME,) + STATE)
