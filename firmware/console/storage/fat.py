"""Mends, sector by sector, what an interrupted write leaves of a FAT16 or FAT32 volume.

FatFs believes what it reads. Half of an end-of-chain mark is a link to cluster 255, and half of a
folder entry can name any cluster, so writing on would destroy another file. Nothing here frees a
cluster: one that is lost costs a little room, and one wrongly freed costs a run.
"""

from struct import pack_into, unpack_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.drivers.sdcard import SDCard

SECTOR = 512

_LEAST_FAT16 = 4085
_LEAST_FAT32 = 65525
_FREE_COUNT_AT = 488
_TAKEN_AT_ONCE = 64  # clusters, between two writes of the summary


class Volume:
    """Raises OSError("card_exfat") or OSError("card_blank") for a card that it cannot use."""

    def __init__(self, device: "SDCard") -> None:
        self._device = device
        self._data = bytearray(SECTOR)
        self._held = -1
        table = self.read(0)
        for first in [0] + [unpack_from("<I", table, at)[0] for at in range(454, 510, 16)]:
            if first < device.ioctl(4, 0) and self._lay_out(first):
                return
        raise OSError("card_blank")

    def read(self, sector: int) -> bytearray:
        """The one buffer, which the next call may fill anew."""
        if sector != self._held:
            self._held = -1
            self._device.readblocks(sector, self._data)
            self._held = sector
        return self._data

    def change(self, sector: int, at: int, layout: str, value: int) -> None:
        data = self.read(sector)
        if unpack_from(layout, data, at)[0] != value:
            pack_into(layout, data, at, value)
            self._device.writeblocks(sector, data)

    def sectors(self, cluster: int) -> range:
        """Those of a cluster. Cluster 0 is FAT16's root folder."""
        if not cluster:
            return range(self._root_sector, self._data_sector)
        first = self._data_sector + (cluster - 2) * self.cluster_sectors
        return range(first, first + self.cluster_sectors)

    def holds(self, cluster: int) -> bool:
        return 2 <= cluster < self._clusters + 2

    def chain(self, cluster: int) -> "Iterator[int]":
        """The clusters from this one on. Only a file's size or content can vouch for them."""
        for _ in range(self._clusters):
            if not self.holds(cluster):
                return
            yield cluster
            cluster = self._link(cluster)

    def ends_at(self, cluster: int) -> bool:
        return self._link(cluster) >= self._end & ~7

    def end_chain(self, cluster: int) -> None:
        """Make `cluster` the last of its chain, in every copy of the FAT."""
        sector, at = self._place(cluster)
        if not self.ends_at(cluster):
            self.change(sector, at, self._layout, self._end)
        self._mirror(sector)

    def is_full(self) -> bool:
        """As far as the volume's own summary says."""
        info = self._info_sector
        return bool(info) and not unpack_from("<I", self.read(info), _FREE_COUNT_AT)[0]

    def settle(self) -> None:
        """After an interruption: the FATs may differ where a cluster was last taken."""
        info = self._info_sector
        if info and not self.is_full():
            last = unpack_from("<I", self.read(info), _FREE_COUNT_AT + 4)[0]
            if self.holds(last):
                # Half of a new cluster's end mark can be a link to beyond the volume.
                for cluster in range(last, min(last + _TAKEN_AT_ONCE, self._clusters + 2)):
                    if self._clusters + 2 <= self._link(cluster) < self._end - 8:
                        self.end_chain(cluster)
                self._mirror(self._place(last)[0])
            # The free count is written last, so it may be stale. If unknown, it is counted anew.
            self.change(info, _FREE_COUNT_AT, "<i", -1)

    def _mirror(self, sector: int) -> None:
        # The cluster that was being added may have its entry in the next sector.
        for original in range(sector, min(sector + 2, self._fat_sector + self._fat_sectors)):
            data = bytes(self.read(original))
            for copy in range(original + self._fat_sectors, self._root_sector, self._fat_sectors):
                if self.read(copy) != data:
                    self._data[:] = data
                    self._device.writeblocks(copy, self._data)

    def _link(self, cluster: int) -> int:
        sector, at = self._place(cluster)
        return unpack_from(self._layout, self.read(sector), at)[0] & self._end

    def _place(self, cluster: int) -> "tuple[int, int]":
        sector, at = divmod(cluster * (4 if self.root else 2), SECTOR)
        return self._fat_sector + sector, at

    def _lay_out(self, first: int) -> bool:
        """Whether a volume begins at this sector. Microsoft's FAT specification, section 3."""
        boot = self.read(first)
        if boot[3:8] == b"EXFAT":
            raise OSError("card_exfat")
        size, per_cluster, reserved, fats, roots, total, _, fat = unpack_from("<HBHBHHBH", boot, 11)
        large_total, large_fat, _, root, info = unpack_from("<IIIIH", boot, 32)
        if boot[510:] != b"\x55\xaa" or size != SECTOR or not (per_cluster and 0 < fats < 3):
            return False
        self.cluster_sectors = per_cluster
        self._fat_sector = first + reserved
        self._fat_sectors = fat or large_fat
        self._root_sector = self._fat_sector + fats * self._fat_sectors
        self._data_sector = self._root_sector + roots * 32 // SECTOR
        self._clusters = (first + (total or large_total) - self._data_sector) // per_cluster
        if self._clusters > _LEAST_FAT32:
            self.root, self._layout, self._end = root, "<I", 0x0FFFFFFF
            self._info_sector = first + info if self.read(first + info)[:4] == b"RRaA" else 0
        else:
            self.root, self._layout, self._end, self._info_sector = 0, "<H", 0xFFFF, 0
        return self._clusters > _LEAST_FAT16
