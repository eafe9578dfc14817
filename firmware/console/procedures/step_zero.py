"""A zero after some sampling, which shows how far the sensors drifted meanwhile."""

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def again(station: "Station", job: "Job") -> "Steps[bool]":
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
