"""Moisture with the probe in the stack: by wet and dry bulbs, or taking the gas as saturated."""

from console.control.instrument import ML_MIN
from console.control.regulator import FLOW, OFF
from console.procedures.asking import in_turn
from console.procedures.checks.zero import zero
from console.procedures.prompts import OK, Amount, Page
from isocalc import gas, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_BULB_FLOW_M3_S = 0.015 / 60  # GB/T 5.2.3.3 c
_BULBS = (
    settings.Number("dry_bulb_c", "C", 0, 200, 1),
    settings.Number("wet_bulb_c", "C", 0, 100, 1),
)
for _bulb in _BULBS:
    _bulb.topic = "water"


def measure(station: "Station", by_bulbs: bool) -> "Steps[tuple[float, float] | None]":
    """The moisture as the method has it, and free of the effect of a vacuum at the bulbs."""
    if not (yield from zero(station)):
        return None
    instrument = station.instrument
    while True:
        if not (yield from _settle(station, "water.insert", "water.insert.do")):
            return None
        now = instrument.latest
        if now.stack_c is None or now.barometer_pa is None or now.total_pa is None:
            yield Page("water.impossible", "water.no_readings")
            continue
        # The pitot is edge-on to the flow, so its impact line reads the static pressure.
        stack_pa = now.barometer_pa + now.total_pa
        if by_bulbs:
            found = yield from _bulbs(station, now.barometer_pa, stack_pa)
        else:
            saturated_frac = gas.saturated_frac(now.stack_c, stack_pa)
            found = (saturated_frac, saturated_frac)
        if found:
            if min(found) >= 0 and max(found) <= 0.95:
                return found
            yield Page("water.impossible", "water.bulbs.wrong" if by_bulbs else "water.too_hot")


def _bulbs(
    station: "Station", barometer_pa: float, stack_pa: float
) -> "Steps[tuple[float, float] | None]":
    instrument, calibration = station.instrument, station.calibration.get
    pulse_m3, meter_y = calibration("pulse_volume_m3") or 0, calibration("meter_y") or 1
    instrument.set_meter(float(pulse_m3), float(meter_y))
    instrument.set_orifice(float(calibration("orifice_dh_at_pa") or 450))
    instrument.regulator.static_pa = round(stack_pa - barometer_pa)
    instrument.run(FLOW, round(_BULB_FLOW_M3_S / ML_MIN))
    steady = yield from _settle(station, "water.drawing", "water.drawing.do")
    vacuum_pa = instrument.latest.vacuum_pa if instrument.regulator.mode == FLOW else None
    instrument.run(OFF)
    bulbs_c: "list[Any]" = [None, None]
    if not steady or vacuum_pa is None or not (yield from in_turn(_BULBS, bulbs_c)):
        return None
    for bulb, value in zip(_BULBS, bulbs_c):
        station.log().set(bulb, value, "typed")
    station.event("bulbs", vacuum_pa=vacuum_pa, barometer_pa=barometer_pa, stack_pa=stack_pa)
    if bulbs_c[1] > bulbs_c[0]:
        return -1, -1
    # GB/T (2) takes the vapour pressure at the bulbs for that in the stack. It is the share of
    # vapour that is the same in both.
    bulb_pa = barometer_pa - vacuum_pa
    moisture_frac = gas.bulbs_frac(bulbs_c[0], bulbs_c[1], bulb_pa, stack_pa)
    return moisture_frac, moisture_frac * stack_pa / bulb_pa


def _settle(station: "Station", title: str, advice: str) -> "Steps[bool]":
    while True:
        stack = ("text.pair", "channel.stack", Amount(station.instrument.latest.stack_c, "C", 1))
        answer = yield Page(title, advice, stack, live=True)
        if answer is not None:
            return answer is OK
