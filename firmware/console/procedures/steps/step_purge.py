"""Dries a wet filter with clean air, so that its halides reach the impingers. A450 6(1)6."""

from console.control.instrument import ML_MIN
from console.control.regulator import FLOW, OFF
from console.procedures.prompts import BACK, Amount, Menu, Page
from console.procedures.steps.warm_up import warm_up
from isocalc import gas, isokinetic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_LEAST_HEAT_C = 122.0  # 120 C, and the 2 C by which a warm-up may fall short


def dry_out(station: "Station", job: "Job") -> "Steps[bool]":
    """The tally stands still meanwhile, so none of this air is in the sample's volume."""
    if job.method.drying_purge and "isokinetic" in job.method.limits:
        dh_pa, left_s, again_s = job.method.drying_purge
        while choice := (yield Menu("purge.wet", ("purge.no", "purge.yes"))):
            if choice is BACK:
                return False
            if (yield from _make_ready(station, job)):
                # A stretch that is broken off is owed the rest of its time.
                left_s -= yield from _purge(station, job, dh_pa, left_s)
                if left_s <= 0:
                    left_s = again_s
                    yield Page("purge.look", "purge.look.do")
        station.event("filter_dry")
    station.instrument.heat(None, None)
    return True


def _make_ready(station: "Station", job: "Job") -> "Steps[bool]":
    """The text sets the filter's heat, whatever the run's was."""
    heater_c = max(job.number("heater_c"), _LEAST_HEAT_C)
    filter_c = heater_c if job.values["filter_place"] == "box" else None
    station.instrument.heat(heater_c, filter_c)
    if (yield Page("purge.connect", "purge.connect.do", ok="key.start")) is BACK:
        return False
    return (yield from warm_up(station, heater_c, filter_c))


def _purge(station: "Station", job: "Job", dh_pa: float, duration_s: float) -> "Steps[float]":
    """Returns the seconds that it lasted."""
    instrument, dh_at_pa = station.instrument, job.number("orifice_dh_at_pa")
    instrument.set_orifice(dh_at_pa)
    flow_m3_s = isokinetic.orifice_flow_m3_s(dh_pa, dh_at_pa, 20, 101325, gas.AIR_MOLAR_MASS)
    instrument.regulator.static_pa = 0
    instrument.run(FLOW, round(flow_m3_s / ML_MIN))
    first = instrument.latest
    while (done_s := instrument.latest.seconds_since(first)) < duration_s:
        answer = yield Page(
            "purge.drying",
            Amount(duration_s - done_s, "m:s", 0),
            ("text.pair", "channel.filter", Amount(instrument.latest.filter_c, "C", 0)),
            ok=None,
            live=True,
        )
        if answer is BACK or instrument.regulator.mode == OFF:
            break
    instrument.run(OFF)
    instrument.beep(2)
    volume_m3 = (instrument.latest.meter_pulses - first.meter_pulses) * instrument.pulse_m3
    station.event("purge", stage="after", duration_s=done_s, volume_l=1000 * volume_m3)
    return done_s
