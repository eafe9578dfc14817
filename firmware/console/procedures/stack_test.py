"""An isokinetic run."""

from console.on_demand import OnDemand
from console.procedures import sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def run(station: "Station") -> "Steps[None]":
    job = yield from sequence.choose(station, "isokinetic")
    if job and job.method.samples:
        yield from sequence.begin(station, job, "isokinetic")
    elif job:
        with OnDemand():
            from console.procedures import velocity

            yield from velocity.survey(station, job)
