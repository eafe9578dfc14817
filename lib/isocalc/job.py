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
_PITOT = ("pitot_cp", "o2_frac", "co2_frac", "moisture_frac")
_NEEDED = {"isokinetic": ("time_per_point_s", "nozzle_m") + _PITOT, "velocity": _PITOT}


class Refused(ValueError):
    """A job file's fault. The console words it anew from `cause`, `line` and `key`."""

    def __init__(self, cause: str, message: str, line: int = 0, key: str = "") -> None:
        super().__init__("line %d: %s %s" % (line, key, message) if line else message)
        self.cause = cause
        self.line = line
        self.key = key


def dump(values: "dict[str, Value]") -> str:
    """The text of a job file for `values`, which are SI and keyed by setting name."""
    lines = ["%s = %d" % (_MAGIC, VERSION)]
    for setting in settings.JOB:
        if setting.name in values:
            text = " ".join(setting.format(values[setting.name]).split())
            lines.append(("%s = %s %s" % (setting.key, text, setting.unit)).rstrip())
    return "\n".join(lines) + "\n"


def load(text: str) -> "dict[str, Value]":
    """The values in a job file. Raises Refused, naming the line and the cause."""
    values = {}
    versioned = False
    for at, line in enumerate(text.replace("\ufeff", "").split("\n")):
        line = line.strip()
        if not line or line[0] == "#":
            continue
        key, _, given = line.partition("=")
        key, given = key.strip()[:24], given.strip()
        if versioned:
            _take(values, at + 1, key, given)
        elif key != _MAGIC:
            raise Refused("header", "stands where %s = %d should" % (_MAGIC, VERSION), at + 1, key)
        elif given != str(VERSION):
            raise Refused("version", "has a version that needs newer firmware", at + 1, key)
        versioned = True
    if not versioned:
        raise Refused("empty", "the file is empty")
    return values


def missing(values: "dict[str, Value]", kind: str = "isokinetic") -> "list[str]":
    """The names of the settings that a run of `kind` needs and `values` lacks."""
    rectangular = "width_m" in values or "depth_m" in values
    duct = ("width_m", "depth_m") if rectangular else ("diameter_m",)
    needed = ("method",) + duct + _NEEDED.get(kind, ("time_per_point_s",))
    return [name for name in needed if name not in values]


def _take(values: "dict[str, Value]", line: int, key: str, given: str) -> None:
    setting = settings.BY_KEY.get(key)
    if setting is None or setting not in settings.JOB:
        raise Refused("unknown", "is not a job setting", line, key)
    if setting.name in values:
        raise Refused("twice", "is given twice", line, key)
    unit = ""
    if isinstance(setting, settings.Number):
        given, _, unit = given.partition(" ")
    try:
        values[setting.name] = setting.parse(given, unit.strip())
    except ValueError as error:
        raise Refused("value", str(error), line, key)
