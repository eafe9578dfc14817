"""A zero after some sampling, and the record of how the sensors drifted and glitched meanwhile."""

from console.control.sensors import THERMOCOUPLES
from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def again(station: "Station", job: "Job") -> "Steps[bool]":
    _log_glitches(station)
    before = _drifts_pa(station)
    with OnDemand():
        from console.procedures.checks.zero import zero

        done = yield from zero(station)
    for channel, drift_pa in _drifts_pa(station).items():
        # This zero has already mended it, so the alarm does not stand.
        station.alarms.watch("drift." + channel, drift_pa != before.get(channel))
        station.alarms.watch("drift." + channel, False)
    return done


def _drifts_pa(station: "Station") -> "dict[str, float]":
    with OnDemand():
        from isocalc.alarms import drifts_pa

        return drifts_pa(station.log().ledger)


def _log_glitches(station: "Station") -> None:
    """The bad frames that each chip has sent since they were last logged."""
    sensors = station.instrument.tick.sensors
    # The two low-range sensors send such frames whenever the stack is beyond their range.
    chips = [pair for pair in sensors.pressures.items() if pair[0] not in ("pitot_low", "aux")]
    for channel, chip in chips + list(zip(THERMOCOUPLES, sensors.thermocouples)):
        if chip.rejected:
            station.event("glitches", channel=channel, frames=chip.rejected)
            chip.rejected = 0
