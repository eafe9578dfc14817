"""The console's font files. The format is described in firmware/console/ui/font.py.

A glyph here is its 12 columns, each an integer with the top pixel in the lowest bit.
"""

from pathlib import Path

from isokin.display.strings import UI

SIZE = 12
FIRST_WIDE = "\u2190"

Glyph = tuple[int, ...]


def path_for(language: str) -> Path:
    return UI / "fonts" / ("traditional.bin" if language == "zh-TW" else "simplified.bin")


def read(path: Path) -> dict[str, Glyph]:
    data = path.read_bytes()
    at = 2 + int.from_bytes(data[:2], "big")
    glyphs = {}
    for char in data[2:at].decode():
        glyphs[char] = tuple(data[at + x] | data[at + SIZE + x] << 8 for x in range(SIZE))
        at += 2 * SIZE
    return glyphs


def write(path: Path, glyphs: dict[str, Glyph]) -> None:
    characters = sorted(glyphs)
    index = "".join(characters).encode()
    bitmaps = (
        bytes(column >> shift & 0xFF for column in glyphs[char])
        for char in characters
        for shift in (0, 8)
    )
    path.write_bytes(len(index).to_bytes(2, "big") + index + b"".join(bitmaps))
