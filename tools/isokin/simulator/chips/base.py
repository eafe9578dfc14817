"""What every chip shares: the time, and a record of how it was misused."""

from collections import Counter


class Timeline:
    """Virtual time, and the violations seen so far: how often each text, and when first."""

    def __init__(self) -> None:
        self.now_us = 0
        self.violations: Counter[str] = Counter()
        self.first_seen_s: dict[str, float] = {}

    def violate(self, text: str) -> None:
        self.violations[text] += 1
        self.first_seen_s.setdefault(text, self.now_us / 1e6)


class Chip:
    def __init__(self, timeline: Timeline, name: str) -> None:
        self._timeline = timeline
        self.name = name
        self.dead = False

    def violate(self, text: str) -> None:
        self._timeline.violate(f"{self.name}: {text}")

    def power_up(self) -> None:
        """Take the state that follows power-on."""


class SpiChip(Chip):
    """A chip on the sensor bus. All of them take mode 0, most significant bit first."""

    min_hz = 0
    max_hz = 0

    def select(self) -> None:
        raise NotImplementedError

    def exchange(self, data: bytes) -> bytes:
        raise NotImplementedError

    def deselect(self) -> None:
        """The select has gone high."""


class I2cChip(Chip):
    def write(self, data: bytes) -> None:
        raise NotImplementedError

    def read(self, count: int, continued: bool) -> bytes:
        raise NotImplementedError


class RegisterChip(I2cChip):
    """The first byte written sets a pointer, which moves on after each byte of data."""

    size = 0
    _pointer = 0

    def write(self, data: bytes) -> None:
        self._pointer = data[0]
        if self._pointer >= self.size:
            self.violate(f"no register 0x{self._pointer:02X}")
            self._pointer %= self.size
        self._start()
        for value in data[1:]:
            self._store(self._pointer, value)
            self._pointer = self._after(self._pointer)

    def read(self, count: int, continued: bool) -> bytes:
        if not continued:
            self._start()
        data = bytearray()
        for _ in range(count):
            data.append(self._load(self._pointer))
            self._pointer = self._after(self._pointer)
        return bytes(data)

    def _start(self) -> None:
        """A START has addressed the chip."""

    def _after(self, register: int) -> int:
        return (register + 1) % self.size

    def _load(self, register: int) -> int:
        raise NotImplementedError

    def _store(self, register: int, value: int) -> None:
        raise NotImplementedError
