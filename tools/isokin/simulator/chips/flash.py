"""The processor's own NOR flash, where its file system lives."""

from isokin.simulator import wire
from isokin.simulator.chips.base import Chip, Timeline


class Flash(Chip):
    """`erases` counts the wear of each block."""

    def __init__(self, timeline: Timeline, blocks: int) -> None:
        super().__init__(timeline, "flash")
        self.data = bytearray(b"\xff" * (blocks * wire.FLASH_BLOCK))
        self.erases = [0] * blocks
        self._last = (0, b"", 0, 0)  # offset, the bytes that were there, start and length in us

    def read(self, offset: int, count: int) -> bytes:
        return bytes(self.data[offset : offset + count])

    def program(self, offset: int, data: bytes) -> None:
        """Programming only clears bits."""
        old = self.read(offset, len(data))
        new = (int.from_bytes(old) & int.from_bytes(data)).to_bytes(len(data))
        self._change(offset, new, len(data) * wire.FLASH_PROGRAM_US_PER_BYTE)

    def erase(self, offset: int) -> None:
        self.erases[offset // wire.FLASH_BLOCK] += 1
        self._change(offset, b"\xff" * wire.FLASH_BLOCK, wire.FLASH_ERASE_US)

    def lose_power(self) -> None:
        """An operation still under way is left part done."""
        offset, old, start_us, length_us = self._last
        if length_us:
            done = len(old) * (self._timeline.now_us - start_us) // length_us
            self.data[offset + done : offset + len(old)] = old[done:]
        self._last = (0, b"", 0, 0)

    def _change(self, offset: int, new: bytes, length_us: int) -> None:
        self._last = (offset, self.read(offset, len(new)), self._timeline.now_us, length_us)
        self.data[offset : offset + len(new)] = new
