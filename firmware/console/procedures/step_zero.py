"""A zero after some sampling, and the record of how the sensors drifted and glitched meanwhile."""

from console.control.sensors import THERMOCOUPLES
from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def again(station: "Station", job: "Job") -> "Steps[bool]":
    _log_glitches(station)
    before = _drifts_pa(station)
    with OnDemand():
        from console.procedures.zero import zero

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
    # The low-range pitot sends such frames whenever a gust is beyond it.
    chips = [(name + "_pa", c) for name, c in sensors.pressures.items() if name != "pitot_low"]
    chips += [(name + "_c", c) for name, c in zip(THERMOCOUPLES, sensors.thermocouples)]
    counts = {}
    for name, chip in chips:
        if chip.rejected:
            counts[name], chip.rejected = chip.rejected, 0
    if counts:
        station.event("glitches", **counts)
