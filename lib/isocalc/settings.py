"""Every value that a person can give the console, declared once.

One declaration serves the keypad, the job file, the calibration store and the log's header.
In memory a value is SI under its `name` (`nozzle_m`). In a file it stands under its `key` with a
unit (`nozzle`, 6.35, mm). Its label is the entry of that key in the console's language file
`topic`.
"""

from isocalc import dates, methods, units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Value: TypeAlias = float | str
    Setting: TypeAlias = "Number | Word"

_MAX_TEXT = 40
_GASES = "so2 nox h2s fluorides hcl br2 phenol nh3 phosgene acrolein hcn thiols other"


class Number:
    """A quantity. Bounds and default are given in `unit` and kept in SI."""

    options = ()
    topic = "setting"

    def __init__(
        self,
        name: str,
        unit: str,
        low: float,
        high: float,
        decimals: int,
        default: "float | None" = None,
    ) -> None:
        suffix = units.UNITS[unit][0]
        self.name = name
        self.key = name[: -len(suffix) - 1] if suffix else name
        self.unit = unit
        self.low = units.to_si(low, unit)
        self.high = units.to_si(high, unit)
        self.decimals = decimals
        self.default = None if default is None else units.to_si(default, unit)
        self.whole = not unit and not decimals

    def parse(self, text: str, unit: str) -> float:
        """The SI value of `text` in `unit`. Raises ValueError naming the cause."""
        if unit not in units.UNITS or units.UNITS[unit][0] != units.UNITS[self.unit][0]:
            raise ValueError("needs a unit like " + self.unit if self.unit else "takes no unit")
        try:
            value = units.to_si(float(text), unit)
        except ValueError:
            raise ValueError("is not a number")
        # The slack lets a bound survive a change of unit in single precision.
        if not self.low - 1e-6 * abs(self.low) <= value <= self.high + 1e-6 * abs(self.high):
            bounds = (self.format(self.low), self.format(self.high), self.unit)
            raise ValueError(("must be %s to %s %s" % bounds).rstrip())
        if self.whole and value != int(value):
            raise ValueError("must be a whole number")
        return int(value) if self.whole else value

    def format(self, value: "Value") -> str:
        """`value` as a number in this setting's unit, to the digits that a board's float holds."""
        return "%.6g" % units.from_si(float(value), self.unit)


class Word:
    """One of `options`, or a short free text where there are none."""

    unit = ""
    decimals = 0
    topic = "setting"

    def __init__(
        self, name: str, options: "tuple[str, ...]" = (), default: "str | None" = None
    ) -> None:
        self.name = self.key = name
        self.options = options
        self.default = default

    def parse(self, text: str, unit: str) -> str:
        """`text` itself. Raises ValueError naming the cause."""
        if self.options and text not in self.options:
            raise ValueError("must be one of " + ", ".join(self.options))
        if not 0 < len(text) <= _MAX_TEXT:
            raise ValueError("must be 1 to %d characters" % _MAX_TEXT)
        return text

    def format(self, value: "Value") -> str:
        return str(value)


class Day(Word):
    """A date, kept as its text: YYYY-MM-DD."""

    def parse(self, text: str, unit: str) -> str:
        date = self.date(text)
        length = dates.days_valid((date[0], date[1], 1), 1)
        if not (2000 <= date[0] <= 2099 and 1 <= date[1] <= 12 and 1 <= date[2] <= length):
            raise ValueError("is not a day of this century")
        return "%04d-%02d-%02d" % date

    @staticmethod
    def date(text: "Value") -> "tuple[int, int, int]":
        try:
            year, month, day = (int(part) for part in str(text)[:10].split("-"))
        except ValueError:
            raise ValueError("must be a date like 2026-12-31")
        return year, month, day


# The gas meter and orifice belong to the console, but a job may bring their figures along.
_METER = (
    Word("meter", ("dry", "wet"), "dry"),
    Number("meter_y", "", 0.5, 1.5, 3),
    Number("orifice_dh_at_pa", "Pa", 20, 5000, 0),
)

JOB = (
    Word("name"),
    Word("method", methods.NAMES),
    Number("reference_temperature_c", "C", 0, 40, 1),
    Number("reference_o2_frac", "%", 0, 20.5, 1),
    Number("diameter_m", "m", 0.02, 30, 3),
    Number("width_m", "m", 0.02, 30, 3),
    Number("depth_m", "m", 0.02, 30, 3),
    Number("after_disturbance_m", "m", 0, 500, 2),
    Number("before_disturbance_m", "m", 0, 500, 2),
    Number("port_length_m", "cm", 0, 300, 1, 0),
    Number("points", "", 1, 49, 0),
    Number("ports", "", 1, 12, 0),
    Number("time_per_point_s", "s", 1, 14400, 0),
    Word("way", ("parallel", "predicted", "dynamic", "static"), "parallel"),
    Word("pattern", ("moving", "fixed", "representative", "intermittent"), "moving"),
    Number("only_point", "", 1, 49, 0),
    Word("filter_place", ("box", "stack"), "box"),
    Word("leak_by", ("flow", "decay"), "flow"),
    Number("nozzle_m", "mm", 1, 30, 2),
    Number("pitot_cp", "", 0.3, 1.2, 3),
    Number("pitot_cp_b", "", 0.3, 1.2, 3),
    Number("static_pa", "Pa", -30000, 30000, 0),
    Number("velocity_before_m_s", "m/s", 0, 150, 2),
    Number("o2_frac", "%", 0, 100, 1),
    Number("co2_frac", "%", 0, 100, 1),
    Number("co_frac", "ppm", 0, 500000, 0, 0),
    Number("moisture_frac", "%", 0, 95, 1),
    Number("sampling_rate_m3_s", "L/min", 0.1, 60, 1),
    Number("set_flow_m3_s", "L/min", 0.5, 40, 1),
    Word("pollutant", tuple(_GASES.split())),
    Number("heater_c", "C", 20, 160, 0, 125),
) + _METER

CALIBRATION = _METER + (
    Number("pulse_volume_m3", "mL", 0.1, 20, 3, 2),
    Day("meter_calibrated"),
    Day("thermometers_calibrated"),
    Day("gauges_calibrated"),
    Day("barometer_calibrated"),
    Day("nozzle_calibrated"),
)

PREFERENCES = (
    Word("language", ("en", "zh-TW", "zh-CN"), "en"),
    Word("units", ("method", "si", "us"), "method"),
    Word("buzzer", ("on", "off"), "on"),
    Number("contrast", "", 1, 10, 0, 8),
)

# Kept by the console itself.
COUNTERS = (Number("last_log", "", 0, 999999, 0, 0),)

# Typed on the platform, during a run.
FIELD = (
    Number("condensed_kg", "g", 0, 9999, 1),
    Number("desiccant_kg", "g", 0, 999, 3),
    Number("second_tube_kg", "g", 0, 99, 3),
    Number("absorbent_kg", "g", 1, 999, 0),
)

BY_NAME = {setting.name: setting for setting in JOB + CALIBRATION + PREFERENCES + COUNTERS + FIELD}
BY_KEY = {setting.key: setting for setting in BY_NAME.values()}
