"""The console's font files. The format is described in firmware/console/ui/font.py.

A glyph here is its 12 columns, each an integer with the top pixel in the lowest bit.
"""

from itertools import count
from pathlib import Path

from isokin.display.strings import UI

SIZE = 12
FIRST_WIDE = "\u2190"

_ASCII = [chr(code) for code in range(32, 127)]
_SLOTS = 1201
_SLOT = 2 + 2 * SIZE

Glyph = tuple[int, ...]


def path_for(language: str) -> Path:
    return UI / "fonts" / ("traditional.bin" if language == "zh-TW" else "simplified.bin")


def read(path: Path) -> dict[str, Glyph]:
    data = path.read_bytes()
    glyphs = {char: _unpack(data[at * SIZE :][:SIZE]) for at, char in enumerate(_ASCII)}
    for at in range(len(_ASCII) * SIZE, len(data), _SLOT):
        if code := int.from_bytes(data[at : at + 2], "big"):
            glyphs[chr(code)] = _unpack(data[at + 2 : at + _SLOT])
    return dict(sorted(glyphs.items()))


def write(path: Path, glyphs: dict[str, Glyph]) -> None:
    slots: dict[int, bytes] = {}
    for char in sorted(glyphs.keys() - _ASCII):
        at = next(at for at in count(ord(char) % _SLOTS) if at not in slots)
        slots[at] = ord(char).to_bytes(2, "big") + _pack(glyphs[char])
    narrow = (_pack(glyphs[char][: SIZE // 2]) for char in _ASCII)
    table = (slots.get(at, bytes(_SLOT)) for at in range(max(slots) + 1))
    path.write_bytes(b"".join([*narrow, *table]))


def _pack(columns: Glyph) -> bytes:
    return bytes(column >> shift & 0xFF for shift in (0, 8) for column in columns)


def _unpack(data: bytes) -> Glyph:
    half = len(data) // 2
    return tuple(data[x] | data[half + x] << 8 if x < half else 0 for x in range(SIZE))
