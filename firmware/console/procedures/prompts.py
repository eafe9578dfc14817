"""What a procedure can put before the operator. It yields a prompt and is sent the answer.

A prompt says what is meant, never how it looks. Its texts are one of:

- a key of the language files, "leak.plug";
- a tuple of a key and the values for its blanks, ("run.point", 3, 12);
- an `Amount`, an int, or `Plain` text that is not translated.

Answers are OK, BACK, STOP, a menu's index or an entered value. A live prompt is also sent None
with each new second of readings, so that the procedure can look at them and yield a fresh one.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence
    from typing import Any, TypeAlias, TypeVar

    from isocalc.settings import Setting, Value

    Text: TypeAlias = "str | int | Amount | Plain | tuple[Text, ...]"
    _Result = TypeVar("_Result")
    Steps: TypeAlias = Generator["Prompt", Any, _Result]


class Key:
    """An answer that no entered value can be mistaken for."""


OK, BACK, STOP = Key(), Key(), Key()


class Amount:
    """An SI value, and the metric unit and decimals that suit it. The screen may convert them."""

    def __init__(self, value: "float | None", unit: str, decimals: int, bare: bool = False) -> None:
        self.value = value
        self.unit = unit
        self.decimals = decimals
        self.bare = bare


class Plain:
    def __init__(self, text: object) -> None:
        self.text = str(text)


class Prompt:
    title: "Text" = ""
    live = False


class Page(Prompt):
    """Lines to read. `ok` names what the OK key will do; with None it does nothing."""

    def __init__(
        self, title: "Text", *lines: "Text", ok: "Text | None" = "key.next", live: bool = False
    ) -> None:
        self.title = title
        self.lines = lines
        self.ok = ok
        self.live = live


class Menu(Prompt):
    """A choice. `values`, if given, are shown beside the labels."""

    def __init__(
        self,
        title: "Text",
        labels: "Sequence[Text]",
        selected: int = 0,
        values: "Sequence[Text] | None" = None,
        live: bool = False,
    ) -> None:
        self.title = title
        self.labels = labels
        self.selected = selected
        self.values = values
        self.live = live


class Entry(Prompt):
    """Asks for a setting's value, starting from `value`. The answer is within its bounds."""

    def __init__(
        self, setting: "Setting", value: "Value | None", title: "Text | None" = None
    ) -> None:
        self.title = title or label(setting)
        self.setting = setting
        self.value = value


class Sampling(Prompt):
    """The state of a run, to be read at a glance."""

    live = True

    def __init__(self, point: int, points: int, left_s: int, mark_m: float) -> None:
        self.point = point
        self.points = points
        self.left_s = left_s
        self.mark_m = mark_m
        self.isokinetic_frac: "float | None" = None
        """Of this point so far."""
        self.deviation_frac: "float | None" = None
        """Of the last second."""
        self.stopping = False
        self.next_mark_m: "float | None" = None
        """Given when it is nearly time to move the probe."""
        self.dp_pa: "float | None" = None
        self.dh_pa: "float | None" = None
        self.temperatures_c: "Sequence[float | None]" = ()
        """Stack, probe, filter, impinger exit."""


def label(setting: "Setting") -> str:
    return setting.topic + "." + setting.key


def shown(setting: "Setting", value: "Value | None") -> "Text":
    """A setting's value as a text."""
    if value is None:
        return Plain("--")
    if not isinstance(value, str):
        return Amount(value, setting.unit, setting.decimals)
    return label(setting) + "." + value if setting.options else Plain(value)


def confirm(title: "Text", action: "Text") -> "Steps[bool]":
    """Ask before something that cannot be undone. A double press of OK does not confirm."""
    return (yield Menu(title, ("key.go_back", action))) == 1
