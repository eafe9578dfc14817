"""An SDHC card in SPI mode, after the SD Physical Layer Simplified Specification, chapter 7."""

import random
from binascii import crc_hqx
from collections.abc import Callable

from isokin.simulator.cardimage import SECTOR, CardImage
from isokin.simulator.chips.base import Chip, Timeline

_IDLE = 0x01
_ILLEGAL = 0x04
_BAD_CRC = 0x08
_BAD_PARAMETER = 0x40
_SINGLE_TOKEN = 0xFE
_MULTIPLE_TOKEN = 0xFC
_STOP_TOKEN = 0xFD
_ACCEPTED = b"\xe5"
_CRC_REJECTED = b"\xeb"
_WRITE_ERROR = b"\xed"
_OUT_OF_RANGE = b"\x08"

_WAKE_CLOCKS = 74
_INIT_MAX_HZ = 400_000
_MAX_HZ = 25_000_000
_HIGH_CAPACITY = 1 << 30
_ACCESS_US = 300
_FOREVER_US = 1 << 40
_APPLICATION = 100  # added to the number of a command that follows CMD55
_WHILE_IDLE = {0, 8, 55, 58, 59, _APPLICATION + 41}
SLOW_US = 500_000


def crc7(data: bytes) -> int:
    """The byte that ends a command or a register: CRC7 and a stop bit."""
    crc = 0
    for byte in data:
        crc = _CRC7[crc ^ byte]
    return crc | 1


def _crc7_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = (crc << 1 ^ (0x12 if crc & 0x80 else 0)) & 0xFF
    return crc


_CRC7 = [_crc7_of_byte(byte) for byte in range(256)]


