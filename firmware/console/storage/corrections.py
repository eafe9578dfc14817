"""What calibration keeps beyond `settings.CALIBRATION`: corrections, and each sensor's own date."""

from micropython import const

from console.control.sensors import THERMOCOUPLES
from console.storage.store import LOST, Store
from isocalc.settings import BY_NAME, Day, Number

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.control.trim import Trim
    from isocalc.settings import Setting

GAUGES = ("pitot", "pitot_low", "orifice", "static", "vacuum", "aux")


class _Declared:
    """Made afresh for each use, as all of them together would fill 8 KB."""

    def __iter__(self) -> "Iterator[Setting]":
        # A sensor that needs more than these bounds is broken, not out of calibration.
        for name in THERMOCOUPLES:
            yield Number(name + "_gain", "", 0.9, 1.1, 4, 1)
            yield Number(name + "_offset_c", "C", -15, 15, 2, 0)
            yield Day(name + "_thermometer_checked")
        for name in GAUGES:
            yield Number(name + "_span", "", 0.85, 1.15, 4, 1)
            yield Day(name + "_gauge_checked")
        yield BY_NAME["method"]  # the one last calibrated by
        yield Number("barometer_offset_pa", "Pa", -2000, 2000, 0, 0)
        yield Number("post_test_y", "", 0.5, 1.5, 3)
        yield Number("probe_drop_c", "C", -200, 200, 1)
        for name in ("post_test", "meter_leak", "probe_heat", "sampler"):
            yield Day(name + "_checked")


def load() -> Store:
    return Store("corrections", _Declared())


def apply(trim: "Trim", calibration: Store) -> None:
    """Put the stored corrections to work."""
    store = load()
    if store.trouble == LOST:
        # Without its correction a sensor is not calibrated, whatever its date says.
        for name in ("thermometers", "gauges", "barometer"):
            calibration.values.pop(name + "_calibrated", None)
        try:
            calibration.update({})
        except OSError:
            pass  # the flash is full, and the next start comes here again
        calibration.trouble = LOST
    found = {name: value for name, value in store.values.items() if not isinstance(value, str)}
    lines: "dict[str, tuple[float, float]]" = {
        name: (found[name + "_span"], 0.0) for name in GAUGES if name + "_span" in found
    }
    for name in THERMOCOUPLES:
        if name + "_gain" in found or name + "_offset_c" in found:
            lines[name + "_c"] = (
                found.get(name + "_gain", 1.0),
                found.get(name + "_offset_c", 0.0),
            )
    if "barometer_offset_pa" in found:
        lines["barometer_pa"] = (1.0, found["barometer_offset_pa"])
    trim.set(lines)


def declared(name: str) -> "Setting":
    return next(setting for setting in _Declared() if setting.name == name)


def allows(values: "dict[str, float]") -> bool:
    """Whether these figures are within their bounds."""
    return all(
        setting.low <= values[setting.name] <= setting.high
        for setting in _Declared()
        if setting.name in values and isinstance(setting, Number)
    )
