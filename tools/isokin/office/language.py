"""The office's words in three languages. A line of lang/*.txt is `key | en | zh-TW | zh-CN`."""

import functools
from pathlib import Path

from isokin.office import wording
from isokin.sources import ROOT

LANGUAGES = ("en", "zh-TW", "zh-CN")

_CONSOLE = ROOT / "firmware" / "console" / "ui" / "lang"
# A report calls these what the console's display called them.
_SHARED_TOPICS = ("setting", "alarm", "channel")


class Phrase:
    """A sentence that is not yet in any language. Its arguments may be phrases too.

    The key "word" stands for its one argument: translated if it is a known word, else as it is.
    """

    def __init__(self, key: str, *arguments: object) -> None:
        self.key = key
        self.arguments = arguments


@functools.cache
def catalogue() -> dict[str, list[str]]:
    """The texts of each key, in the order of LANGUAGES."""
    texts = {}
    for topic in _SHARED_TOPICS:
        texts |= _read(_CONSOLE / f"{topic}.txt", f"{topic}.")
    for path in sorted((Path(__file__).parent / "lang").glob("*.txt")):
        texts |= _read(path)
    for check_id, (_, name) in wording.catalogue().items():
        texts["check." + check_id] = [name, *texts.get("check." + check_id, [name] * 3)[1:]]
    return texts


def _read(path: Path, prefix: str = "") -> dict[str, list[str]]:
    lines = path.read_text("utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("|")] for line in lines if line[:1] not in "#"]
    return {prefix + key: texts for key, *texts in rows}


class Language:
    def __init__(self, code: str = "en") -> None:
        self.code = code
        self._column = LANGUAGES.index(code)
        self.comma = ", " if code == "en" else "，"

    def __call__(self, key: str, *arguments: object) -> str:
        """The text of `key`, with `arguments` in its braces."""
        said = [self.say(one) if isinstance(one, Phrase) else one for one in arguments]
        if key == "word":
            return self.get(f"word.{said[0]}", str(said[0]))
        return catalogue()[key][self._column].format(*said)

    def get(self, key: str, otherwise: str) -> str:
        """The same for a key that a later firmware may have brought."""
        return catalogue()[key][self._column] if key in catalogue() else otherwise

    def say(self, *phrases: Phrase) -> str:
        gap = " " if self.code == "en" else ""
        return gap.join(self(phrase.key, *phrase.arguments) for phrase in phrases)