class SdCard(Chip):
    """The slot, and the card in it if `image` is not None."""

    def __init__(self, timeline: Timeline, dice: random.Random) -> None:
        super().__init__(timeline, "card")
        self._dice = dice
        self.image: CardImage | None = None
        self.stall_chance = 0.0
        self.stall_us: int | None = None  # None: 100 to 250 ms
        self.slow = False
        self.writes = 0
        self.on_write: Callable[[], None] = lambda: None
        self._selected = False
        self.power_up()

    def power_up(self) -> None:
        self._clocks = self._busy_until_us = 0
        self._spi_mode = False
        self._programming: tuple[int, bytes] | None = None
        self._go_idle()

    def insert(self, image: CardImage) -> None:
        self.image = image
        self.power_up()

    def remove(self) -> CardImage | None:
        self.lose_power(torn=True)
        image, self.image = self.image, None
        return image

    def lose_power(self, torn: bool) -> None:
        """A sector still being programmed keeps its old content: all of it, or if torn its end."""
        if self.image and self._programming and self._timeline.now_us < self._busy_until_us:
            sector, old = self._programming
            kept = self._dice.randrange(1, SECTOR) if torn else 0
            self.image.write(sector, self.image.read(sector)[:kept] + old[kept:])
        self.power_up()

    def set_selected(self, selected: bool) -> None:
        if self._selected and not selected:
            if self._block is not None or len(self._unsent) > 2:
                self.violate("deselected in the middle of a block")
            self._command.clear()
            self._unsent, self._block = b"", None
            if not self._multiple:
                self._reading = None
        self._selected = selected

    def steady_us(self, last: int) -> int:
        """For how long the card will go on answering 0xFF with `last`."""
        if not self._selected or self._unsent or self._command or self._block is not None:
            return 0
        now_us = self._timeline.now_us
        if now_us < self._busy_until_us:
            return self._busy_until_us - now_us if last == 0 else 0
        if last != 0xFF:
            return 0
        return _FOREVER_US if self._reading is None else max(0, self._readable_us - now_us)

    def exchange(self, data: bytes, hz: int) -> bytes:
        if self.image is None or not self._selected:
            if hz <= _INIT_MAX_HZ:
                self._clocks += 8 * data.count(0xFF)
            return b"\xff" * len(data)
        if hz > _MAX_HZ:
            self.violate("clock above 25 MHz")
            return b"\xff" * len(data)
        answer = b""
        while data:
            if self._block is not None:
                count = min(len(data), SECTOR + 2 - len(self._block))
                answer += b"\xff" * count
                self._receive(self.image, self._block, data[:count])
            elif data[0] == 0xFF and not self._command:
                count = len(data) - len(data.lstrip(b"\xff"))
                answer += self._send(self.image, count)
            else:
                count = 1
                answer += self._send(self.image, 1)
                self._hear(self.image, data[0], hz)
            data = data[count:]
        return answer

    def _go_idle(self) -> None:
        self._ready = self._checks_crc = self._voltage_agreed = self._application = False
        self._ready_at_us: int | None = None
        self._command = bytearray()
        self._unsent = b""
        self._block: bytearray | None = None
        self._reading: int | None = None
        self._writing: int | None = None
        self._multiple = False
        self._readable_us = 0

    def _send(self, image: CardImage, count: int) -> bytes:
        now_us = self._timeline.now_us
        if len(self._unsent) < count and self._reading is not None and now_us >= self._readable_us:
            inside = self._reading < image.sectors
            self._unsent += _packet(image.read(self._reading)) if inside else _OUT_OF_RANGE
            self._reading = self._reading + 1 if self._multiple and inside else None
            self._readable_us = now_us + _ACCESS_US
        sent, self._unsent = self._unsent[:count], self._unsent[count:]
        return sent.ljust(count, b"\0" if now_us < self._busy_until_us else b"\xff")

    def _hear(self, image: CardImage, byte: int, hz: int) -> None:
        if self._timeline.now_us < self._busy_until_us:
            self.violate("spoken to while busy")
        elif self._command or byte & 0xC0 == 0x40:
            self._command.append(byte)
            if len(self._command) == 6:
                frame = bytes(self._command)
                self._command.clear()
                self._take_command(image, frame, hz)
        elif self._writing is None:
            if self._spi_mode:
                self.violate("MOSI must stay high between commands")
        elif byte == (_MULTIPLE_TOKEN if self._multiple else _SINGLE_TOKEN):
            self._block = bytearray()
        elif byte == _STOP_TOKEN and self._multiple:
            self._writing, self._multiple, self._programming = None, False, None
            self._unsent = b"\xff"
            self._busy_until_us = self._timeline.now_us + _ACCESS_US
        else:
            self.violate("wrong token before a block")

    def _take_command(self, image: CardImage, frame: bytes, hz: int) -> None:
        number = (frame[0] & 0x3F) + (_APPLICATION if self._application else 0)
        self._application = False
        if number == _APPLICATION:
            number = 0
        if not self._spi_mode and number != 0:
            return  # as from a host that has not yet noticed a change of card
        checked = self._checks_crc or not self._spi_mode or number == 8
        if not self._ready and hz > _INIT_MAX_HZ:
            self.violate("clock above 400 kHz before the card is ready")
        elif not self._spi_mode and self._clocks < _WAKE_CLOCKS:
            self.violate("CMD0 before 74 slow clocks with the select high")
        elif not frame[5] & 1:
            self.violate("command without its stop bit")
        elif checked and frame[5] != crc7(frame[:5]):
            self.violate("bad CRC7")
            if self._spi_mode:
                self._respond(_BAD_CRC)
        elif not self._ready and number not in _WHILE_IDLE:
            self._refuse(f"CMD{number % _APPLICATION} before the card is ready")
        elif number not in (0, 12) and (self._reading is not None or self._writing is not None):
            self._refuse("command in the middle of a transfer")
        else:
            self._obey(image, number, int.from_bytes(frame[1:5]))

    def _obey(self, image: CardImage, number: int, argument: int) -> None:
        if number in (17, 18, 24, 25):
            self._begin_transfer(image, number, argument)
        elif number == 0:
            self._spi_mode = True
            self._go_idle()
            self._respond()
        elif number == 8:
            self._voltage_agreed = argument >> 8 == 1
            self._respond(0, (argument & (0x1FF if self._voltage_agreed else 0xFF)).to_bytes(4))
        elif number == 9:
            self._respond(0, b"\xff" + _packet(_csd(image.sectors)))
        elif number == 10:
            identity = b"\0SMSIMUL\x10" + image.serial.to_bytes(4) + b"\x01\x91"
            self._respond(0, b"\xff" + _packet(identity + bytes([crc7(identity)])))
        elif number == 12:
            self._reading, self._writing, self._multiple = None, None, False
            self._respond()
            self._unsent = b"\x3f" + self._unsent  # a stuff byte, left over from the data
        elif number == 13:
            self._respond(0, b"\0")
        elif number == 16:
            self._respond(0 if argument == SECTOR else _BAD_PARAMETER)
        elif number == 55:
            self._application = True
            self._respond()
        elif number == 58:
            self._respond(0, b"\xc0\xff\x80\x00" if self._ready else b"\x00\xff\x80\x00")
        elif number == 59:
            self._checks_crc = bool(argument & 1)
            self._respond()
        elif number == _APPLICATION + 41:
            self._initialise(argument)
        else:
            self._refuse(f"CMD{number % _APPLICATION} is undefined or not modelled")

    def _initialise(self, argument: int) -> None:
        now_us = self._timeline.now_us
        if not (self._voltage_agreed and argument & _HIGH_CAPACITY):
            self.violate("an SDHC card needs CMD8, and HCS in ACMD41")
        elif self._ready_at_us is None:
            self._ready_at_us = now_us + self._dice.randrange(50_000, 300_000)
        else:
            self._ready = now_us >= self._ready_at_us
        self._respond()

    def _begin_transfer(self, image: CardImage, number: int, sector: int) -> None:
        if sector >= image.sectors:
            self.violate("sector beyond the card's end")
            self._respond(_BAD_PARAMETER)
            return
        self._multiple = number in (18, 25)
        if number < 24:
            self._reading, self._readable_us = sector, self._timeline.now_us + _ACCESS_US
        else:
            self._writing = sector
        self._respond()

    def _respond(self, flags: int = 0, rest: bytes = b"") -> None:
        delay = b"\xff" * self._dice.choice((1, 1, 1, 2))
        self._unsent = delay + bytes([flags | (0 if self._ready else _IDLE)]) + rest

    def _refuse(self, why: str) -> None:
        self.violate(why)
        self._respond(_ILLEGAL)

    def _receive(self, image: CardImage, block: bytearray, data: bytes) -> None:
        block += data
        sector = self._writing
        if len(block) < SECTOR + 2 or sector is None:
            return
        self._block = None
        self._writing = sector + 1 if self._multiple else None
        if self._checks_crc and crc_hqx(block, 0):
            self.violate("bad CRC16")
            self._unsent = _CRC_REJECTED
        elif sector >= image.sectors:
            self._unsent = _WRITE_ERROR
        else:
            self._programming = (sector, image.read(sector))
            image.write(sector, bytes(block[:SECTOR]))
            self._unsent = _ACCEPTED
            self._busy_until_us = self._timeline.now_us + self._write_time_us()
            self.writes += 1
            self.on_write()

    def _write_time_us(self) -> int:
        if self.slow:
            return SLOW_US
        if self._dice.random() < self.stall_chance:
            return self.stall_us or self._dice.randrange(100_000, 250_000)
        return self._dice.randrange(700, 2500)


def _packet(data: bytes) -> bytes:
    return bytes([_SINGLE_TOKEN]) + data + crc_hqx(data, 0).to_bytes(2)


def _csd(sectors: int) -> bytes:
    """Version 2.0, in which the size counts units of 512 KiB, less one."""
    size = (sectors // 1024 - 1).to_bytes(3)
    register = bytes.fromhex("400e00325b5900") + size + bytes.fromhex("7f800a4000")
    return register + bytes([crc7(register)])
