"""Glyphs, read from flash as they are drawn.

A font file holds a two-byte length, that many bytes of UTF-8 naming its characters, and then 24
bytes for each: 12 columns of the upper 8 rows, and 12 of the rest. Printable ASCII comes first.
"""

_FOLDER = "console/ui/fonts/"
_GLYPH = 24
_ASCII = 95
_BOX = b"\xfc\x04\x04\x04\xfc" + bytes(7) + b"\x07\x04\x04\x04\x07" + bytes(7)


class Font:
    def __init__(self, language: str) -> None:
        self.language = language
        self._file = open(  # noqa: SIM115
            _FOLDER + ("traditional.bin" if language == "zh-TW" else "simplified.bin"), "rb"
        )
        length = int.from_bytes(self._file.read(2), "big")
        self._characters = self._file.read(length).decode()
        self._start = 2 + length
        self._ascii = memoryview(self._file.read(_ASCII * _GLYPH))

    def glyph(self, char: str) -> "bytes | memoryview":
        """A box stands in for a character that the font lacks, as in a job's name."""
        index = ord(char) - 32
        if not 0 <= index < _ASCII:
            index = self._characters.find(char)
            if index < 0:
                return _BOX
            self._file.seek(self._start + index * _GLYPH)
            return self._file.read(_GLYPH)
        return self._ascii[index * _GLYPH : (index + 1) * _GLYPH]

    def close(self) -> None:
        self._file.close()
