"""Puts an accepted calibration into flash, into the log and to work."""

from micropython import const

from console.control.sensors import THERMOCOUPLES
from console.storage import corrections

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.station import Station
    from console.storage.store import Store
    from isocalc.settings import Value

# The date that a run is judged by: how its sensors' own dates end, and the sensors that count.
_GROUPS = (
    ("thermometers_calibrated", "_thermometer_checked", THERMOCOUPLES[:-1]),
    ("gauges_calibrated", "_gauge_checked", corrections.GAUGES[:-1]),
)


def store(station: "Station", values: "dict[str, Value]", source: str) -> None:
    own = corrections.load()
    values = dict(values)
    low_range = station.instrument.tick.sensors.pressures.get("pitot_low")
    fitted = low_range is not None and low_range.mpa is not None
    for group, suffix, sensors in _GROUPS:
        names = [name + suffix for name in sensors if fitted or name != "pitot_low"]
        if group in values:  # a certificate for all of them
            values.update(dict.fromkeys(names, values[group]))
        elif any(name in values for name in names):
            whole = station.calibration.values.get(group, "")
            oldest = min(str(values.get(name, own.values.get(name, whole))) for name in names)
            if oldest:
                values[group] = oldest
    # Corrections first: a cut in between must not leave a new date on an old correction.
    for each in (own, station.calibration):
        _update(station, each, values, source)
    corrections.apply(station.instrument.trim, station.calibration)


def _update(station: "Station", store: "Store", values: "dict[str, Value]", source: str) -> None:
    changed = {}
    for setting in store.declared:
        if setting.name in values:
            changed[setting.name] = values[setting.name]
            if station.journal:
                station.journal.set(setting, values[setting.name], source)
    if changed:
        store.update(changed)
    station.instrument.tick.renew()
