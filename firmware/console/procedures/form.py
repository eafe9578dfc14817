"""Lets the operator go over a list of settings."""

from console.procedures.prompts import BACK, Entry, Menu, label, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from console.procedures.prompts import Steps, Text
    from isocalc.settings import Setting, Value


def ask(setting: "Setting", value: "Value | None") -> "Steps[Value | None]":
    """A new value for `setting`, or None if the operator goes back."""
    if not setting.options:
        answer = yield Entry(setting, value)
        return None if answer is BACK else answer
    labels = [shown(setting, option) for option in setting.options]
    at = setting.options.index(value) if value in setting.options else 0
    answer = yield Menu(label(setting), labels, at)
    return None if answer is BACK else setting.options[answer]


def edit(
    title: "Text",
    declared: "Sequence[Setting]",
    values: "dict[str, Value]",
    keep: "Callable[[dict[str, Value]], None]",
) -> "Steps[None]":
    """Each change is handed to `keep` at once, so going back loses nothing."""
    at = 0
    while True:
        present = [values.get(setting.name, setting.default) for setting in declared]
        texts = [shown(setting, value) for setting, value in zip(declared, present)]
        at = yield Menu(title, [label(setting) for setting in declared], at, texts)
        if at is BACK:
            return
        value = yield from ask(declared[at], present[at])
        if value is not None:
            keep({declared[at].name: value})
