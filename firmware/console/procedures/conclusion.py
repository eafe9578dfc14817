"""A verdict as plain data, so that the equations can leave the heap before the log is closed."""

from console.on_demand import OnDemand
from console.procedures.prompts import Page, Plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.limits import Check


def reasons(checks: "list[Check]") -> "list[Text]":
    """Those that did not pass, the gravest first."""
    return [
        (
            "check." + status,
            "alarm." + check.subject.split(".")[0] if check.id == "alarm" else "check." + check.id,
        )
        for status in ("fail", "missing", "warn")
        for check in checks
        if check.status == status
    ]


def close(
    station: "Station", outcome: str, topic: str, lines: "list[Text]", entry: "dict[str, str]"
) -> "Steps[Page]":
    """Close the log, and add `entry` to the history. Returns the page to show."""
    code = yield from station.close_log(outcome)
    with OnDemand():
        from console.storage import history

        history.add(entry, code)
    lines.append(("text.pair", "test.seal", Plain(code)))
    return Page(topic + entry["verdict"], *lines, ok="key.done")
