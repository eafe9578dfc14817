"""What comes before the home menu: damaged stores, the sealing key, a crash, an unfinished log."""

from console.on_demand import OnDemand
from console.procedures.prompts import Page
from console.procedures.upkeep import saving
from console.storage import key
from console.storage.card import size
from console.storage.store import FOLDER, LOST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def check(station: "Station") -> "Steps[bool]":
    """Returns whether a log was left open."""
    for store in (station.calibration, station.preferences, station.counters):
        if store.trouble:
            yield Page("home.damaged", "home.store." + store.name, "home." + store.trouble)
    if not station.counters.values and (station.counters.trouble or not station.calibration.values):
        # A wiped flash looks like a new one, and only the card can tell them apart.
        with OnDemand():
            from console.procedures.upkeep import numbering

            numbering.restore(station)
    station.key, trouble = key.load(bool(station.counters.get("last_log")))
    if trouble:
        yield Page("home.damaged", "power.key", "power.key." + trouble)
    if trouble == LOST:
        key.keep(station.key)  # only now, or a power cut could keep the loss from being seen
    if size(FOLDER + "/open-log") is not None:
        return True
    if size(FOLDER + "/crash.new") is not None:
        with OnDemand():
            from console.procedures.upkeep.recover import tell_of_crash

            yield from tell_of_crash()
    yield from saving.wait(station)
    return False
