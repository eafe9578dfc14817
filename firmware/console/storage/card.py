"""The SD card's file system, at /sd."""

import errno
import os

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from console.drivers.sdcard import SDCard

ROOT = "/sd"


class Card:
    def __init__(self, device: "SDCard") -> None:
        self.device = device
        self.file: "BinaryIO | None" = None
        """The one file that is open for writing."""
        self._mounted = False

    def mount(self, started: bool = False) -> None:
        """Mount the card that is in the slot, unless it is mounted. Raises OSError."""
        if not self._mounted:
            if not started:
                self.device.start()
            vfs.mount(vfs.VfsFat(self.device), ROOT)  # pyright: ignore[reportArgumentType]
            self._mounted = True

    def forget(self) -> None:
        """Call after any error. FAT's cached state is then stale, and the card may be another."""
        if self.file:
            # Left open, it would be closed when collected, and write to whichever card was in then.
            self.device.muted = True
            self.file.close()
            self.device.muted, self.file = False, None
        if self._mounted:
            self._mounted = False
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
