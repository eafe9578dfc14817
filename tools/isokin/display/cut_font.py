"""`make font`: cuts the console's fonts from Fusion Pixel, down to the characters in use."""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from isokin.display import glyphs, strings
from isokin.display.glyphs import SIZE, Glyph

_PACKAGE = "@fontsource/fusion-pixel-12px-monospaced-{}@5.3.0"
_SCRIPTS = {"sc": ("zh-CN", "en"), "tc": ("zh-TW",)}
_ALWAYS = "".join(map(chr, range(32, 127))) + "°³Δ▲▼"
_LARGE = "0123456789.-"


def main() -> None:
    for script, languages in _SCRIPTS.items():
        font = ImageFont.truetype(io.BytesIO(_download(_PACKAGE.format(script))), SIZE)
        used = {char for name in languages for char in "".join(strings.load(name).values())}
        cut = {char: _render(font, char) for char in used - {"\t"} | set(_ALWAYS)}
        lacking = _render(font, "\U0010ffff")
        if absent := [char for char, glyph in cut.items() if glyph == lacking and char != " "]:
            raise SystemExit(f"the font has no {' '.join(absent)}")
        for char in _LARGE:
            doubled = [_double(column) for column in cut[char][: SIZE // 2] for _ in range(2)]
            cut[chr(0xE000 + ord(char))] = tuple(column & 0xFFF for column in doubled)
            cut[chr(0xE080 + ord(char))] = tuple(column >> SIZE for column in doubled)
        glyphs.write(glyphs.path_for(languages[0]), cut)


def _download(package: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
            member = next(name for name in archive.getnames() if name.endswith(".woff"))
            archive.extract(member, folder, filter="data")
        return (Path(folder) / member).read_bytes()


def _render(font: ImageFont.FreeTypeFont, char: str) -> Glyph:
    image = Image.new("1", (SIZE, SIZE))
    ImageDraw.Draw(image).text((0, 0), char, font=font, fill=1)
    if char < glyphs.FIRST_WIDE and font.getlength(char) > SIZE // 2:
        raise SystemExit(f"{char} is two cells wide, and the console would give it one")
    return tuple(sum(1 << y for y in range(SIZE) if image.getpixel((x, y))) for x in range(SIZE))


def _double(column: int) -> int:
    return sum(3 << 2 * y for y in range(SIZE) if column >> y & 1)


if __name__ == "__main__":
    main()
