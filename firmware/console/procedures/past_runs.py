"""The last runs, newest first, and the mean of each one's series."""

from console.procedures.prompts import BACK, OK, Amount, Menu, Page, Plain
from console.storage import history
from isocalc import dates

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_SERIES_KEY = ("name", "method", "procedure")
_SERIES_DAYS = 1  # either way, so that a night's work is one series


def run(station: "Station") -> "Steps[None]":
    labels: "list[Text]" = []
    names: "list[Text]" = []
    for past in _runs(station):
        labels.insert(
            0, ("text.pair", _when(past), "past." + past["verdict"]) if past else "past.damaged"
        )
        names.insert(0, Plain(past.get("name", "") if past else ""))
    if not labels:
        yield Page("past.none", "past.none.why", ok="key.done")
        return
    at = 0
    while (at := (yield Menu("past.title", labels, at, names))) is not BACK:
        wanted = len(labels) - 1 - at
        past = [past for index, past in enumerate(_runs(station)) if index == wanted].pop()
        if past and (yield _page(past)) is OK:
            yield _series(station, past)


def _runs(station: "Station") -> "Iterator[dict[str, str] | None]":
    """They are read afresh each time, as the heap could not hold them all."""
    for past in history.runs():
        station.instrument.tick.renew()
        yield past


def _when(past: "dict[str, str]") -> Plain:
    return Plain(past["started"][5:16].replace("T", " ") if "started" in past else past["sample"])


def _page(past: "dict[str, str]") -> Page:
    lines: "list[Text]" = [
        ("text.pair", "past.kind." + past["procedure"], "past." + past["verdict"])
    ]
    for reason in past.get("reasons", "").split():
        status, _, check = reason.partition(":")
        lines.append(("check." + status, "check." + check))
    lines += _figures({name: float(past[name]) for name in history.FIGURES if name in past})
    lines.append(("text.pair", "test.seal", Plain(past.get("code", ""))))
    lines += [Plain(past.get("name", "")), "setting.method." + past["method"], _when(past)]
    return Page(("past.run", Plain(past["sample"])), *lines, ok="past.to_series")


def _series(station: "Station", chosen: "dict[str, str]") -> Page:
    """An invalid run is listed, and left out of the means."""
    members: "list[Text]" = []
    counted = 0
    values: "dict[str, list[float]]" = {name: [] for name in history.FIGURES}
    for past in _runs(station):
        if past and _same_series(past, chosen):
            members.append(("text.pair", Plain(past["sample"]), "past." + past["verdict"]))
            if past["verdict"] != "invalid":
                counted += 1
                for name in history.FIGURES:
                    values[name] += [float(past[name])] if name in past else []
    # A figure that one of the runs lacks has no mean over them.
    means = {name: sum(xs) / counted for name, xs in values.items() if xs and len(xs) == counted}
    lines = [("past.mean", counted, len(members))] + _figures(means) + members
    return Page("past.series", *lines, ok="key.done")


def _same_series(one: "dict[str, str]", other: "dict[str, str]") -> bool:
    if any(one.get(name) != other.get(name) for name in _SERIES_KEY):
        return False
    days = [
        dates.day_number(dates.parse(past["started"])) for past in (one, other) if "started" in past
    ]
    return not days or (len(days) == 2 and abs(days[0] - days[1]) <= _SERIES_DAYS)


def _figures(values: "dict[str, float]") -> "list[Text]":
    lines: "list[Text]" = [
        ("text.pair", label, Amount(values[name], unit, decimals))
        for name, label, unit, decimals in (
            ("isokinetic_frac", "test.isokinetic", "%", 1),
            ("sample_volume_std_m3", "test.volume", "L", 1),
            ("moisture_frac", "setting.moisture", "%", 1),
            ("velocity_m_s", "test.velocity", "m/s", 2),
        )
        if name in values
    ]
    if "flow_dry_std_m3_s" in values:
        lines.append(("flow.standard", Amount(3600 * values["flow_dry_std_m3_s"], "m3", 0)))
    return lines
