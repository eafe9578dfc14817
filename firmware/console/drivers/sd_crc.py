"""The two checksums of the SD protocol."""

from array import array

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import Bytes


def crc7(data: "Bytes") -> int:
    """A command's last byte: its CRC (x^7 + x^3 + 1) and the stop bit."""
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc << 1 ^ 0x12 if crc & 0x80 else crc << 1) & 0xFF
    return crc | 1


def _crc16_of_byte(byte: int) -> int:
    byte ^= byte >> 4
    return (byte << 12 ^ byte << 5 ^ byte) & 0xFFFF


_TABLE = array("H", map(_crc16_of_byte, range(256)))


def crc16(data: "Bytes") -> int:
    """A data block's CRC (x^16 + x^12 + x^5 + 1)."""
    crc = 0
    table = _TABLE
    for byte in data:
        crc = table[crc >> 8 ^ byte] ^ (crc & 0xFF) << 8
    return crc
