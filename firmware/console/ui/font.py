"""Glyphs, read from flash as they are drawn.

A font file begins with printable ASCII, 12 bytes each: 6 columns of the upper 8 rows, and 6 of the
rest. Then come slots of 26 bytes: a character's code (0 for none), and 12 columns of each half. A
character is in the slot `code % _SLOTS`, or the next that was free, so no index takes up the heap.
"""

_FOLDER = "console/ui/fonts/"
_ASCII = 95
_NARROW = 12
_SLOT = 26
_SLOTS = 1201
_BOX = b"\xfc\x04\x04\x04\xfc\0\0\0\0\0\0\0\x07\x04\x04\x04\x07\0\0\0\0\0\0\0"


class Font:
    def __init__(self, language: str) -> None:
        self.language = language
        self._file = open(  # noqa: SIM115
            _FOLDER + ("traditional.bin" if language == "zh-TW" else "simplified.bin"), "rb"
        )
        self._ascii = memoryview(self._file.read(_ASCII * _NARROW))

    def glyph(self, code: int) -> "bytes | memoryview":
        """A box stands in for a character that the font lacks, as in a job's name."""
        if 0 <= code - 32 < _ASCII:
            return self._ascii[(code - 32) * _NARROW : (code - 31) * _NARROW]
        self._file.seek(_ASCII * _NARROW + code % _SLOTS * _SLOT)
        while (slot := self._file.read(_SLOT)) and (found := slot[0] << 8 | slot[1]):
            if found == code:
                return slot[2:]
        return _BOX

    def close(self) -> None:
        self._file.close()
