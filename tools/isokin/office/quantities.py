"""Numbers with units, as a tester writes them. Every function raises ValueError naming the cause.

A dimension is the suffix that an SI name carries: "m", "pa", "m3_s", "kg_m3"; "" is a pure number.
"""

import datetime
import math
import re
from dataclasses import dataclass

from isocalc import units
from isokin.office.text import plain

_FOOT_M = 0.3048
_POUND_KG = 0.45359237
_MORE_UNITS = {
    "ppb": ("frac", 1e-9),
    "um": ("m", 1e-6),
    "mm2": ("m2", 1e-6),
    "cm2": ("m2", 1e-4),
    "m2": ("m2", 1.0),
    "in2": ("m2", 0.0254**2),
    "ft2": ("m2", _FOOT_M**2),
    "mbar": ("pa", 100.0),
    "bar": ("pa", 1e5),
    "atm": ("pa", 101325.0),
    "psi": ("pa", _POUND_KG * units.MMH2O_PA / 0.0254**2),
    "cmH2O": ("pa", 10 * units.MMH2O_PA),
    "cmHg": ("pa", 10 * units.MMHG_PA),
    "uL": ("m3", 1e-9),
    "ng": ("kg", 1e-12),
    "kg": ("kg", 1.0),
    "t": ("kg", 1000.0),
    "lb": ("kg", _POUND_KG),
    "gr": ("kg", _POUND_KG / 7000),
    "ms": ("s", 0.001),
    "d": ("s", 86400.0),
    "Hz": ("hz", 1.0),
}
_SPELLINGS = {
    "%": "percent pct vol% %vol %v/v",
    "ppm": "ppmv ppmvd ppmw",
    "mm": "毫米 公釐 公厘",
    "cm": "厘米 公分",
    "m": "米 公尺 metre metres meter meters",
    "in": 'inch inches "',
    "ft": "foot feet '",
    "Pa": "帕",
    "kPa": "千帕",
    "mmH2O": "mmwc mmaq mmwg mmh20 毫米水柱",
    "inH2O": 'inwc inwg iwc "h2o "wc inh20',
    "mmHg": "torr 毫米汞柱",
    "inHg": '"hg',
    "C": "°c degc oc celsius 摄氏度 攝氏",
    "F": "°f degf fahrenheit",
    "K": "°k kelvin",
    "mL": "cc cm3 毫升",
    "L": "dm3 nl litre litres liter liters 升 公升",
    "m3": "nm3 sm3 dscm dcm scm 立方米 立方公尺",
    "ft3": "cf cuft dcf scf dscf",
    "ug": "μg mcg 微克",
    "uL": "μl",
    "um": "μm",
    "mg": "毫克",
    "g": "克 公克",
    "s": "sec secs second seconds 秒",
    "min": "mins minute minutes 分 分鐘 分钟",
    "h": "hr hrs hour hours 小時 小时",
    "d": "day days 天 日",
    "deg": "° degree degrees 度",
    "L/min": "lpm",
    "ft3/min": "cfm acfm",
    "ft/s": "fps",
    "ft/min": "fpm",
}
_UNITS = units.UNITS | _MORE_UNITS
_BY_SPELLING = {name.lower(): name for name in _UNITS} | {
    spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()
}

_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,' ]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_FRACTION = re.compile(r"(\d{1,2})/([1-9]\d?)(?![\d.,])", re.ASCII)
_GROUPED = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+(?:%s\d*)?"
_YEAR_FIRST = re.compile(r"(?:民國|民国)?(\d{3,4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})", re.ASCII)
_TIME_OF_DAY = re.compile(r"[T ]\d{1,2}:\d\d.*")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_LONGEST = 80


@dataclass(frozen=True)
class Unit:
    """SI = (reading - zero) * factor."""

    dimension: str
    factor: float
    zero: float = 0.0

    def to_si(self, reading: float) -> float:
        return (reading - self.zero) * self.factor

    def from_si(self, value: float) -> float:
        return value / self.factor + self.zero


def parse_unit(text: str) -> Unit:
    """A unit such as "mm H₂O", "℃" or "µg/mL", in any letter case."""
    key = re.sub(r"[\s.^_·]", "", plain(text)).lower()
    names = [_BY_SPELLING.get(part) for part in _BY_SPELLING.get(key, key).lower().split("/")]
    known = [name for name in names if name is not None]
    if len(known) != len(names) or len(known) > 2 or (len(known) == 2 and "" in known):
        raise ValueError(f"has the unknown unit {shown(text)}")
    dimension, factor = _UNITS[known[0]]
    if len(known) == 1:
        return Unit(dimension, factor, units.from_si(0, known[0]) if dimension == "c" else 0.0)
    per_dimension, per_factor = _UNITS[known[1]]
    return Unit(f"{dimension}_{per_dimension}", factor / per_factor)


