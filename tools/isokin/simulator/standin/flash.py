"""The internal flash, as a block device for littlefs. No callback runs while it is written."""

from .. import wire
from . import channel, clock, settings

_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6
_READ_US = 20


class Flash:
    def readblocks(self, block: int, into: bytearray, offset: int = 0) -> None:
        channel.send("<BIH", 7, wire.FLASH_READ, block * wire.FLASH_BLOCK + offset, len(into))
        channel.ask(1, into)
        clock.spend(_READ_US + len(into) // 16)

    def writeblocks(self, block: int, data: bytearray, offset: int = 0) -> None:
        channel.send("<BIH", 7, wire.FLASH_PROGRAM, block * wire.FLASH_BLOCK + offset, len(data))
        channel.attach(data)
        clock.spend(len(data) * wire.FLASH_PROGRAM_US_PER_BYTE)

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _ERASE:
            channel.send("<BI", 5, wire.FLASH_ERASE, block * wire.FLASH_BLOCK)
            clock.spend(wire.FLASH_ERASE_US)
        sizes = {_BLOCK_COUNT: settings["flash_blocks"], _BLOCK_SIZE: wire.FLASH_BLOCK}
        return sizes.get(operation, 0)
