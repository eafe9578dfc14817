"""The calibration menu. Each calibration has a log of its own, and is loaded for its turn only."""

from micropython import const

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Menu

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

# A function of that name in that module of calibration/. It returns whether it stored anything.
_LOGGED = (
    ("meter", "cal_meter"),
    ("post_test", "cal_meter"),
    ("thermocouples", "cal_thermocouple"),
    ("probe_heat", "cal_probe"),
    ("gauges", "cal_gauge"),
    ("barometer", "cal_gauge"),
    ("nozzles", "cal_nozzle"),
    ("pitots", "cal_pitot"),
    ("sampler", "cal_sampler"),
    ("certificate", "cal_records"),
)
_LINES = (("dates", "cal_records"),) + _LOGGED + (("backup", "cal_copy"), ("restore", "cal_copy"))


def run(station: "Station") -> "Steps[None]":
    if "meter_y" not in station.calibration.values:
        yield from _call(station, "offer", "cal_copy")
    if not (yield from _choose_method(station)):
        return
    station.method = station.method and station.method.brief()
    labels = ["cal." + name for name, _ in _LINES]
    at = 0
    while (at := (yield Menu("cal.title", labels, at))) is not BACK:
        if _LINES[at] in _LOGGED:
            yield from _calibrate(station, *_LINES[at])
        else:
            yield from _call(station, *_LINES[at])


def _choose_method(station: "Station") -> "Steps[bool]":
    with OnDemand():
        from console.procedures.bench import choose_method

        return bool((yield from choose_method(station)))


def _set_clock(station: "Station") -> "Steps[None]":
    with OnDemand():
        from console.procedures.set_clock import set_clock

        yield from set_clock(station)


def _calibrate(station: "Station", name: str, module: str) -> "Steps[None]":
    if not station.clock.now():  # a calibration with no date is worth nothing
        yield from _set_clock(station)
        if not station.clock.now():
            return
    with OnDemand():
        _open_log(station, name)
        stored = yield from _call(station, name, module)
        yield from station.close_log("finished" if stored else "aborted")
    if stored:
        yield from _call(station, "copy", "cal_copy")


def _open_log(station: "Station", name: str) -> None:
    journal = station.open_log("calibration")
    journal.fact("item", name)
    for setting in station.calibration.declared:
        if (value := station.calibration.get(setting.name)) is not None:
            journal.set(setting, value, "calibration")


def _call(station: "Station", name: str, module: str) -> "Steps[object]":
    with OnDemand():
        step = getattr(
            __import__("console.procedures.calibration." + module, None, None, [name]), name
        )
        return (yield from step(station))
