"""Brings probe and filter to temperature."""

from console.procedures.prompts import BACK, OK, Amount, Page, confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_NEAR_C = 2.0


def warm_up(station: "Station", probe_c: "float | None", filter_c: "float | None") -> "Steps[bool]":
    """Wait until each that has a setpoint is near it. Returns False if the operator goes back."""
    while probe_c or filter_c:
        now = station.instrument.latest
        parts = (("probe", now.probe_c, probe_c), ("filter", now.filter_c, filter_c))
        if all(read is not None and read >= want - _NEAR_C for _, read, want in parts if want):
            station.instrument.beep(2)
            station.event("heated", probe_c=now.probe_c, filter_c=now.filter_c)
            break
        lines = [
            ("text.pair", "channel." + name, Amount(read, "C", 0))
            for name, read, want in parts
            if want
        ]
        lines.append(("text.pair", "heat.target", Amount(probe_c or filter_c, "C", 0)))
        answer = yield Page("heat.title", *lines, ok="key.skip", live=True)
        if answer is BACK:
            return False
        if answer is OK and (yield from confirm("heat.cold", "key.go_on")):
            station.event("heating_skipped")
            break
    return True
