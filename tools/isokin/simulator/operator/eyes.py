"""Reads the display as a person would: from its pixels, knowing the letters and the language."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from isokin.display import glyphs, strings
from isokin.simulator.chips.display import WIDTH

UNREADABLE = "\ufffd"
NO_GLYPH = "\u25a1"  # the box that the console draws for a character that its font lacks

_ROWS = 5
_PITCH = 13
_CELL = 6
_MASK = 0xFFF
_BLANK = r"(\S+|[-\d.]+ [A-Za-z°%]\S*)"  # a word, or a number with its unit
_BOX = (0x7FC, 0x404, 0x404, 0x404, 0x7FC, 0)
# A range's " ~ " has a space on each side. The mark of a clipped text has not.
_CLIPPED = re.compile(r"\S~|~$|~  ")


@dataclass(frozen=True)
class View:
    """One picture. `keys` are the strings that its title could be, with their `blanks` filled."""

    rows: tuple[str, ...]
    inverse: tuple[bool, ...]
    keys: tuple[str, ...]
    blanks: tuple[str, ...]
    cursor: int | None  # the cell that an entry's underline begins at

    @property
    def selected(self) -> str:
        """The menu line under the cursor."""
        return next((self.rows[n] for n in range(1, _ROWS) if self.inverse[n]), "")

    def __str__(self) -> str:
        return "\n".join(f"  |{row}" for row in self.rows)


class Eyes:
    def __init__(self, language: str) -> None:
        self.strings = strings.load(language)
        self._letters = {
            glyph if char >= glyphs.FIRST_WIDE else glyph[:_CELL]: char
            for char, glyph in reversed(glyphs.read(glyphs.path_for(language)).items())
            if char < "\ue000" or char > "\uf8ff"
        }
        self._letters[_BOX] = NO_GLYPH
        topics = "|".join({key.partition(".")[0] for key in self.strings})
        self._untranslated = re.compile(rf"(?<![\w.-])({topics})\.[a-z_]|\{{\d?\}}")
        self._read_row = lru_cache(256)(self._read_row)
        self._identify = lru_cache(256)(self._identify)

    def read(self, picture: bytes) -> View:
        columns = [int.from_bytes(picture[x::WIDTH], "little") for x in range(WIDTH)]
        inverse = tuple(bool(columns[-1] >> row * _PITCH + 1 & 1) for row in range(_ROWS))
        underline = [x for x in range(WIDTH) if columns[x] >> 3 * _PITCH - 2 & 3 == 3]
        cursor = underline[0] // _CELL if underline and not inverse[2] else None
        rows = []
        for row in range(_ROWS):
            # An entry's text stands one pixel higher, to make room for its underline.
            y = row * _PITCH - (row == 2 and cursor is not None)
            flip = _MASK if inverse[row] else 0
            rows.append(self._read_row(tuple((c >> y ^ flip) & _MASK for c in columns[1:-1])))
        return View(tuple(rows), inverse, *self._identify(rows[0]), cursor)

    def blanks(self, key: str, row: str) -> tuple[str, ...] | None:
        """What stands in the blanks of the string `key`, if `row` is that string."""
        match = _pattern(self.strings[key]).fullmatch(row.strip())
        return match.groups() if match else None

    def is_line(self, key: str, row: str) -> bool:
        """Whether `row` is the menu line `key`, with anything in its blanks or set off after it."""
        label = self.strings[key].partition("\t")[0]
        text = ".+".join(map(re.escape, re.split(r"\{\d?\}", label)))
        return bool(re.fullmatch(text + r"(  .*| [\d-].*)?", row.strip()))

    def flaw(self, view: View) -> str | None:
        """What a reader would object to."""
        for row in view.rows:
            if NO_GLYPH in row:
                return "the font lacks a character"
            if self._untranslated.search(row):
                return "a string is missing"
            if _CLIPPED.search(row):
                return "a text is clipped"
        return None

    def _identify(self, row: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        # A title may have a counter or a time in its corner. A text with a stretch is no title.
        found = {
            key: blanks
            for title in (row, re.sub(r" +\d+[:/]\d+$", "", row))
            for key, text in self.strings.items()
            if text[0] != "{" and "\t" not in text
            if (blanks := self.blanks(key, title)) is not None
        }
        return tuple(found), next(iter(found.values()), ())

    def _read_row(self, columns: tuple[int, ...]) -> str:
        text, x = "", 0
        while x < len(columns):
            wide = self._letters.get(columns[x : x + 2 * _CELL])
            if wide and wide >= glyphs.FIRST_WIDE:
                text, x = text + wide, x + 2 * _CELL
            else:
                text, x = text + self._letters.get(columns[x : x + _CELL], UNREADABLE), x + _CELL
        return text.rstrip()


@cache
def _pattern(template: str) -> re.Pattern[str]:
    parts = re.split(r"\{\d?\}", template)
    return re.compile(_BLANK.join(re.escape(part).replace("\\\t", " +") for part in parts))
