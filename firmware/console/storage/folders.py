"""Finds a file on a `fat.Volume`, and clears half-written entries from the folders on the way."""

from struct import unpack_from

from console.storage.fat import SECTOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.storage.fat import Volume

_ENTRY = 32
_DELETED = 0xE5
_LONG_NAME = 0x0F
_FIRST_OF_NAME = 0x40
_FOLDER = 0x10
_LETTERS_AT = b"\x01\x03\x05\x07\x09\x0e\x10\x12\x14\x16\x18\x1c\x1e"
_NEVER_IN_NAMES = b'"*+,/:;<=>?[\\]|'


class Entry:
    """A file or folder. `places` are the (sector, offset) of its name's parts, then its own."""

    def __init__(self, volume: "Volume", places: "list[tuple[int, int]]") -> None:
        self._volume = volume
        self._places = places
        sector, at = places[-1]
        kind, high, low, self.size = unpack_from("<11xB8xH4xHI", volume.read(sector), at)
        self.is_folder = kind & _FOLDER
        self.cluster = high << 16 | low if volume.root else low

    def pieces(self, start: int) -> "Iterator[bytes]":
        """The content from `start` on, sector by sector, to the end of the chain."""
        volume = self._volume
        for cluster in volume.chain(self.cluster):
            for sector in volume.sectors(cluster):
                if start < SECTOR:
                    yield bytes(volume.read(sector)[max(start, 0) :])
                start -= SECTOR

    def read(self, start: int, count: int) -> bytes:
        data = b""
        for piece in self.pieces(start):
            data += piece
            if len(data) >= count:
                break
        return data[:count]

    def last_cluster(self, size: int) -> int:
        """The one that holds the last of `size` bytes, or 0 if the chain is too short."""
        for cluster in self._volume.chain(self.cluster):
            size -= SECTOR * self._volume.cluster_sectors
            if size <= 0:
                return cluster
        return 0

    def end_at(self, size: int) -> None:
        """Only for a file whose content has shown that its clusters are its own."""
        self._volume.end_chain(self.last_cluster(size))
        sector, at = self._places[-1]
        self._volume.change(sector, at + 28, "<I", size)
        self._volume.settle()
        self.size = size

    def drop(self) -> None:
        """Delete the entry, without following it to any cluster."""
        _delete(self._volume, self._places)
        self._volume.settle()


def find(volume: "Volume", path: str) -> "Entry | None":
    """The file at `path`, which is ASCII and has no leading slash."""
    *folders, name = path.lower().encode().split(b"/")
    cluster = volume.root
    for folder in folders:
        entry = _search(volume, cluster, folder)
        if not entry:
            return None
        if not _is_folder(volume, entry):
            if entry.size and not entry.is_folder:
                raise OSError("card_failed")  # somebody's file has the folder's name
            entry.drop()
            return None
        cluster = entry.cluster
    return _search(volume, cluster, name)


def _is_folder(volume: "Volume", entry: Entry) -> bool:
    """A folder's first entry is ".", and names the folder's own cluster."""
    if not entry.is_folder or not volume.holds(entry.cluster):
        return False
    first = volume.sectors(entry.cluster)[0]
    return volume.read(first)[:2] == b". " and Entry(volume, [(first, 0)]).cluster == entry.cluster


def _search(volume: "Volume", cluster: int, wanted: bytes) -> "Entry | None":
    found, parts, name, check = None, [], b"", 0
    for place, slot in _slots(volume, cluster):
        is_part = slot[11] == _LONG_NAME
        begins = is_part and slot[0] & _FIRST_OF_NAME
        torn = _is_torn(slot)
        if torn or begins or slot[0] == _DELETED or (parts and check != _check(slot)):
            # The parts of a long name that no entry came to own.
            _delete(volume, parts + [place] if torn else parts)
            parts, name = [], b""
            if torn or slot[0] == _DELETED:
                continue
        parts.append(place)
        if is_part:
            name, check = bytes(slot[at] for at in _LETTERS_AT) + name, slot[13]
            continue
        short = (slot[:8].rstrip() + b"." + slot[8:11].rstrip()).rstrip(b".")
        if (name.split(b"\0")[0] or short).lower() == wanted:
            found = Entry(volume, parts)
        parts, name = [], b""
    _delete(volume, parts)
    return found


def _slots(volume: "Volume", first: int) -> "Iterator[tuple[tuple[int, int], bytes]]":
    """Each place in a folder that is or was in use, with its content."""
    last = first
    for cluster in volume.chain(first) if first else (0,):
        if cluster != first and not _holds_entries(volume.read(volume.sectors(cluster)[0])):
            break  # it was linked, but never cleared or used
        last = cluster
        for sector in volume.sectors(cluster):
            for at in range(0, SECTOR, _ENTRY):
                slot = bytes(volume.read(sector)[at : at + _ENTRY])
                if not slot[0]:
                    return _close(volume, last)
                yield (sector, at), slot
    return _close(volume, last)


def _close(volume: "Volume", last: int) -> None:
    if last and not volume.ends_at(last):
        volume.end_chain(last)


def _holds_entries(data: bytearray) -> bool:
    slots = range(0, SECTOR, _ENTRY)
    return data[0] != 0 and sum(_is_torn(bytes(data[at : at + _ENTRY])) for at in slots) < 2


def _is_torn(slot: bytes) -> bool:
    """Whether no driver would have written this. A name may begin with 5, which stands for E5."""
    if slot[0] in (0, _DELETED) or slot[11] == _LONG_NAME:
        return False
    return min(slot[1:11]) < 0x20 or any(bytes((byte,)) in _NEVER_IN_NAMES for byte in slot[:11])


def _check(slot: bytes) -> int:
    """The checksum of the short name that this slot has or belongs to."""
    if slot[11] == _LONG_NAME:
        return slot[13]
    total = 0
    for byte in slot[:11]:
        total = (total << 7 | total >> 1) + byte & 0xFF
    return total


def _delete(volume: "Volume", places: "list[tuple[int, int]]") -> None:
    for sector, at in reversed(places):
        volume.change(sector, at, "B", _DELETED)
