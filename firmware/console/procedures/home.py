"""The home menu. A procedure is imported when it is chosen and dropped when it ends."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# Each is a module here with a `run(station)`, and has its label under home.<name>.
_PROCEDURES = (
    "stack_test",
    "velocity",
    "moisture",
    "gas_sample",
    "nozzle_advice",
    "past_runs",
    "check_menu",
    "calibrate",
    "setup",
)


def run(station: "Station") -> "Steps[None]":
    with OnDemand():
        from console.procedures.upkeep.start_up import check

        unfinished = yield from check(station)
    if unfinished:
        yield from perform(station, "resume")
    choice = 0
    while True:
        answer = yield Menu("home.title", ["home." + name for name in _PROCEDURES], choice)
        if answer is not BACK:
            choice = answer
            yield from perform(station, _PROCEDURES[choice])


def perform(station: "Station", name: str) -> "Steps[None]":
    """Run the procedure in the module `name`, and leave the console at rest."""
    with OnDemand():
        yield from __import__("console.procedures." + name, None, None, ["run"]).run(station)
    station.rest()
    station.method = None
