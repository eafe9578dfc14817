"""The gas meter's own dial, typed in as a check on its pulses."""

from console.procedures.prompts import BACK, Amount, Entry, Menu, Page
from isocalc import settings, units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# By the dial's unit. A reading is its last six digits, whatever units the console shows.
_DIALS = {
    unit: settings.Number("dial_m3", unit, 0, 999999 / 10**decimals, decimals)
    for unit, decimals in (("L", 1), ("m3", 4), ("ft3", 3))
}
# Two readings to 0.1 L, and half of the 2 % that the methods allow the meter itself.
_SLACK_L = 0.3
_SLACK_FRAC = 0.01
# The most sampling that a power cut can keep out of the log, with the card out too.
_LONGEST_GAP_S = 12
_FASTEST_L_MS = 0.001


def start(station: "Station", job: "Job") -> "Steps[bool]":
    reading_l = yield from _ask(job, "dial.start", None)
    if reading_l is not None:
        pulses = station.instrument.tick.tally.meter_pulses
        station.event("dial", stage="start", reading_l=reading_l, meter_pulses=pulses)
    return reading_l is not None


def end(station: "Station", job: "Job") -> "Steps[bool]":
    return (yield from _compare(station, job, "end", 0.0)) is not None


def close_gap(station: "Station", job: "Job") -> "Steps[bool]":
    """After a power cut: add to the sample what the meter passed after the last logged reading."""
    ledger, tally = station.log().ledger, station.instrument.tick.tally
    if "dial.start.reading_l" not in ledger.kept or not station.resumed:
        return True
    pulse_l = 1000 * job.number("pulse_volume_m3")
    per_ms_l = _FASTEST_L_MS  # until the log shows a flow
    if ledger.sampled_ms and ledger.sample_pulses:
        per_ms_l = pulse_l * ledger.sample_pulses / ledger.sampled_ms
    extra_l = yield from _compare(station, job, "resume", 1500 * _LONGEST_GAP_S * per_ms_l)
    if extra_l is None:
        return False
    pulses = round(extra_l / pulse_l)
    lost_ms = 0
    if station.resumed == "sampling":
        # It cannot have run on past the end of the point at which the log stops.
        point_ms = round(1000 * job.number("time_per_point_s"))
        lost_ms = min(round(extra_l / per_ms_l), point_ms - ledger.sampled_ms % point_ms)
        tally.sample_pulses += pulses
        tally.sampled_ms += lost_ms
    tally.meter_pulses += pulses
    station.event("gap_closed", volume_l=extra_l, sampled_s=lost_ms / 1000)
    station.resumed = None
    return True


def _compare(
    station: "Station", job: "Job", stage: str, unlogged_l: float
) -> "Steps[float | None]":
    """Litres on the dial beyond the pulses, of which `unlogged_l` can be explained.

    Returns 0 if the operator goes on with a dial that disagrees, and None on going back.
    """
    kept = station.log().ledger.kept
    start_l = reading_l = float(kept["dial.start.reading_l"])
    pulses = station.instrument.tick.tally.meter_pulses - int(kept["dial.start.meter_pulses"])
    counted_l = 1000 * pulses * job.number("pulse_volume_m3")
    dial = _dial(job)
    turns_over_l = 1000 * units.to_si(10 ** (6 - dial.decimals), dial.unit)
    slack_l = _SLACK_L + _SLACK_FRAC * counted_l
    while True:
        reading_l = yield from _ask(job, "dial." + stage, reading_l)
        if reading_l is None:
            return None
        turned_l = (reading_l - start_l + _SLACK_L) % turns_over_l - _SLACK_L
        agrees = -slack_l <= turned_l - counted_l <= slack_l + unlogged_l
        station.event("dial", stage=stage, reading_l=reading_l, counted_l=counted_l, agrees=agrees)
        if agrees:
            return max(turned_l - counted_l, 0.0)
        yield Page(
            "dial.differs",
            ("text.pair", "dial.turned", Amount(turned_l / 1000, "L", 1)),
            ("text.pair", "dial.counted", Amount(counted_l / 1000, "L", 1)),
        )
        if (yield Menu("dial.again", ("key.retry", "key.go_on"))) == 1:
            return 0.0


def _dial(job: "Job") -> settings.Number:
    dial = _DIALS[str(job.values["dial_unit"])]
    dial.converts = False
    return dial


def _ask(job: "Job", title: str, start_l: "float | None") -> "Steps[float | None]":
    answer = yield Entry(_dial(job), None if start_l is None else start_l / 1000, title)
    return None if answer is BACK else answer * 1000
