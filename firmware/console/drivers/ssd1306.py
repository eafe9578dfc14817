"""A 128x64 SSD1306 or SSD1309 display on I2C."""

from binascii import crc32

import framebuf
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import I2C, Bytes

WIDTH = 128
HEIGHT = 64

_COMMANDS = const(0x00)
_DATA = const(0x40)
_SET_UP = (
    b"\xd5\x80"  # clock
    b"\xa8\x3f"  # 64 rows
    b"\xd3\x00\x40"  # no offset, start at line 0
    b"\x8d\x14"  # charge pump on
    b"\x20\x00"  # horizontal addressing
    b"\xa1\xc8"  # column 0 at the left, row 0 at the top
    b"\xda\x12"  # row pins interleaved
    b"\xd9\xf1\xdb\x30"  # precharge and deselect levels
    b"\xa4\xa6"  # show memory, not inverted
)
_ON = b"\xaf"
_SHOWS_BETWEEN_SETUPS = const(60)


class Display:
    """Draw on `frame`, then `show`. A display that fails is set up afresh by the next `show`."""

    def __init__(self, i2c: "I2C", address: int) -> None:
        self._pixels = bytearray(WIDTH * HEIGHT // 8)
        self._shown = [0] * (HEIGHT // 8)  # each page's checksum
        self.frame = framebuf.FrameBuffer(self._pixels, WIDTH, HEIGHT, framebuf.MONO_VLSB)
        self.ready = False
        self._i2c = i2c
        self._address = address
        self._contrast = 0xCF
        self._shows = 0

    def set_contrast(self, level: int) -> None:
        if level != self._contrast:
            self._contrast = level
            self.ready = False

    def show(self) -> None:
        """Send the pages that changed, one transfer each, so that the tick can run in between."""
        pixels = memoryview(self._pixels)
        # A dip in its supply blanks the panel, which goes on acknowledging and cannot be read.
        self._shows = (self._shows + 1) % _SHOWS_BETWEEN_SETUPS
        if not self._shows:
            self.ready = False
        try:
            if not self.ready:
                self._send(_COMMANDS, _SET_UP + bytes((0x81, self._contrast)))
            for page in range(HEIGHT // 8):
                row = pixels[page * WIDTH : (page + 1) * WIDTH]
                check = crc32(row)
                if not self.ready or check != self._shown[page]:
                    self._send(_COMMANDS, bytes((0x21, 0, WIDTH - 1, 0x22, page, page)))
                    self._send(_DATA, row)
                    self._shown[page] = check
            if not self.ready:
                self._send(_COMMANDS, _ON)
            self.ready = True
        except OSError:
            self.ready = False

    def _send(self, control: int, data: "Bytes") -> None:
        self._i2c.writeto_mem(self._address, control, data)
