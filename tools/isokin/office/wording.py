"""The English name and the display unit of every check, and the message made from them."""

import functools
from importlib import resources

from isocalc.limits import Check
from isocalc.methods.base import STRICT, Method
from isokin.office.quantities import format_number, parse_unit

# Values in these are stored as they are shown: ages in days, differences of temperature in K.
BARE_UNITS = ("days", "diameters", "K", "Mohm cm")
# The ending of a key in the JSON, and the unit that it stands for. The longest come first.
_ENDINGS = {
    "_mg_m3": "mg/m3",
    "_kg_m3": "kg/m3",
    "_m3_h": "m3/h",
    "_l_min": "L/min",
    "molar_mass": "g/mol",
    "_pa_s": "Pa/s",
    "_l_kpa": "L/kPa",
    "_m_s": "m/s",
    "_pct": "%",
    "_min": "min",
    "_deg": "deg",
    "_m3": "m3",
    "_m2": "m2",
    "_mm": "mm",
    "_pa": "Pa",
    "_mg": "mg",
    "_l": "L",
    "_c": "C",
    "_m": "m",
    "_s": "s",
}


@functools.cache
def catalogue() -> dict[str, tuple[str, str]]:
    """(unit, name) by check id. "dp" and "pressure" stand for the method's own units."""
    text = resources.files("isokin.office").joinpath("check_names.txt").read_text("utf-8")
    rows = [[cell.strip() for cell in line.split("|")] for line in text.splitlines() if line]
    return {check_id: (unit, name) for check_id, unit, name in rows}


def split_key(key: str) -> tuple[str, str]:
    """A key of the JSON without its unit, and that unit."""
    ending = next((ending for ending in _ENDINGS if key.endswith(ending)), "")
    return key.removesuffix(ending), _ENDINGS.get(ending, "")


def unit_of(check_id: str, method: Method) -> str:
    unit = catalogue().get(check_id, ("", ""))[0]
    return {"dp": method.dp_unit, "pressure": method.pressure_unit}.get(unit, unit)


def in_unit(value: float | None, unit: str) -> float | None:
    """A check's value or bound in its display unit."""
    if value is None or unit in BARE_UNITS:
        return value
    return parse_unit(unit).from_si(value)


def name_of(check: Check) -> str:
    name = catalogue().get(check.id, ("", check.id.replace("_", " ").capitalize()))[1]
    return f"{name} ({check.subject})" if check.subject else name


def limit_text(check: Check, unit: str) -> str:
    """The bounds in words, such as "90 to 110 %"; empty where there are none."""
    low, high = (in_unit(bound, unit) for bound in (check.low, check.high))
    strict = check.flags & STRICT
    if low is not None and high is not None:
        ends = dict.fromkeys((format_number(low), format_number(high)))
        words = "between " + " and ".join(ends) if strict else " to ".join(ends)
    elif low is not None:
        words = ("over " if strict else "at least ") + format_number(low)
    elif high is not None:
        words = ("under " if strict else "at most ") + format_number(high)
    else:
        return ""
    return f"{words} {unit}".rstrip()


def value_text(check: Check, unit: str) -> str:
    value = in_unit(check.value, unit)
    if value is None:
        return {"pass": "yes", "missing": "no data"}.get(check.status, "no")
    # A value just outside its limit must not be rounded onto it.
    bounds = [in_unit(bound, unit) for bound in (check.low, check.high)]
    digits = 4
    while check.status != "pass" and digits < 7:
        if not any(
            b is not None and format_number(b, digits) == format_number(value, digits)
            for b in bounds
        ):
            break
        digits += 1
    return f"{format_number(value, digits)} {unit}".rstrip()


def message(check: Check, method: Method) -> str:
    unit = unit_of(check.id, method)
    limit = limit_text(check, unit)
    text = f"{name_of(check)}: {value_text(check, unit)}"
    if limit:
        return f"{text}; the method asks for {limit}."
    unknown = check.status == "missing" and check.value is not None
    return f"{text}; its limit needs data that is not given." if unknown else text + "."