def parse_number(text: str, decimal: str | None = None) -> float:
    """A finite number. `decimal` is the file's decimal mark, where that is known."""
    text = plain(text)
    if len(text) > _LONGEST or not _NUMBER.fullmatch(text):
        raise ValueError(f"{shown(text)} is not a number")
    digits = text
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        if decimal is None:
            raise ValueError(
                f"{shown(text)} is ambiguous: the comma may mark decimals or thousands"
            )
        digits = text.replace(",", "." if decimal == "," else "")
    elif decimal == "," and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", text):
        raise ValueError(f"{shown(text)} is ambiguous among numbers with decimal commas")
    elif re.fullmatch(_GROUPED % ("[,' ]", r"\."), text):
        digits = re.sub("[,' ]", "", text)
    elif "," in text and re.fullmatch(_GROUPED % ("[.' ]", ","), text):
        digits = re.sub("[.' ]", "", text)
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"{shown(text)} is not a number") from None
    if not math.isfinite(value):
        raise ValueError(f"{shown(text)} is too large")
    return value


def split_quantity(text: str, decimal: str | None = None) -> tuple[float, str]:
    """The number that `text` starts with, and the rest. Nozzles come in sizes such as "1/4 in"."""
    text = plain(text)
    if fraction := _FRACTION.match(text):
        rest = text[fraction.end() :].strip()
        if _BY_SPELLING.get(rest.lower().rstrip(".")) == "in":
            return int(fraction[1]) / int(fraction[2]), rest
    number = _NUMBER.match(text[: _LONGEST + 1])
    if not number:
        raise ValueError(f"{shown(text)} does not start with a number")
    return parse_number(number[0], decimal), text[number.end() :].strip()


def parse_quantity(raw: object, like: str, decimal: str | None = None) -> float:
    """`raw` in SI. It must have the dimension of the unit `like`, which the message then offers."""
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise ValueError(
            f'must be a number with its unit, such as "1 {like}"' if like else "must be a number"
        )
    number, unit_text = split_quantity(str(raw), decimal)
    return matching_unit(unit_text, like).to_si(number)


def dimension(text: str) -> str:
    """The dimension of the quantity `text`."""
    return parse_unit(split_quantity(text)[1]).dimension


def matching_unit(text: str, like: str) -> Unit:
    """The unit `text`, which must measure the same thing as the unit `like`."""
    if not like and text:
        raise ValueError(f"takes a plain number, with no {shown(text)}")
    if like and not text:
        raise ValueError(f"needs a unit, such as {like}")
    unit = parse_unit(text)
    if unit.dimension != parse_unit(like).dimension:
        raise ValueError(f"needs a unit like {like}, not {shown(text)}")
    return unit


def parse_date(raw: object) -> datetime.date:
    """A date that can be read in only one way. Year 115 is of the Republic of China."""
    if isinstance(raw, datetime.date):
        return datetime.date(raw.year, raw.month, raw.day)
    text = _TIME_OF_DAY.sub("", plain(raw)[:_LONGEST]) if isinstance(raw, str) else ""
    if found := _YEAR_FIRST.fullmatch(text.replace(" ", "")):
        year, month, day = map(int, found.groups())
        year += 1911 if year < 1000 else 0
    elif re.fullmatch("[3-7][0-9]{4}", text):  # a spreadsheet's date, shown as its count of days
        return _SPREADSHEET_EPOCH + datetime.timedelta(days=int(text))
    elif found := _YEAR_LAST.fullmatch(text):
        (month, day), year = sorted(map(int, found.groups()[:2])), int(found[3])
        if month != day <= 12:
            raise ValueError(
                f"{shown(text)} has two readings; write the year first, as in 2026-03-31"
            )
    else:
        year, month, day = _with_month_name(text)
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise ValueError(f"{shown(text)} is not a day of the calendar") from None


def _with_month_name(text: str) -> tuple[int, int, int]:
    words = sorted(re.findall(r"[a-z]+|[0-9]+", text.lower()), key=lambda w: (w.isalpha(), len(w)))
    if len(words) == 3 and len(words[1]) == 4 and words[1].isdigit() and words[2][:3] in _MONTHS:
        return int(words[1]), _MONTHS.index(words[2][:3]) + 1, int(words[0])
    raise ValueError("must be a date with its whole year, such as 2026-03-31 or 115/3/31")


def format_quantity(value: float, unit: str, digits: int = 4) -> str:
    """An SI value as text in `unit`."""
    return f"{format_number(parse_unit(unit).from_si(value), digits)} {unit}".rstrip()


def format_number(value: float, digits: int = 4) -> str:
    """`value` to so many significant digits, but with every digit before the point."""
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def shown(text: str) -> str:
    """A user's text, quoted and cut short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
