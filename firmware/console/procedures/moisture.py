"""The stack's moisture, by any of the methods' techniques. The result feeds the last job."""

from console.on_demand import OnDemand
from console.procedures import sequence
from console.procedures.prompts import BACK, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# The first two are kinds of run.
_TECHNIQUES = ("moisture", "tubes", "bulbs", "saturation", "fuel")


def run(station: "Station") -> "Steps[None]":
    choice = yield Menu("water.technique", ["water." + name for name in _TECHNIQUES])
    if choice is BACK:
        return
    if choice < 2:
        job = yield from sequence.choose(station, _TECHNIQUES[choice])
        if job:
            yield from sequence.begin(station, job, _TECHNIQUES[choice])
    else:
        with OnDemand():
            from console.procedures.moisture_estimate import estimate

            yield from estimate(station, _TECHNIQUES[choice])
