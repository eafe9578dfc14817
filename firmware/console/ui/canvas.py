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
_FIRST_WIDE = 0x2190  # everything from the arrows up takes two cells
_SPACE = 32
_NEVER_FIRST = "，。、：；）"
_INVERSE = (b"\x01", 2, 1, framebuf.MONO_HMSB)


def codes(text: str) -> "bytes | list[int]":
    """Each character's number. To go through `text` itself would intern every one, for good."""
    data = text.encode()
    if len(data) == len(text):
        return data
    found = []
    for byte in data:
        if byte & 0xC0 == 0x80:
            found[-1] = found[-1] << 6 | byte & 0x3F
        else:
            found.append(byte & (0x7F if byte < 0x80 else 0x1F if byte < 0xE0 else 0x0F))
    return found


def width(text: str) -> int:
    """In cells."""
    cells = len(text)
    if len(text.encode()) != cells:  # far quicker than a look at each character
        for code in codes(text):
            cells += code >= _FIRST_WIDE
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
        for at, code in enumerate(codes(text)):
            wide = code >= _FIRST_WIDE
            if at and (code == _SPACE or (wide and text[at : at + 1] not in _NEVER_FIRST)):
                end = at
            used += 1 + wide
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
        self._glyphs(column, y, codes(text), inverse)

    def large(self, column: int, y: int, digits: str) -> None:
        """Digits at twice the size, which the font holds as upper and lower halves."""
        for half in range(2):
            halves = [0xE000 + 0x80 * half + code for code in codes(digits)]
            self._glyphs(column, y + 12 * half, halves, False)

    def _glyphs(self, column: int, y: int, codes: "bytes | list[int]", inverse: bool) -> None:
        x = _LEFT + column * CELL
        palette = _INVERSE if inverse else None
        for code in codes:
            pixels = 2 * CELL if code >= _FIRST_WIDE else CELL
            if code != _SPACE:
                columns = self.font.glyph(code)
                glyph = (columns, pixels, 12, framebuf.MONO_VLSB, len(columns) // 2)
                # The stubs do not know that blit takes a tuple in place of a FrameBuffer.
                self.frame.blit(glyph, x, y, -1, palette)  # pyright: ignore[reportArgumentType]
            x += pixels
