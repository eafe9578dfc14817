"""Zeroes the pressure sensors through the zero solenoid."""

from console.procedures.prompts import BACK, Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# A sound sensor's offset is under 1.5 % of its full scale. More means a solenoid that did not open.
_MOST_OFFSET = 0.05
_OPTIONAL = ("pitot_low", "aux")


def zero(station: "Station") -> "Steps[bool]":
    """Zero until it succeeds. Returns False if the operator gives up."""
    while failed := (yield from _attempt(station)):
        lines = ["channel." + name for name in failed] + ["zero.failed.do"]
        if (yield Page("zero.failed", *lines, ok="key.retry")) is BACK:
            return False
    return True


def _attempt(station: "Station") -> "Steps[list[str]]":
    """Returns the sensors that the console needs and could not zero."""
    sensors = station.instrument.tick.sensors
    page = Page("zero.title", "zero.wait", ok=None, live=True)
    station.instrument.vent(True)
    yield from _seconds(page, 2)
    sensors.begin_zero()
    while sensors.zero_ticks_left:
        yield page
    station.instrument.vent(False)
    failed = []
    drifts_pa = {}
    for name, error_mpa in sensors.zero_errors_mpa().items():
        sensor = sensors.pressures[name]
        drifts_pa[name + "_pa"] = None if error_mpa is None else error_mpa / 1000
        if error_mpa is None:
            if name not in _OPTIONAL:
                failed.append(name)
        elif abs(sensor.zero_mpa + error_mpa) > _MOST_OFFSET * sensor.full_scale_mpa:
            failed.append(name)
        else:
            sensor.zero_mpa += error_mpa
    station.event("zero", passed=not failed, **drifts_pa)
    yield from _seconds(page, 2)
    return failed


def _seconds(page: Page, count: int) -> "Steps[None]":
    while count:
        count -= (yield page) is None
