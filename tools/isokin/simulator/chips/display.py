"""SSD1306 on I2C, in the usual 128x64 module, which is upright after commands A1 and C8."""

import random

from isokin.simulator.chips.base import I2cChip, Timeline

WIDTH = 128
HEIGHT = 64
_PAGES = HEIGHT // 8
_BLANK = bytes(WIDTH * _PAGES)
_INVERT = bytes(range(255, -1, -1))

_ONE_BYTE_ONLY = 0x80
_DATA = 0x40
_HORIZONTAL, _VERTICAL, _PAGE = range(3)

# command: (the setting that its argument gives, that setting after reset)
_SETTINGS = {
    0x20: ("addressing", _PAGE),
    0x81: ("contrast", 0x7F),
    0x8D: ("charge_pump", 0x10),
    0xA8: ("multiplex", 63),
    0xD3: ("offset", 0),
    0xD5: ("clock", 0x80),
    0xD9: ("precharge", 0x22),
    0xDA: ("com_pins", 0x12),
    0xDB: ("deselect_level", 0x20),
    0xAD: ("current_reference", 0),
}
# command: (setting, value). Each is 0 after reset.
_SWITCHES = {
    0xA0: ("segments_remapped", 0),
    0xA1: ("segments_remapped", 1),
    0xA4: ("all_lit", 0),
    0xA5: ("all_lit", 1),
    0xA6: ("inverted", 0),
    0xA7: ("inverted", 1),
    0xAE: ("on", 0),
    0xAF: ("on", 1),
    0xC0: ("rows_remapped", 0),
    0xC8: ("rows_remapped", 1),
    0x2E: ("scrolling", 0),
    0xE3: ("no_operation", 0),
} | {0x40 + line: ("start_line", line) for line in range(HEIGHT)}
_ARGUMENTS = dict.fromkeys(_SETTINGS, 1) | {0x21: 2, 0x22: 2}


class Display(I2cChip):
    """`picture` is what a person sees. `version` grows whenever that may have changed."""

    def __init__(self, timeline: Timeline, dice: random.Random) -> None:
        super().__init__(timeline, "display")
        self._dice = dice
        self.version = 0
        self._drawn = (-1, _BLANK)
        self.power_up()

    def power_up(self) -> None:
        self.settings = dict(_SETTINGS.values()) | {name: 0 for name, _ in _SWITCHES.values()}
        self._memory = bytearray(self._dice.randbytes(len(_BLANK)))
        self._command = bytearray()
        self._column = self._page = 0
        self._columns = (0, WIDTH - 1)
        self._pages = (0, _PAGES - 1)
        self.version += 1

    @property
    def picture(self) -> bytes:
        """8 pages of 128 columns, from the top left; a byte's lowest bit is its top pixel."""
        if self._drawn[0] != self.version:
            self._drawn = (self.version, self._draw())
        return self._drawn[1]

    def read(self, count: int, continued: bool) -> bytes:
        return bytes([0x03 if self.settings["on"] else 0x43]) * count

    def write(self, data: bytes) -> None:
        while data:
            control = data[0]
            if control & 0x3F:
                self.violate(f"0x{control:02X} is not a control byte")
            end = 2 if control & _ONE_BYTE_ONLY else len(data)
            if control & _DATA:
                self._fill(data[1:end])
            else:
                for byte in data[1:end]:
                    self._hear(byte)
            data = data[end:]

    def _hear(self, byte: int) -> None:
        self._command.append(byte)
        if len(self._command) > _ARGUMENTS.get(self._command[0], 0):
            self._obey(*self._command)
            self._command.clear()

    def _obey(self, command: int, first: int = 0, second: int = 0) -> None:
        paged = self.settings["addressing"] == _PAGE
        if command in _SWITCHES:
            self._set(*_SWITCHES[command])
        elif command in _SETTINGS:
            if (command == 0x20 and first > _PAGE) or (command == 0xA8 and not 15 <= first <= 63):
                self.violate(f"command 0x{command:02X} cannot take {first}")
            else:
                self._set(_SETTINGS[command][0], first)
        elif command in (0x21, 0x22):
            if paged:
                self.violate("a column or page range was set in page addressing mode")
            elif command == 0x21:
                self._columns = (first % WIDTH, second % WIDTH)
                self._column = first % WIDTH
            else:
                self._pages = (first % _PAGES, second % _PAGES)
                self._page = first % _PAGES
        elif command >= 0x20 and not 0xB0 <= command < 0xB0 + _PAGES:
            self.violate(f"command 0x{command:02X} is undefined or not modelled")
        elif not paged:
            self.violate("a page mode address was set in another addressing mode")
        elif command < 0x10:
            self._column = self._column & 0x70 | command
        elif command < 0x20:
            self._column = (command & 7) << 4 | self._column & 0x0F
        else:
            self._page = command & 7

    def _set(self, name: str, value: int) -> None:
        if self.settings[name] != value:
            self.settings[name] = value
            self.version += 1

    def _fill(self, data: bytes) -> None:
        mode = self.settings["addressing"]
        first, last = (0, WIDTH - 1) if mode == _PAGE else self._columns
        while data:
            room = 1 if mode == _VERTICAL else max(1, last + 1 - self._column)
            run, data = data[:room], data[room:]
            self._put(run)
            if mode == _VERTICAL and self._next_page():
                continue
            self._column += len(run)
            if self._column > last:
                self._column = first
                if mode == _HORIZONTAL:
                    self._next_page()

    def _next_page(self) -> bool:
        """False when it wraps to the first page."""
        more = self._page < self._pages[1]
        self._page = self._page + 1 if more else self._pages[0]
        return more

    def _put(self, run: bytes) -> None:
        # The segment remap acts as data is written, so `_memory` is in the glass's own order.
        column = self._column
        if not self.settings["segments_remapped"]:
            column, run = WIDTH - column - len(run), run[::-1]
        start = self._page * WIDTH + column
        if self._memory[start : start + len(run)] != run:
            self._memory[start : start + len(run)] = run
            self.version += 1

    def _draw(self) -> bytes:
        settings = self.settings
        if self.dead or not settings["on"] or not settings["charge_pump"] & 0x04:
            return _BLANK
        picture = b"\xff" * len(_BLANK) if settings["all_lit"] else bytes(self._memory)
        if settings["inverted"] and not settings["all_lit"]:
            picture = picture.translate(_INVERT)
        rows = self._rows()
        if rows == list(range(HEIGHT)):
            return picture
        moved = bytearray(len(picture))
        for seen, row in enumerate(rows):
            if row is not None:
                for x in range(WIDTH):
                    lit = picture[row // 8 * WIDTH + x] >> row % 8 & 1
                    moved[seen // 8 * WIDTH + x] |= lit << seen % 8
        return bytes(moved)

    def _rows(self) -> list[int | None]:
        """The row of memory that each line of the glass shows, from the top."""
        settings = self.settings
        used = settings["multiplex"] + 1
        shift = settings["start_line"] + settings["offset"]
        scanned = [(line + shift) % HEIGHT for line in range(used)]
        by_common: list[int | None] = [*(scanned[::-1] if settings["rows_remapped"] else scanned)]
        by_common += [None] * (HEIGHT - used)
        if not settings["com_pins"] & 0x10:
            # The glass is wired to alternate sides, so sequential pins interleave its halves.
            by_common = [by_common[line // 2 + line % 2 * 32] for line in range(HEIGHT)]
        return by_common[::-1]
