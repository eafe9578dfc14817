"""The job file: what the office tells the console about one test. See docs/job-file.md.

isokin-job = 1
method = niea-a450
nozzle = 6.35 mm
"""

from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.settings import Value

VERSION = 1
MAX_BYTES = 4096

_MAGIC = "isokin-job"
_NEEDED = (
    "method",
    "time_per_point_s",
    "nozzle_m",
    "pitot_cp",
    "o2_frac",
    "co2_frac",
    "moisture_frac",
)


def dump(values: "dict[str, Value]") -> str:
    """The text of a job file for `values`, which are SI and keyed by setting name."""
    lines = ["%s = %d" % (_MAGIC, VERSION)]
    for setting in settings.JOB:
        if setting.name in values:
            text = " ".join(setting.format(values[setting.name]).split())
            lines.append(("%s = %s %s" % (setting.key, text, setting.unit)).rstrip())
    return "\n".join(lines) + "\n"


def load(text: str) -> "dict[str, Value]":
    """The values in a job file. Raises ValueError naming the line and the cause."""
    values = {}
    versioned = False
    for at, line in enumerate(text.replace("\ufeff", "").split("\n")):
        line = line.strip()
        if not line or line[0] == "#":
            continue
        key, _, given = line.partition("=")
        key, given = key.strip(), given.strip()
        try:
            if versioned:
                _take(values, key, given)
            elif key != _MAGIC:
                raise ValueError("stands where %s = %d should" % (_MAGIC, VERSION))
            elif given != str(VERSION):
                raise ValueError("has a version that needs newer firmware")
        except ValueError as error:
            raise ValueError("line %d: %s %s" % (at + 1, key[:24], error))
        versioned = True
    if not versioned:
        raise ValueError("the file is empty")
    return values


def missing(values: "dict[str, Value]") -> "list[str]":
    """The names of the settings that a run needs and `values` lacks."""
    rectangular = "width_m" in values or "depth_m" in values
    duct = ("width_m", "depth_m") if rectangular else ("diameter_m",)
    return [name for name in duct + _NEEDED if name not in values]


def _take(values: "dict[str, Value]", key: str, given: str) -> None:
    setting = settings.BY_KEY.get(key)
    if setting is None or setting not in settings.JOB:
        raise ValueError("is not a job setting")
    if setting.name in values:
        raise ValueError("is given twice")
    unit = ""
    if isinstance(setting, settings.Number):
        given, _, unit = given.partition(" ")
    values[setting.name] = setting.parse(given, unit.strip())
