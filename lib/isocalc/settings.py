"""Every value that a person can give the console, declared once.

One declaration serves the keypad, the job file, the calibration store and the log's header.
In memory a value is SI under its `name` (`nozzle_m`). In a file it stands under its `key` with a
unit (`nozzle`, 6.35, mm). Its label is the entry of that key in the console's language file
`topic`.
"""

from isocalc import dates, methods, units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import TypeAlias

    Value: TypeAlias = float | str
    Setting: TypeAlias = "Number | Word"

_MAX_TEXT = 40


class Number:
    """A quantity. Bounds and default are given in `unit` and kept in SI."""

    kind = "number"
    options: "tuple[str, ...]" = ()
    topic = "setting"
    converts = True  # False for what is copied off a dial, which has a unit of its own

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

    kind = "word"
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

    kind = "day"

    def parse(self, text: str, unit: str) -> str:
        date = dates.parse(text)
        length = dates.days_valid((date[0], date[1], 1), 1)
        if not (2000 <= date[0] <= 2099 and 1 <= date[1] <= 12 and 1 <= date[2] <= length):
            raise ValueError("is not a day of this century")
        return "%04d-%02d-%02d" % date


class Group:
    """Settings in order, from rows of text. Each is made when it is asked for, to spare the heap.

    A row is a name followed by one of: unit (- for none), lowest, highest, decimals and perhaps a
    default; `word` and its options, with a star on the default; or `day`.
    """

    def __init__(self, *tables: str) -> None:
        self.tables = tables

    def __iter__(self) -> "Iterator[Setting]":
        return (_declare(row) for row in self._rows())

    def __getitem__(self, index: int) -> "Setting":
        return _declare(self._rows()[index])

    def __contains__(self, setting: "Setting") -> bool:
        return self.find(setting.name + " ") is not None

    def __add__(self, other: "Group") -> "Group":
        return Group(*self.tables + other.tables)

    def find(self, start: str) -> "Setting | None":
        """The first setting whose row begins with `start`."""
        for table in self.tables:
            at = table.find("\n" + start)
            if at >= 0:
                return _declare(table[at : table.find("\n", at + 1)])
        return None

    def _rows(self) -> "list[str]":
        return [row for table in self.tables for row in table.split("\n") if row]


class Index:
    """Every setting, as a read-only mapping by name or by key."""

    def __init__(self, by_key: bool) -> None:
        self._by_key = by_key

    def get(self, name: str) -> "Setting | None":
        for suffix in _SUFFIXES.split("|") if self._by_key else ("",):
            setting = _ALL.find(name + suffix + " ")
            if setting and name == (setting.key if self._by_key else setting.name):
                return setting
        return None

    def __getitem__(self, name: str) -> "Setting":
        setting = self.get(name)
        if setting is None:
            raise KeyError(name)
        return setting

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def values(self) -> "Iterator[Setting]":
        return iter(_ALL)


def _declare(row: str) -> "Setting":
    name, kind, *words = row.split()
    if kind == "day":
        return Day(name)
    if kind == "word":
        options = methods.NAMES if name == "method" else tuple(word.lstrip("*") for word in words)
        return Word(name, options, next((word[1:] for word in words if word[0] == "*"), None))
    low, high, decimals, *default = [float(word) if "." in word else int(word) for word in words]
    return Number(name, kind.strip("-"), low, high, int(decimals), default[0] if default else None)


_SUFFIXES = "|_m|_frac|_pa|_c|_kg|_s|_m3|_m3_s|_m_s"

# The gas meter and orifice belong to the console, but a job may bring their figures along.
_METER = """
meter word *dry wet
meter_y - 0.5 1.5 3
orifice_dh_at_pa Pa 20 5000 0
"""

JOB = Group(
    """
name word
method word
reference_temperature_c C 0 40 1
reference_o2_frac % 0 20.5 1
diameter_m m 0.02 30 3
width_m m 0.02 30 3
depth_m m 0.02 30 3
after_disturbance_m m 0 500 2
before_disturbance_m m 0 500 2
port_length_m cm 0 300 1 0
points - 1 49 0
ports - 1 12 0
points_by word method survey
time_per_point_s s 1 14400 0
way word *parallel predicted dynamic static
pattern word *moving fixed representative intermittent
only_point - 1 49 0
filter_place word *box stack
leak_by word *flow decay
nozzle_m mm 1 30 2
pitot_cp - 0.3 1.2 3
pitot_cp_b - 0.3 1.2 3
probe_diameter_m mm 1 300 1
static_pa Pa -30000 30000 0
velocity_before_m_s m/s 0 150 2
o2_frac % 0 100 1
co2_frac % 0 100 1
co_frac ppm 0 500000 0 0
moisture_frac % 0 95 1
sampling_rate_m3_s L/min 0.1 60 1
set_flow_m3_s L/min 0.5 40 1
pollutant word so2 nox h2s fluorides hcl br2 phenol nh3 phosgene acrolein hcn thiols other
heater_c C 20 160 0 125
""",
    _METER,
)

CALIBRATION = Group(
    _METER,
    """
pulse_volume_m3 mL 0.1 20 3 2
dial_unit word *L m3 ft3
meter_calibrated day
thermometers_calibrated day
gauges_calibrated day
barometer_calibrated day
nozzle_calibrated day
""",
)

PREFERENCES = Group("""
language word *en zh-TW zh-CN
units word *method si us
buzzer word *on off
contrast - 1 10 0 8
""")

# Kept by the console itself.
COUNTERS = Group("""
last_log - 0 999999 0 0
""")

# Found on the platform. They stand only in a log.
FIELD = Group("""
moisture_by word moisture tubes bulbs saturation fuel
moisture_log word
condensed_kg g 0 9999 1
desiccant_kg g 0 999 3
second_tube_kg g 0 99 3
absorbent_kg g 1 999 0
""")

_ALL = JOB + CALIBRATION + PREFERENCES + COUNTERS + FIELD
BY_NAME = Index(by_key=False)
BY_KEY = Index(by_key=True)
