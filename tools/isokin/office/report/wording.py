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
_OF_A_CHANNEL = re.compile(r"(.+?)_(gain|offset|span|heater|thermometer_checked|gauge_checked)")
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
    is_channel = "channel." + check.subject in catalogue()
    if check.id == "self_test" or (is_channel and "word." + check.subject not in catalogue()):
        return say("text.bracket", name, name_of(check.subject, say))
    words = [say("word", word) for word in check.subject.split()]
    topic = "alarm." if check.id == "alarm" else "word."
    subject = say.get(topic + check.subject, (" " if say.code == "en" else "").join(words))
    return say("text.bracket", name, subject)


def check_row(check: Check, method: Method, say: Language) -> dict[str, str]:
    """The cells of a check in a table."""
    row = {"name": check_name(check, say), "status": check.status, "limit": "", "clause": ""}
    if isinstance(check, RecordCheck):
        return row | {"value": say.say(*check.finding)}
    unit = wording.unit_of(check.id, method)
    unknown = say("text.no_limit") if check.status == "missing" and check.value is not None else ""
    value = wording.value_text(check, unit)
    if check.value is None:
        value = say("answer." + value)
    else:
        value = f"{value.removesuffix(unit).strip()} {unit_sign(unit, say)}".strip()
    return row | {
        "value": value,
        "limit": _limit(check, unit, say) or unknown,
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


def name_of(key: str, say: Language, topic: str = "detail") -> str:
    """The name of a setting, a part or a detail. `topic` is asked first.

    Many are made of a channel and an ending, as `stack_gain` is.
    """
    stem = wording.split_key(key)[0]
    topics = (topic, "detail", "channel", "setting")
    for known in (f"{topic}.{key}", *(f"{one}.{stem}" for one in topics)):
        if known in catalogue():
            return say.get(known, key)
    if found := _OF_A_CHANNEL.fullmatch(stem):
        return say("of." + found[2], say.get("channel." + found[1], found[1]))
    return stem.replace("_", " ")


def labelled(key: str, value: Any, say: Language, digits: int = 4) -> tuple[str, str]:  # noqa: ANN401
    """The name of a value in the JSON or in an event, and the value with its unit."""
    label, unit = name_of(key, say), wording.split_key(key)[1]
    if isinstance(value, bool):
        return label, say("answer.yes" if value else "answer.no")
    if isinstance(value, int | float):
        return label, f"{format_number(value, digits)} {unit_sign(unit, say)}".strip()
    if value is None:
        return label, "–"
    if key in ("part", "channel", "silent"):
        return label, name_of(value, say)
    word = say.get("setting.method." + value, say.get("setting.meter." + value, say("word", value)))
    return label, say.get({"name": "alarm.", "list": "item."}.get(key, "word.") + value, word)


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
