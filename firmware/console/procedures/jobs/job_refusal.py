"""Words the fault of a job file in the operator's language."""

from console.procedures.prompts import Plain
from isocalc import job, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Text


def reasons(error: job.Refused) -> "list[Text]":
    lines: "list[Text]" = []
    if error.line:
        lines.append(("refusal.line", error.line, Plain(error.key)))
    if error.cause == "value":
        return lines + [_allowed(settings.BY_KEY[error.key])]
    if error.cause == "size":
        return lines + [("refusal.size", job.MAX_BYTES)]
    return lines + ["refusal." + error.cause]


def _allowed(setting: "settings.Number | settings.Word") -> "Text":
    """In the file's own words and unit, whatever the display is set to."""
    if isinstance(setting, settings.Number):
        low, high = setting.format(setting.low), setting.format(setting.high) + " " + setting.unit
        key = "refusal.whole" if setting.whole else "refusal.range"
        return (key, Plain(low), Plain(high.rstrip()))
    if setting.options:
        return ("refusal.options", Plain(", ".join(setting.options)))
    return "refusal.length"
