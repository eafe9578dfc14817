"""Brings probe and filter to temperature."""

from console.procedures.prompts import BACK, OK, Amount, Page, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_NEAR_C = 2.0


def warm_up(station: "Station", heater_c: float) -> "Steps[bool]":
    """Wait until both are hot. Returns False if the operator goes back."""
    while True:
        now = station.instrument.latest
        if min(now.probe_c or 0, now.filter_c or 0) >= heater_c - _NEAR_C:
            station.instrument.beep(2)
            station.event("heated", probe_c=now.probe_c, filter_c=now.filter_c)
            return True
        answer = yield Page(
            "heat.title",
            ("text.pair", "channel.probe", Amount(now.probe_c, "C", 0)),
            ("text.pair", "channel.filter", Amount(now.filter_c, "C", 0)),
            ("text.pair", "heat.target", Amount(heater_c, "C", 0)),
            ok="key.skip",
            live=True,
        )
        if answer is BACK:
            return False
        if answer is OK and (yield from confirm("heat.cold", "key.go_on")):
            station.event("heating_skipped")
            return True
