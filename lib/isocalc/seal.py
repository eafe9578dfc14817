"""The seals in a log: a chain of HMAC-SHA256 codes under the console's key (RFC 2104).

Each seal covers the lines since the one before, that one included, so a run that a power cut ends
is still sealed up to its last minute.
"""

from binascii import hexlify
from hashlib import sha256

KEY_BYTES = 32


class Sealer:
    def __init__(self, key: bytes) -> None:
        self._key = key + bytes(64 - len(key))
        self._inner = self._keyed(0x36)

    def add(self, line: bytes) -> None:
        """Take in a line. Its line end is left out, as a copy may convert it."""
        self._inner.update(line.rstrip(b"\r\n"))
        self._inner.update(b"\n")

    def seal(self) -> str:
        """The code, in hex, for the lines added since the last one."""
        outer = self._keyed(0x5C)
        outer.update(self._inner.digest())
        self._inner = self._keyed(0x36)
        return hexlify(outer.digest()).decode()

    def _keyed(self, pad: int):  # noqa: ANN202
        return sha256(bytes(byte ^ pad for byte in self._key))


def witness_code(seal: str) -> str:
    """The part of a log's last seal that the console shows for a witness to write down."""
    return (seal[:4] + "-" + seal[4:8]).upper()
