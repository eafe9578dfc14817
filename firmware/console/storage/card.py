"""The SD card's file system, at /sd."""

import errno
import os

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.drivers.sdcard import SDCard

ROOT = "/sd"


class Card:
    def __init__(self, device: "SDCard") -> None:
        self.mounted = False
        self._device = device

    def mount(self) -> None:
        """Mount the card that is in the slot, unless it is mounted. Raises OSError."""
        if not self.mounted:
            self._device.start()
            vfs.mount(vfs.VfsFat(self._device), ROOT)  # pyright: ignore[reportArgumentType]
            self.mounted = True

    def forget(self) -> None:
        """Call after any error. FAT's cached state is then stale, and the card may be another."""
        if self.mounted:
            self.mounted = False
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
