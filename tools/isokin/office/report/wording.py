"""Checks, notes and figures in the reader's language."""

import functools
import re
from typing import Any

from isocalc.limits import Check
from isocalc.methods.base import STRICT, Method
from isokin.office import wording
from isokin.office.language import Language, catalogue
from isokin.office.logs.record_check import RecordCheck
from isokin.office.quantities import format_number

_SIGNS = {"C": "°C", "deg": "°", "Mohm cm": "MΩ·cm"}
_CITED = re.compile(r"(table|note|appendix|method) ([\d(),]*\d\)?)")


def unit_sign(unit: str, say: Language) -> str:
    """A unit as it is printed."""
    if unit in ("days", "d", "diameters"):
        return say("word", unit)
    raised = re.sub(r"(?<=m)[23]", lambda power: "²³"[int(power[0]) - 2], unit)
    return _SIGNS.get(unit) or raised.replace("H2O", "H₂O").replace("ug", "µg")


def figure(value: float, digits: int = 4) -> str:
    """A number with its trailing zeros, so that a column of them reads evenly."""
    whole = abs(value) >= 10 ** (digits - 1) - 0.5 or not value
    return f"{value:.0f}" if whole else f"{value:#.{digits}g}".rstrip(".")


def check_name(check: Check, say: Language) -> str:
    name = say.get("check." + check.id, say.get("event." + check.id, check.id.replace("_", " ")))
    if not check.subject:
        return name
    words = [say("word", word) for word in check.subject.split()]
    topic = "alarm." if check.id == "alarm" else "channel." if check.id == "self_test" else "word."
    subject = say.get(topic + check.subject, (" " if say.code == "en" else "").join(words))
    return say("text.bracket", name, subject)


def check_row(check: Check, method: Method, say: Language) -> dict[str, str]:
    """The cells of a check in a table."""
    row = {"name": check_name(check, say), "status": check.status, "limit": "", "clause": ""}
    if isinstance(check, RecordCheck):
        return row | {"value": say.say(*check.finding)}
    unit = wording.unit_of(check.id, method)
    value = wording.value_text(check, unit)
    if check.value is None:
        value = say("answer." + value)
    else:
        value = f"{value.removesuffix(unit).strip()} {unit_sign(unit, say)}".strip()
    return row | {
        "value": value,
        "limit": _limit(check, unit, say),
        "clause": clause(check.clause, say),
    }


def clause(text: str, say: Language) -> str:
    return _CITED.sub(lambda found: say("cite." + found[1], found[2]), text)


def note(text: str, say: Language) -> str:
    """A note of the calculations. The keys of a sheet that it names stay as they are typed."""
    for key, pattern in _note_patterns():
        if found := pattern.fullmatch(text):
            return say(key, *(_words(part, say) for part in found.groups()))
    return text


def labelled(key: str, value: Any, say: Language, digits: int = 4) -> tuple[str, str]:  # noqa: ANN401
    """The name of a value in the JSON or in an event, and the value with its unit."""
    stem, unit = wording.split_key(key)
    label = stem.replace("_", " ")
    for known in ("channel." + stem, "setting." + stem, "detail." + stem, "detail." + key):
        label = say.get(known, label)
    if isinstance(value, bool):
        return label, say("answer.yes" if value else "answer.no")
    if isinstance(value, int | float):
        return label, f"{format_number(value, digits)} {unit_sign(unit, say)}".strip()
    if value is None:
        return label, "–"
    word = say.get("word." + value, say.get("channel." + value, value))
    return label, say.get("alarm." + value, word) if key == "name" else word


def _words(text: str, say: Language) -> str:
    if say.code == "en":
        return text
    return "、".join(
        say("word", part) for part in text.split("; " if "." in text or ";" in text else ", ")
    )


@functools.cache
def _note_patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [
        (key, re.compile(re.escape(texts[0]).replace(r"\{\}", "(.+?)")))
        for key, texts in catalogue().items()
        if key.startswith("note.")
    ]


def _limit(check: Check, unit: str, say: Language) -> str:
    low, high = (wording.in_unit(bound, unit) for bound in (check.low, check.high))
    strict = check.flags & STRICT
    ends = [
        f"{sign} {format_number(bound)}"
        for sign, bound in ((">" if strict else "≥", low), ("<" if strict else "≤", high))
        if bound is not None
    ]
    if low is not None and high is not None and not strict:
        ends = [say("text.range", format_number(low), format_number(high))]
    return f"{', '.join(ends)} {unit_sign(unit, say)}".strip() if ends else ""
