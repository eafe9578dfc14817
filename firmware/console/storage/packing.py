"""Packs a log's lines for internal flash, which could not hold four hours of them as text.

A record is a zero byte and a line as it stands, or a length byte and a reading: the change in each
of its numbers since the last, in octal, one digit a half byte. Line number and checksum follow
from the line before.
"""

from binascii import hexlify, unhexlify

from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

# Of t_s and then each column.
_DECIMALS = [2] + [decimals for _, decimals in record.READING_COLUMNS]
# These come first and grow steadily, so each is expected to repeat its last step.
_RUNNING = 5
_LAST_DIGITS = "89abcdef"


class Packer:
    """Packs, or unpacks, one run of records. A run's first is a line as it stands."""

    def __init__(self) -> None:
        self._chain: "record.Chain | None" = None
        self._expected = self._last = [0]

    def pack(self, line: bytes) -> bytes:
        if self._chain and line.startswith(b"reading,"):
            try:
                return self._pack(line.decode().split(",")[2:-1])
            except ValueError:
                pass  # not a plain decimal number
        self._restart(line)
        return b"\0" + line

    def unpack(self, file: "BinaryIO") -> bytes:
        """The next line, or nothing at the end. Raises ValueError if the file is damaged."""
        head = file.read(1)
        if head == b"\0":
            return self._restart(file.readline())
        if not head:
            return b""
        texts, code = [], 0
        for digit in hexlify(file.read(head[0])):
            if digit < 0x38:  # "0" to "7"
                code = code << 3 | digit & 7
            elif len(texts) < len(_DECIMALS):
                last = digit & 7 if digit < 0x61 else digit - 0x5F
                texts.append(self._text(len(texts), code << 3 | last))
                code = 0
        if not self._chain or len(texts) < len(_DECIMALS):
            raise ValueError("damaged")
        return self._chain.line("reading", 10 * self._last[0], texts[1:])

    def _restart(self, line: bytes) -> bytes:
        _, number, _ = line.split(b",", 2)
        self._chain = record.Chain(int(number), int(line[-9:-1], 16))
        self._expected, self._last = [0] * len(_DECIMALS), [0] * len(_DECIMALS)
        return line

    def _pack(self, texts: "list[str]") -> bytes:
        if len(texts) != len(_DECIMALS):
            raise ValueError
        digits = []
        for index, text in enumerate(texts):
            code = 0  # missing
            if text:
                if len(text.partition(".")[2]) != _DECIMALS[index]:
                    raise ValueError
                value = int(text.replace(".", ""), 10)
                change = value - self._expected[index]
                code = 2 * change + 1 if change >= 0 else -2 * change
                self._note(index, value)
            digits.append(("%o" % (code >> 3) if code > 7 else "") + _LAST_DIGITS[code & 7])
        packed = "".join(digits)
        packed = unhexlify(packed + "0" * (len(packed) & 1))
        if len(packed) > 255:
            raise ValueError
        return bytes((len(packed),)) + packed

    def _text(self, index: int, code: int) -> str:
        if not code:
            return ""
        value = self._expected[index] + (code >> 1 if code & 1 else -(code >> 1))
        self._note(index, value)
        decimals = _DECIMALS[index]
        if not decimals:
            return str(value)
        whole, part = divmod(abs(value), 10**decimals)
        return "%s%d.%0*d" % ("-" if value < 0 else "", whole, decimals, part)

    def _note(self, index: int, value: int) -> None:
        last = self._last[index]
        self._expected[index] = 2 * value - last if last and index < _RUNNING else value
        self._last[index] = value
