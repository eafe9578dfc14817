"""Five rows of text on the display: 21 Latin letters to a row, or 10 Chinese characters."""

import framebuf

from console.drivers.ssd1306 import WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.ui.font import Font

COLUMNS = 21
ROWS = 5
CELL = 6
PITCH = 13

_LEFT = 1
_INVERSE = (b"\x01", 2, 1, framebuf.MONO_HMSB)


def width(text: str) -> int:
    """In cells. Everything from the arrows up is two cells wide."""
    cells = len(text)
    if len(text.encode()) != cells:  # far quicker than a look at each character
        for char in text:
            cells += char >= "\u2190"
    return cells


def clip(text: str, cells: int) -> str:
    """`text`, cut to `cells` with a ~ to show it."""
    if width(text) <= cells:
        return text
    text = text[:cells]
    while width(text) >= cells:
        text = text[:-1]
    return text + "~"


def spread(left: str, right: str) -> str:
    """One row with `left` and `right` at its two ends."""
    left = clip(left, max(COLUMNS - width(right) - bool(right), 1))
    return left + " " * (COLUMNS - width(left) - width(right)) + right


def wrap(text: str) -> "list[str]":
    """Rows for `text`, broken at spaces or between Chinese characters. A tab spreads a row."""
    if "\t" in text:
        left, right = text.split("\t", 1)
        if width(left) + width(right) < COLUMNS:
            return [spread(left, right)]
        return wrap(left) + [spread("", right)]
    rows = []
    while width(text) > COLUMNS:
        end = used = 0
        for at, char in enumerate(text):
            if at and (char == " " or (char >= "\u2190" and char not in "，。、：；）")):
                end = at
            used += width(char)
            if used > COLUMNS:
                end = end or at
                break
        rows.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return rows + [text]


class Canvas:
    """A row is drawn only when its content has changed."""

    def __init__(self, frame: framebuf.FrameBuffer, font: "Font") -> None:
        self.frame = frame
        self.font = font
        self._drawn: "list[object]" = [None] * ROWS

    def row(self, index: int, text: str, inverse: bool = False) -> None:
        if self.claim(index, (text, inverse), inverse):
            self.text(0, index * PITCH, clip(text, COLUMNS), inverse)

    def claim(self, index: int, content: object, inverse: bool = False) -> bool:
        """Clear a row for `content`. Returns False, and leaves it, if it shows that already."""
        if self._drawn[index] == content:
            return False
        self._drawn[index] = content
        self.frame.fill_rect(0, index * PITCH, WIDTH, PITCH, inverse)
        return True

    def text(self, column: int, y: int, text: str, inverse: bool = False) -> None:
        x = _LEFT + column * CELL
        palette = _INVERSE if inverse else None
        for char in text:
            pixels = 2 * CELL if char >= "\u2190" else CELL
            if char != " ":
                glyph = (self.font.glyph(char), pixels, 12, framebuf.MONO_VLSB, 12)
                # The stubs do not know that blit takes a tuple in place of a FrameBuffer.
                self.frame.blit(glyph, x, y, -1, palette)  # pyright: ignore[reportArgumentType]
            x += pixels

    def large(self, column: int, y: int, digits: str) -> None:
        """Digits at twice the size, which the font holds as upper and lower halves."""
        for half in range(2):
            halves = "".join(chr(0xE000 + 0x80 * half + ord(char)) for char in digits)
            self.text(column, y + 12 * half, halves)
