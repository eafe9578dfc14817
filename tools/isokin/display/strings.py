"""The console's language files."""

from functools import cache

from isocalc import settings
from isokin import bundle

LANGUAGES = settings.BY_NAME["language"].options
UI = bundle.ROOT / "firmware" / "console" / "ui"


@cache
def load(language: str) -> dict[str, str]:
    """Every string of `language`, by its full key."""
    column = 1 + LANGUAGES.index(language)
    strings = {}
    for path in sorted((UI / "lang").glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            cells = [cell.strip() for cell in line.split("|")]
            strings[f"{path.stem}.{cells[0]}"] = cells[column].replace("\\t", "\t")
    return strings
