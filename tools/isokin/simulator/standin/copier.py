"""A program of its own: copies a folder into an image of a FAT or littlefs volume, or out of it."""

import os

import vfs  # type: ignore[import-not-found]

from .. import wire

_SECTOR = 512
_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6
_FOLDER = 0x4000


class _Image:
    def __init__(self, path: str, block_size: int) -> None:
        self._file = open(path, "r+b")  # noqa: SIM115
        self._block_size = block_size
        self._blocks = os.stat(path)[6] // block_size

    def readblocks(self, block: int, into: bytearray, offset: int = 0) -> None:
        self._file.seek(block * self._block_size + offset)
        self._file.readinto(into)

    def writeblocks(self, block: int, data: "bytes | bytearray", offset: int = 0) -> None:
        self._file.seek(block * self._block_size + offset)
        self._file.write(data)

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _ERASE:
            self.writeblocks(block, b"\xff" * self._block_size)
        return {_BLOCK_COUNT: self._blocks, _BLOCK_SIZE: self._block_size}.get(operation, 0)


def main(settings: dict) -> None:
    size = settings["program_size"]
    image = _Image(settings["image"], wire.FLASH_BLOCK if size else _SECTOR)
    try:
        vfs.mount(
            vfs.VfsLfs2(image, progsize=size, mtime=False) if size else vfs.VfsFat(image), "/volume"
        )
    except OSError:
        if not settings["inward"]:
            return
        if not size:
            raise
        vfs.VfsLfs2.mkfs(image, progsize=size, mtime=False)
        vfs.mount(vfs.VfsLfs2(image, progsize=size, mtime=False), "/volume")
    if settings["inward"]:
        _copy(settings["folder"], "/volume")
    else:
        _copy("/volume", settings["folder"])
    vfs.umount("/volume")


def _copy(source: str, target: str) -> None:
    # In order of name, so that the same files always give the same layout.
    for name in sorted(os.listdir(source)):
        old, new = source + "/" + name, target + "/" + name
        if os.stat(old)[0] & _FOLDER:
            if name not in os.listdir(target):
                os.mkdir(new)
            _copy(old, new)
            continue
        with open(old, "rb") as reader, open(new, "wb") as writer:
            while chunk := reader.read(4096):
                writer.write(chunk)
