"""The home menu. A procedure is imported when it is chosen and dropped when it ends."""

import gc
import sys

from console.procedures.prompts import BACK, Menu, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# Each is a module here with a `run(station)`, and has its label under home.<name>.
_PROCEDURES = ("stack_test", "setup")


def run(station: "Station") -> "Steps[None]":
    for store in (station.calibration, station.preferences, station.counters):
        if store.trouble:
            yield Page("home.damaged", "home.store." + store.name, "home." + store.trouble)
    choice = 0
    while True:
        answer = yield Menu("home.title", ["home." + name for name in _PROCEDURES], choice)
        if answer is not BACK:
            choice = answer
            yield from perform(station, _PROCEDURES[choice])
            station.rest()
            station.method = None


def perform(station: "Station", name: str) -> "Steps[None]":
    """Run the procedure in the module `name`. The heap cannot hold all of them at once."""
    loaded = set(sys.modules)
    yield from __import__("console.procedures." + name, None, None, ["run"]).run(station)
    for module in sorted(set(sys.modules) - loaded, reverse=True):
        package, _, child = module.rpartition(".")
        if package:
            delattr(sys.modules[package], child)
        del sys.modules[module]
    gc.collect()
