"""An SD card in SPI mode, as a block device for `vfs.VfsFat`.

Every wait has a deadline in time, every response is checked, and data carries a CRC both ways.
A failure raises OSError, after which the card must be started again.
"""

import errno
import time

from micropython import const

from console.drivers.sd_crc import crc7, crc16

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from console.hardware import SPI, Buffer, Bytes, Output, Ticks

_BLOCK = const(512)
_START_BAUD = const(250_000)
_BAUD = const(5_000_000)

# The standard allows a card 1 s to start, 100 ms to read and 500 ms to write. Worn ones take more.
_START_MS = const(1500)
_READ_MS = const(300)
_BUSY_MS = const(1500)

_GO_IDLE = const(0)
_SEND_IF_COND = const(8)
_SEND_CSD = const(9)
_SEND_STATUS = const(13)
_SET_BLOCKLEN = const(16)
_READ_BLOCK = const(17)
_WRITE_BLOCK = const(24)
_SEND_OP_COND = const(41)
_APP_CMD = const(55)
_READ_OCR = const(58)
_CRC_ON_OFF = const(59)

_IDLE = const(0x01)
_ILLEGAL_COMMAND = const(0x04)
_DATA_TOKEN = const(0xFE)
_DATA_ACCEPTED = const(0x05)
_TRIES = const(2)

_IOCTL_BLOCK_COUNT = const(4)
_IOCTL_BLOCK_SIZE = const(5)


class SDCard:
    def __init__(self, spi: "SPI", select: "Output") -> None:
        self.while_waiting: "Callable[[], None] | None" = None
        """Called during a wait, so that the caller can show that it is still alive."""
        self.muted = False
        """While it is set, transfers do nothing and succeed."""
        self._spi = spi
        self._select = select
        self._byte = bytearray(1)
        self._packet = bytearray(6)
        self._blocks = 0
        self._address_step = 1

    def start(self) -> None:
        """Wake the card that is in the slot now. Raises ENODEV if there is none."""
        self._blocks = 0
        self._spi.init(baudrate=_START_BAUD)
        self._select(1)
        self._spi.write(b"\xff" * 10)
        try:
            self._negotiate()
            self._spi.init(baudrate=_BAUD)
            csd = bytearray(16)
            self._read(_SEND_CSD, 0, csd)
            self._blocks = _capacity_blocks(csd)
        finally:
            self._release()

    def readblocks(self, block: int, buffer: "Buffer") -> None:
        self._transfer(self._read, _READ_BLOCK, block, buffer)

    def writeblocks(self, block: int, buffer: "Buffer") -> None:
        self._transfer(self._write, _WRITE_BLOCK, block, buffer)

    def ioctl(self, operation: int, argument: int) -> int:
        if operation == _IOCTL_BLOCK_COUNT:
            return self._blocks
        return _BLOCK if operation == _IOCTL_BLOCK_SIZE else 0

    def _transfer(
        self, move: "Callable[[int, int, Buffer], None]", command: int, block: int, buffer: "Buffer"
    ) -> None:
        if self.muted:
            return
        view = memoryview(buffer)
        for start in range(0, len(view), _BLOCK):
            address = (block + start // _BLOCK) * self._address_step
            for tries_left in range(_TRIES - 1, -1, -1):
                if not self._blocks:
                    raise OSError(errno.ENODEV)
                try:
                    move(command, address, view[start : start + _BLOCK])
                    break
                except OSError:
                    if not tries_left:
                        # Another card may be in the slot by the next call.
                        self._blocks = 0
                        raise
                finally:
                    self._release()

    def _negotiate(self) -> None:
        # A card that a reset caught in mid-transfer may miss the first resets.
        if not any(self._command(_GO_IDLE, 0) == _IDLE for _ in range(3)):
            raise OSError(errno.ENODEV)
        version_2 = not self._command(_SEND_IF_COND, 0x1AA) & _ILLEGAL_COMMAND
        if version_2 and self._spi_bytes(4)[2:] != b"\x01\xaa":
            raise OSError(errno.EIO)
        self._require(_CRC_ON_OFF, 1, _IDLE)
        began = time.ticks_ms()
        while True:
            self._command(_APP_CMD, 0)
            if self._command(_SEND_OP_COND, 0x40000000 if version_2 else 0) == 0:
                break
            self._pause(began, _START_MS)
        self._require(_READ_OCR, 0)
        high_capacity = self._spi_bytes(4)[0] & 0x40 and version_2
        self._address_step = 1 if high_capacity else _BLOCK
        if not high_capacity:
            self._require(_SET_BLOCKLEN, _BLOCK)

    def _read(self, command: int, address: int, buffer: "Buffer") -> None:
        self._require(command, address)
        began = time.ticks_ms()
        while (token := self._next()) == 0xFF:
            self._pause(began, _READ_MS)
        if token != _DATA_TOKEN:
            raise OSError(errno.EIO)
        self._spi.readinto(buffer, 0xFF)
        crc = self._spi_bytes(2)
        if crc[0] << 8 | crc[1] != crc16(buffer):
            raise OSError(errno.EIO)

    def _write(self, command: int, address: int, data: "Bytes") -> None:
        crc = crc16(data)
        self._require(command, address)
        self._spi.write(b"\xff\xfe")
        self._spi.write(data)
        self._spi.write(bytes((crc >> 8, crc & 0xFF)))
        if self._next() & 0x1F != _DATA_ACCEPTED:
            raise OSError(errno.EIO)
        # Acceptance covers only the CRC. A fault in programming shows in the status afterwards.
        self._require(_SEND_STATUS, 0)
        if self._next():
            raise OSError(errno.EIO)

    def _require(self, command: int, argument: int, response: int = 0) -> None:
        if self._command(command, argument) != response:
            raise OSError(errno.EIO)

    def _command(self, command: int, argument: int) -> int:
        """Send a command once the card is ready. Returns its R1 response, or 0xFF for none."""
        self._select(0)
        began = time.ticks_ms()
        while self._next() != 0xFF and command != _GO_IDLE:
            self._pause(began, _BUSY_MS)
        packet = self._packet
        packet[0] = 0x40 | command
        packet[1:5] = argument.to_bytes(4, "big")
        packet[5] = crc7(packet[:5])
        self._spi.write(packet)
        for _ in range(9):
            if not (response := self._next()) & 0x80:
                return response
        return 0xFF

    def _pause(self, began: "Ticks", limit_ms: int) -> None:
        waited_ms = time.ticks_diff(time.ticks_ms(), began)
        if waited_ms > limit_ms:
            raise OSError(errno.ETIMEDOUT)
        if self.while_waiting:
            self.while_waiting()
        time.sleep_ms(1 if waited_ms < 20 else 5)

    def _next(self) -> int:
        self._spi.readinto(self._byte, 0xFF)
        return self._byte[0]

    def _spi_bytes(self, count: int) -> bytearray:
        data = bytearray(count)
        self._spi.readinto(data, 0xFF)
        return data

    def _release(self) -> None:
        self._select(1)
        self._spi.write(b"\xff")


def _capacity_blocks(csd: bytearray) -> int:
    if csd[0] >> 6 == 1:
        return (((csd[7] & 0x3F) << 16 | csd[8] << 8 | csd[9]) + 1) * 1024
    if csd[0] >> 6 == 0:
        size = (csd[6] & 0x03) << 10 | csd[7] << 2 | csd[8] >> 6
        multiplier = (csd[9] & 0x03) << 1 | csd[10] >> 7
        return size + 1 << multiplier + 2 + (csd[5] & 0x0F) - 9
    raise OSError(errno.EIO)
