"""The SD card's file system, at /sd."""

import errno
import os

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.drivers.sdcard import SDCard
    from console.hardware import Buffer

ROOT = "/sd"


class _Lease:
    """One mount's hold on the card. Once it has ended, all transfers come to nothing.

    That is how a file is closed after an error. Left open, it would be closed when collected, and
    write its stale sectors to whichever card is then in the slot.
    """

    def __init__(self, device: "SDCard") -> None:
        self.device: "SDCard | None" = device

    def readblocks(self, block: int, buffer: "Buffer") -> None:
        if self.device:
            self.device.readblocks(block, buffer)

    def writeblocks(self, block: int, buffer: "Buffer") -> None:
        if self.device:
            self.device.writeblocks(block, buffer)

    def ioctl(self, operation: int, argument: int) -> int:
        return self.device.ioctl(operation, argument) if self.device else 0


class Card:
    def __init__(self, device: "SDCard") -> None:
        self.device = device
        self.file: "BinaryIO | None" = None
        """The one file that is open for writing."""
        self._lease: "_Lease | None" = None

    def mount(self, started: bool = False) -> None:
        """Mount the card that is in the slot, unless it is mounted. Raises OSError."""
        if not self._lease:
            if not started:
                self.device.start()
            lease = _Lease(self.device)
            vfs.mount(vfs.VfsFat(lease), ROOT)  # pyright: ignore[reportArgumentType]
            self._lease = lease

    def forget(self) -> None:
        """Call after any error. FAT's cached state is then stale, and the card may be another."""
        if self._lease:
            self._lease.device = None
            if self.file:
                self.file.close()
            self._lease = self.file = None
            vfs.umount(ROOT)


def make_folder(path: str) -> None:
    if size(path) is None:
        os.mkdir(path)


def size(path: str) -> "int | None":
    """The size of a file, or None if there is none. Other errors are raised."""
    try:
        return os.stat(path)[6]
    except OSError as error:
        if error.args[0] != errno.ENOENT:
            raise
        return None
