"""The line format of logs and stored settings: CSV with a chained checksum. See docs/log-format.md.

kind,line,t_s,field,...,#check
"""

from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from isocalc.settings import Index, Setting, Value

LOG = "isokin-log"
LOG_VERSION = 1
SETTINGS = "isokin-settings"
SETTINGS_VERSION = 1

# What a `reading` line holds after its first three fields, with the decimals of each.
READING_COLUMNS = (
    ("point", 0),
    ("sampled_ms", 0),
    ("sample_pulses", 0),
    ("meter_pulses", 0),
    ("dp_pa", 2),
    ("root_dp", 4),
    ("dh_pa", 1),
    ("target_dh_pa", 1),
    ("total_pa", 0),
    ("vacuum_pa", 0),
    ("barometer_pa", 0),
    ("aux_pa", 2),
    ("stack_c", 1),
    ("probe_c", 1),
    ("filter_c", 1),
    ("impinger_c", 1),
    ("meter_in_c", 1),
    ("meter_out_c", 1),
    ("aux_c", 1),
    ("pump", 0),
    ("valve_pct", 1),
    ("probe_heat_pct", 0),
    ("filter_heat_pct", 0),
)

# What a `point` line holds: the console's own summary, which the office does not rely on.
POINT_COLUMNS = (
    ("point", 0),
    ("port", 0),
    ("from_wall_m", 3),
    ("duration_s", 2),
    ("volume_l", 3),
    ("dp_pa", 2),
    ("dh_pa", 1),
    ("static_pa", 0),
    ("vacuum_pa", 0),
    ("stack_c", 1),
    ("probe_c", 1),
    ("filter_c", 1),
    ("impinger_c", 1),
    ("meter_in_c", 1),
    ("meter_out_c", 1),
    ("velocity_m_s", 2),
    ("isokinetic_pct", 1),
)


class Reading:
    """One second of raw readings, under the names of READING_COLUMNS. Missing ones are None."""

    point: int = 0
    sampled_ms: int = 0
    sample_pulses: int = 0
    meter_pulses: int = 0
    dp_pa: "float | None" = None
    root_dp: "float | None" = None
    dh_pa: "float | None" = None
    target_dh_pa: "float | None" = None
    total_pa: "float | None" = None
    vacuum_pa: "float | None" = None
    barometer_pa: "float | None" = None
    aux_pa: "float | None" = None
    stack_c: "float | None" = None
    probe_c: "float | None" = None
    filter_c: "float | None" = None
    impinger_c: "float | None" = None
    meter_in_c: "float | None" = None
    meter_out_c: "float | None" = None
    aux_c: "float | None" = None
    pump: "float | None" = None
    valve_pct: "float | None" = None
    probe_heat_pct: "float | None" = None
    filter_heat_pct: "float | None" = None


def number(value: "float | None", decimals: int) -> str:
    """A field for `value`. A missing value is an empty field, never a zero."""
    if value is None:
        return ""
    if isinstance(value, int):
        return str(value)
    text = "%.*f" % (decimals, value)
    return text[1:] if text[0] == "-" and not text.strip("-0.") else text


def escape(text: str) -> str:
    """`text` as one field that needs no quotes and that no spreadsheet takes for a formula."""
    return "".join(
        "%%%02X" % ord(char)
        if char in ',;"%#' or char < " " or (at == 0 and char in "=+-@ ")
        else char
        for at, char in enumerate(text)
    )


def unescape(field: str) -> str:
    """The inverse of `escape`. Raises ValueError where a % is not followed by two hex digits."""
    parts = field.split("%")
    return parts[0] + "".join(chr(int(part[:2], 16)) + part[2:] for part in parts[1:])


class Chain:
    """Numbers lines and gives each a checksum that also covers every line before it."""

    def __init__(self, count: int = 0, check: int = 0) -> None:
        self.count = count
        self.check = check

    def line(self, kind: str, t_ms: int, fields: "Iterable[str]") -> bytes:
        """The next line, with its line end. Text in `fields` must already be escaped."""
        self.count += 1
        seconds = "%d.%02d" % (t_ms // 1000, t_ms % 1000 // 10)
        body = ("%s,%d,%s,%s" % (kind, self.count, seconds, ",".join(fields))).encode()
        self.check = crc32(body, self.check)
        return body + (",#%08x\n" % self.check).encode()

    def follow(self, line: bytes) -> "list[str] | None":
        """The fields of `line`, less its checksum, if it is the one that comes next; else None."""
        body, _, check = line.rstrip(b"\r\n").rpartition(b",#")
        expected = crc32(body, self.check)
        if check != ("%08x" % expected).encode():
            return None
        self.count += 1
        self.check = expected
        return body.decode().split(",")


def setting_fields(setting: "Setting", value: "Value") -> "list[str]":
    """The start of a `set` record: key, value, unit."""
    text = setting.format(value)
    return [setting.key, escape(text) if isinstance(value, str) else text, setting.unit]


def take_setting(
    values: "dict[str, Value]", fields: "Sequence[str]", by_key: "dict[str, Setting] | Index"
) -> None:
    """Put a `set` record into `values`. A setting of some later firmware is passed over."""
    setting = by_key.get(fields[0])
    if setting:
        try:
            values[setting.name] = setting.parse(unescape(fields[1]), fields[2])
        except ValueError as error:
            raise ValueError("%s %s" % (setting.key, error))


def dump_settings(declared: "Iterable[Setting]", values: "dict[str, Value]") -> bytes:
    """A settings file, as the console keeps its calibration and preferences."""
    chain = Chain()
    lines = [chain.line(SETTINGS, 0, ("version", str(SETTINGS_VERSION)))]
    for setting in declared:
        if setting.name in values:
            lines.append(chain.line("set", 0, setting_fields(setting, values[setting.name])))
    return b"".join(lines) + chain.line("end", 0, ())


def load_settings(declared: "Iterable[Setting]", lines: "Iterable[bytes]") -> "dict[str, Value]":
    """The values in a settings file. Raises ValueError unless it is whole and unchanged."""
    chain = Chain()
    by_key = {setting.key: setting for setting in declared}
    values = {}
    for line in lines:
        fields = chain.follow(line)
        if not fields or (chain.count == 1) != (fields[0] == SETTINGS):
            break
        if fields[0] == "end":
            return values
        if fields[0] == "set":
            take_setting(values, fields[3:], by_key)
    raise ValueError("damaged after line %d" % chain.count)
