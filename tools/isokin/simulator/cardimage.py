"""A card's sectors, and the formats that a card may arrive in."""

import struct
from array import array
from pathlib import Path

SECTOR = 512
# FAT32 needs 65,525 clusters, so the smallest card has clusters of one sector.
SECTORS = 40 * 2048

_EMPTY = bytes(SECTOR)
_RESERVED = 32
_FAT_SECTORS = 630
_CLUSTERS = SECTORS - _RESERVED - 2 * _FAT_SECTORS
_INFO_SECTOR = 1
_BACKUP_SECTOR = 6
_FREE_COUNT_AT = 488
_BAD_CLUSTER = 0x0FFFFFF7
_CHUNK = 128 * SECTOR


class CardImage:
    """Only the sectors that hold something are kept. A new image is an unformatted card."""

    sectors = SECTORS

    def __init__(self, serial: int = 1) -> None:
        self.serial = serial
        self._data: dict[int, bytes] = {}

    def read(self, sector: int) -> bytes:
        return self._data.get(sector, _EMPTY)

    def write(self, sector: int, data: bytes) -> None:
        """`data` may run over several sectors, and is padded to the end of its last."""
        for start in range(0, len(data), SECTOR):
            part = data[start : start + SECTOR].ljust(SECTOR, b"\0")
            if part == _EMPTY:
                self._data.pop(sector + start // SECTOR, None)
            else:
                self._data[sector + start // SECTOR] = part

    def save(self, path: Path) -> None:
        with path.open("wb") as file:
            file.truncate(self.sectors * SECTOR)
            for sector in sorted(self._data):
                file.seek(sector * SECTOR)
                file.write(self._data[sector])

    def load(self, path: Path) -> None:
        self._data.clear()
        nothing = bytes(_CHUNK)
        with path.open("rb") as file:
            for sector in range(0, self.sectors, _CHUNK // SECTOR):
                if (chunk := file.read(_CHUNK)) != nothing:
                    self.write(sector, chunk)


def fat32(serial: int = 1) -> CardImage:
    """An empty volume with no partition table, laid out as Microsoft's FAT specification says."""
    boot = b"\xeb\x58\x90MSWIN4.1"
    boot += struct.pack("<HBHBHHBHHHII", SECTOR, 1, _RESERVED, 2, 0, 0, 0xF8, 0, 32, 8, 0, SECTORS)
    boot += struct.pack("<IHHIHH12x", _FAT_SECTORS, 0, 0, 2, _INFO_SECTOR, _BACKUP_SECTOR)
    boot += struct.pack("<BxBI11s8s", 0x80, 0x29, serial, b"NO NAME    ", b"FAT32   ")
    info = struct.pack("<4s480x4sII14x", b"RRaA", b"rrAa", _CLUSTERS - 1, 2)
    image = CardImage(serial)
    for first in (0, _BACKUP_SECTOR):
        image.write(first, _signed(boot) + _signed(info))
    # Two reserved entries, and the root folder's one cluster.
    _write_fats(image, struct.pack("<III", 0x0FFFFFF8, 0x0FFFFFFF, 0x0FFFFFFF))
    return image


def exfat(serial: int = 1) -> CardImage:
    """The boot sector of an exFAT volume, which is as far as a board gets with one."""
    boot = b"\xeb\x76\x90EXFAT   " + bytes(53)
    clusters = (SECTORS - 256) // 8
    boot += struct.pack("<QQIIIIII", 0, SECTORS, 128, 128, 256, clusters, 4, serial)
    boot += struct.pack("<HHBBBB", 0x100, 0, 9, 3, 1, 0x80)
    image = CardImage(serial)
    image.write(0, _signed(boot))
    return image


def set_full(image: CardImage, full: bool) -> None:
    """Take every free cluster, or give them back.

    They are marked bad, since a file would need a folder entry that the board may have cached.
    """
    if image.read(0)[82:90] != b"FAT32   ":
        return
    table = array("I", b"".join(image.read(_RESERVED + n) for n in range(_FAT_SECTORS)))
    old, new = (0, _BAD_CLUSTER) if full else (_BAD_CLUSTER, 0)
    clusters = array("I", (new if entry == old else entry for entry in table[2 : 2 + _CLUSTERS]))
    _write_fats(image, (table[:2] + clusters).tobytes())
    info = bytearray(image.read(_INFO_SECTOR))
    struct.pack_into("<I", info, _FREE_COUNT_AT, clusters.count(0))
    image.write(_INFO_SECTOR, bytes(info))


def _signed(sector: bytes) -> bytes:
    return sector.ljust(SECTOR - 2, b"\0") + b"\x55\xaa"


def _write_fats(image: CardImage, table: bytes) -> None:
    image.write(_RESERVED, table)
    image.write(_RESERVED + _FAT_SECTORS, table)
