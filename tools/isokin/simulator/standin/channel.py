"""The board's end of the protocol in wire.py, and the present virtual time."""

import json
import os
from struct import pack_into

from .. import wire
from . import settings

_FULL = 768
_LONG = 128  # data longer than this is not copied into a buffer
_ELAPSE = wire.ELAPSE

_out = open(settings["write_fd"], "wb")  # noqa: SIM115
_in = open(settings["read_fd"], "rb")  # noqa: SIM115
_buffer = bytearray(_FULL + _LONG + 32)
_at = 2
_told_us = 0

reply = bytearray(32)
# The data in a short reply, by the length of its header and then by its own.
_views = {head: [memoryview(reply)[head : head + n] for n in range(9)] for head in (1, 2, 3)}

now_us = 0
asked_us = 0  # when the world last replied
steady_until_us = 0
interrupted = False


def pin(opcode: int) -> None:
    global _at, _told_us, steady_until_us
    at = _at
    if now_us != _told_us:
        pack_into("<BI", _buffer, at, _ELAPSE, now_us - _told_us)
        _told_us = now_us
        at += 5
    _buffer[at] = opcode
    _at = at + 1
    steady_until_us = 0
    if at > _FULL:
        flush()


def send(layout: str, size: int, opcode: int, a: int = 0, b: int = 0, c: int = 0) -> None:
    """Begin a message. `layout`, of `size` bytes, packs the opcode and up to three fields."""
    global _at, _told_us
    if _at > _FULL:
        flush()
    at = _at
    if now_us != _told_us:
        pack_into("<BI", _buffer, at, _ELAPSE, now_us - _told_us)
        _told_us = now_us
        at += 5
    pack_into(layout, _buffer, at, opcode, a, b, c)  # MicroPython ignores spare values
    _at = at + size


def attach_byte(byte: int) -> None:
    global _at
    _buffer[_at] = byte
    _at += 1


def attach(data: "bytes | bytearray | memoryview") -> None:
    """End a message with `data`."""
    global _at
    count = len(data)
    if count > _LONG:
        flush(count)
        _out.write(data)
    else:
        _buffer[_at : _at + count] = data
        _at += count


def flush(following: int = 0) -> None:
    global _at
    if _at > 2:
        pack_into("<H", _buffer, 0, _at - 2 + following)
        try:
            _out.write(_buffer, _at)  # type: ignore[call-arg]
        except OSError:
            _die()
        _at = 2


def ask(head: int, into: "bytearray | memoryview | None" = None) -> None:
    """Wait for a reply: `head` bytes for `reply`, status first, then enough to fill `into`."""
    global asked_us, interrupted
    flush()
    count = 0 if into is None else len(into)
    wanted = head if count > 8 else head + count
    if _in.readinto(reply, wanted) != wanted or reply[0]:  # type: ignore[call-arg]
        if reply[0] != wire.INTERRUPT:
            _die()
        interrupted = True
        reply[0] = wire.OK
    if into is not None:
        if count > 8:
            _in.readinto(into)
        else:
            into[:] = _views[head][count]
    asked_us = now_us


def ask_inputs() -> None:
    send("<B", 1, wire.INPUTS)
    ask(25)


def note(kind: str, value: "str | int") -> None:
    text = json.dumps([kind, value]).encode()
    send("<BH", 3, wire.NOTE, len(text))
    attach(text)


def reset(cause: int) -> None:
    send("<BB", 2, wire.RESET, cause)
    ask(1)


def _die() -> None:
    """End this process at once. Any exception would let the firmware's `finally` blocks run."""
    os.system("kill -KILL $PPID")
