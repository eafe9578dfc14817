"""The world's end of the protocol in wire.py."""

import contextlib
import json
import struct
from collections.abc import Callable
from typing import BinaryIO

from isokin.simulator import wire
from isokin.simulator.buses import SpiBus
from isokin.simulator.world import Halt, World

_FIELDS = {opcode: struct.Struct(fields) for opcode, fields in wire.FIELDS.items()}
_SPI_REPLY = struct.Struct("<BH")
_INPUTS_REPLY = struct.Struct("<BQQII")
# For messages that end with data: which of their fields gives its length.
_DATA_LENGTH = {
    wire.SPI_WRITE: 1,
    wire.SPI_EXCHANGE: 1,
    wire.I2C: 1,
    wire.FLASH_PROGRAM: 1,
    wire.NOTE: 0,
}


class Restart(Exception):
    """The processor resets. `cause` is wire.BY_SOFTWARE or wire.BY_WATCHDOG."""

    def __init__(self, cause: int) -> None:
        self.cause = cause


class Link:
    """Serves one life of a board. `note` is given the kind and the value of each NOTE."""

    def __init__(
        self, world: World, reader: BinaryIO, writer: BinaryIO, note: Callable[[str, object], None]
    ) -> None:
        self._world = world
        self._parts = parts = world.electronics
        self._reader = reader
        self._writer = writer
        self._reply = writer.write
        self._note = note
        self._buses = [SpiBus() for _ in range(4)]
        self._pins = [
            parts.pin_action(gpio, level) for level in (False, True, None) for gpio in range(64)
        ]
        handlers: dict[int, Callable[..., None]] = {
            wire.ELAPSE: world.elapse,
            wire.PWM: lambda gpio, duty: parts.set_pwm(gpio, duty / 65535),
            wire.SPI_SETUP: self._spi_setup,
            wire.SPI_WRITE: self._spi_write,
            wire.SPI_EXCHANGE: self._spi_exchange,
            wire.SPI_READ: lambda bus, count, fill: self._spi_exchange(
                bus, count, bytes([fill]) * count
            ),
            wire.I2C_SETUP: parts.set_up_i2c,
            wire.I2C: self._i2c,
            wire.INPUTS: self._inputs,
            wire.FLASH_READ: self._flash_read,
            wire.FLASH_PROGRAM: lambda offset, _, data: parts.flash.program(offset, data),
            wire.FLASH_ERASE: parts.flash.erase,
            wire.NOTE: lambda _, data: note(*json.loads(data)),
            wire.RESET: self._reset,
        }
        self._messages = {
            opcode: (
                handler,
                _FIELDS[opcode].unpack_from,
                _FIELDS[opcode].size,
                _DATA_LENGTH.get(opcode),
            )
            for opcode, handler in handlers.items()
        }

    def serve(self) -> None:
        """Returns if the board goes away. Raises Halt or Restart otherwise."""
        with contextlib.suppress(BrokenPipeError):
            while batch := self._next_batch():
                self._run(batch)

    def dismiss(self, halt: Halt) -> None:
        """Tell the board to stop, and take only its notes until it has gone."""
        with contextlib.suppress(BrokenPipeError):
            self._reply(bytes([halt.status]))
        self._writer.close()
        self._pins = [_ignore] * len(self._pins)
        for opcode, message in self._messages.items():
            if opcode != wire.NOTE:
                self._messages[opcode] = (_ignore, *message[1:])
        self.serve()

    def _next_batch(self) -> bytes:
        length = int.from_bytes(self._reader.read(2), "little")
        batch = self._reader.read(length)
        return batch if len(batch) == length else b""

    def _run(self, batch: bytes) -> None:
        pins, messages, first_message = self._pins, self._messages, wire.ELAPSE
        at, end = 0, len(batch)
        while at < end:
            opcode = batch[at]
            at += 1
            if opcode < first_message:
                pins[opcode]()
                continue
            handler, unpack, size, length_field = messages[opcode]
            fields = unpack(batch, at)
            at += size
            if length_field is None:
                handler(*fields)
            else:
                start = at
                at += fields[length_field]
                handler(*fields, batch[start:at])

    def _status(self) -> int:
        if self._world.ctrl_c:
            self._world.ctrl_c = False
            return wire.INTERRUPT
        return wire.OK

    def _spi_setup(self, number: int, sck: int, mosi: int, miso: int, mode: int, hz: int) -> None:
        bus = self._buses[number] = self._parts.spi_bus(sck, mosi, miso)
        bus.mode, bus.hz = mode, hz

    def _spi_write(self, number: int, count: int, data: bytes) -> None:
        if count:
            self._buses[number].transfer(data)

    def _spi_exchange(self, number: int, count: int, data: bytes) -> None:
        world, bus = self._world, self._buses[number]
        answer = bus.transfer(data) if count else b""
        steady_us = count and bus.steady_us(answer[-1])
        if steady_us:
            # No promise reaches past the next moment at which the world may change.
            steady_us = min(steady_us, world.next_event_us - world.now_us)
        self._reply(_SPI_REPLY.pack(self._status(), steady_us) + answer)

    def _i2c(self, address: int, _: int, count: int, data: bytes) -> None:
        outcome, answer = self._parts.i2c.transact(address, data, count)
        self._reply(bytes([self._status(), outcome]) + answer)

    def _inputs(self) -> None:
        self._parts.refresh()
        plant = self._world.plant
        meter = (plant.half_pulses // 2 & 0xFFFFFFFF, round(1000 * plant.pulses_per_s))
        self._reply(_INPUTS_REPLY.pack(self._status(), *self._parts.levels(), *meter))

    def _flash_read(self, offset: int, count: int) -> None:
        data = self._parts.flash.read(offset, count).ljust(count, b"\xff")
        self._reply(bytes([self._status()]) + data)

    def _reset(self, cause: int) -> None:
        raise Restart(cause)


def _ignore(*fields: object) -> None:
    pass
