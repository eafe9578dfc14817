"""`machine.Pin` and `machine.PWM`."""

from .. import wire
from . import channel, clock, settings

_RP2 = settings["port"] == "rp2"
_GPIOS = range(30) if _RP2 else [n for n in range(40) if n not in (20, 24, 28, 29, 30, 31)]
_ESP32_FLASH = range(6, 12)
_ESP32_FIRST_INPUT_ONLY = 34
_READ_US = 5
_UNCHANGED = -1

_pins: "dict[int, Pin]" = {}


class Pin:
    """There is one object for each GPIO. Its `owner` is the peripheral that has taken it over."""

    IN = 0 if _RP2 else 1
    OUT = 1 if _RP2 else 3
    OPEN_DRAIN = 2 if _RP2 else 7
    PULL_UP = 1 if _RP2 else 2
    PULL_DOWN = 2 if _RP2 else 1

    def __new__(cls, id: "int | Pin", *args: object, **options: object) -> "Pin":
        if isinstance(id, Pin):
            return id
        if id not in _GPIOS:
            raise ValueError("invalid pin")
        if id not in _pins:
            pin = _pins[id] = object.__new__(cls)
            pin.gpio = id
            pin._mode, pin._pull, pin._level = Pin.IN, None, 0
            pin._opcodes = pin.owner = None
        return _pins[id]

    def __init__(self, id: "int | Pin", *args: "int | None", **options: "int | None") -> None:
        self.gpio: int
        if args or options:
            self.init(*args, **options)

    def init(
        self, mode: "int | None" = None, pull: "int | None" = _UNCHANGED, *, value: object = None
    ) -> None:
        if mode not in (None, Pin.IN):
            self.check_output()
        if value is not None:
            self._level = 1 if value else 0
        if pull != _UNCHANGED or _RP2:
            has_pulls = _RP2 or self.gpio < _ESP32_FIRST_INPUT_ONLY
            self._pull = pull if has_pulls and pull != _UNCHANGED else None
        if mode is not None:
            self._mode = mode
            self.owner: object = None
        if self.owner is None:
            low, high = wire.DRIVE_LOW + self.gpio, wire.DRIVE_HIGH + self.gpio
            free = wire.RELEASE + self.gpio
            levels = {Pin.OUT: (low, high), Pin.OPEN_DRAIN: (low, free)}
            self._opcodes: "tuple[int, int] | None" = levels.get(self._mode)
            channel.pin(self._opcodes[self._level] if self._opcodes else free)

    def __call__(self, level: object = None) -> "int | None":
        if level is None:
            return self._read()
        level = 1 if level else 0
        if level != self._level:
            self._level = level
            if self._opcodes:
                channel.pin(self._opcodes[level])
        return None

    value = __call__

    def on(self) -> None:
        self(1)

    def off(self) -> None:
        self(0)

    def toggle(self) -> None:
        self(not self._level)

    def check_output(self) -> None:
        if not _RP2 and self.gpio >= _ESP32_FIRST_INPUT_ONLY:
            raise ValueError("pin can only be input")
        if not _RP2 and self.gpio in _ESP32_FLASH:
            channel.note("violation", "GPIO %d belongs to the flash" % self.gpio)

    def give_to(self, owner: object) -> None:
        self.owner, self._opcodes = owner, None
        channel.pin(wire.RELEASE + self.gpio)

    def _read(self) -> int:
        clock.spend(_READ_US)
        if self._opcodes and (self._mode == Pin.OUT or not self._level):
            return self._level
        channel.ask_inputs()
        byte, bit = self.gpio >> 3, 1 << (self.gpio & 7)
        if channel.reply[9 + byte] & bit:
            return 0
        return 1 if channel.reply[1 + byte] & bit or self._pull == Pin.PULL_UP else 0


class PWM:
    def __init__(self, pin: "Pin | int", *, freq: int = 0, duty_u16: "int | None" = None) -> None:
        self._pin = Pin(pin)
        self._pin.check_output()
        self._pin.give_to(self)
        # Left to itself, an ESP32 starts at half duty and an RP2040 does not start.
        self._hz, self._duty = (0, 0) if _RP2 else (5000, 32768)
        self._sent = 0
        self.init(freq=freq, duty_u16=duty_u16)

    def init(self, *, freq: int = 0, duty_u16: "int | None" = None) -> None:
        self._hz = freq or self._hz
        if _RP2 and 0 < self._hz < 8:
            raise ValueError("freq too small")
        self.duty_u16(self._duty if duty_u16 is None else duty_u16)

    def freq(self, hz: "int | None" = None) -> "int | None":
        return self._hz if hz is None else self.init(freq=hz)

    def duty_u16(self, duty: "int | None" = None) -> "int | None":
        if duty is None:
            return self._duty
        if not isinstance(duty, int):
            raise TypeError("can't convert to int")
        if not 0 <= duty <= 65535:
            if not _RP2:
                raise ValueError("duty_u16 must be from 0 to 65536")
            duty = 65535  # a negative one too, which the port takes as unsigned
        self._duty = duty
        self._output(duty if self._hz else 0)
        return None

    def deinit(self) -> None:
        """An RP2040's pin freezes where it was: here, always at the worse level."""
        self._output(65535 if _RP2 and self._sent else 0)
        self._hz = 0

    def _output(self, duty: int) -> None:
        if duty != self._sent and self._pin.owner is self:
            self._sent = duty
            channel.send("<BBH", 4, wire.PWM, self._pin.gpio, duty)
