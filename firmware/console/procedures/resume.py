"""Takes up a log that a power cut or a crash left open. See docs/power-and-card.md."""

from console.on_demand import OnDemand
from console.procedures import sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def run(station: "Station") -> "Steps[None]":
    __import__("console.storage.journal")  # out here, so that the steps share its modules
    with OnDemand():
        from console.procedures.upkeep.recover import reopen

        cause = yield from reopen(station)
    if not cause:
        return
    with OnDemand():
        from console.procedures.upkeep.resume_offer import offer

        job, wanted = yield from offer(station, cause)
    if job and wanted:
        yield from sequence.carry_on(station, job)
    elif job:
        if "abort" not in station.log().ledger.done:
            yield from sequence.do(station, job, "step_result.abort")
        yield from sequence.do(station, job, "step_result.aborted")
