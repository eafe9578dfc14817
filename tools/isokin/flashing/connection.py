"""A console's MicroPython prompt, reached with mpremote, with its watchdog kept fed."""

import ast
import base64
import os
import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, cast

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport
from serial import Serial

from isokin.errors import Failure, InputError

RUN_IN_PROGRESS = b"isokin: run in progress"

# USB holds back what a console printed while nobody listened, perhaps during a run long over.
_BACKLOG_S = 0.3
# The console announces a run each second, but a stalling card can hold it up for several.
_LISTEN_S = 5.0
_PROMPT_TRIES = 8
_PROMPT_WAIT_S = 1.0
_REPLY_WAIT_S = 10

# Each command must end well within the watchdog's 8 s and fit a fragmented heap.
_CHUNK_BYTES = 1536
_HASH_STEP_BYTES = 16384

_CTRL_B = b"\x02"
_CTRL_C = b"\x03"
_LINK_ERRORS = (TransportError, OSError, struct.error)

# The watchdog is fed by each command, not by a timer: if this computer goes away, it restarts the
# console. A soft reset would not stop it, so none is made.
_WATCHDOG = "import machine\n_watchdog = machine.WDT(timeout=8000)"
_HELPERS = """
import binascii, gc, hashlib, os
gc.collect()
def _open(path):
    global _file, _hash
    _file, _hash = open(path, "rb"), hashlib.sha256()
def _take(count):
    data = _file.read(count)
    _hash.update(data)
    return data
def _digest(count):
    for _ in range(0, count, 512):
        if len(_take(512)) < 512:
            _file.close()
            return _hash.digest()
def _entries(folder):
    try:
        return [(entry[0], entry[1] == 0x4000, entry[3]) for entry in os.ilistdir(folder)]
    except OSError as error:
        if error.errno != 2:
            raise
        return []
"""


class BoardError(Failure):
    """A command raised an exception on the board."""


class Connection:
    def __init__(self, transport: SerialTransport) -> None:
        self._transport = transport
        self._prefix = ""

    def prepare(self) -> None:
        """Takes over the watchdog. Only `run` and `value` work before this."""
        self.run(_WATCHDOG)
        self._prefix = "_watchdog.feed()\n"
        self.run(_HELPERS)

    def run(self, code: str) -> bytes:
        try:
            return self._transport.exec(self._prefix + code)
        except TransportExecError as error:
            cause = error.error_output.strip().splitlines()[-1]
            raise BoardError(f"the console reports {cause}") from None
        except _LINK_ERRORS as error:
            raise _lost(self._transport.device_name, error) from None

    def value(self, expression: str) -> Any:  # noqa: ANN401
        answer = self.run(f"print(repr({expression}))")
        try:
            return ast.literal_eval(answer.decode().strip())
        except (SyntaxError, ValueError):
            raise Failure(f"the console's answer is garbled: {answer[:60]!r}") from None

    def entries(self, folder: str) -> list[tuple[str, bool, int]]:
        """Each entry as (name, is a folder, size). A missing folder has none."""
        return self.value(f"_entries({folder!r})")

    def sha256(self, path: str) -> bytes:
        digest = self.value(f"_open({path!r}) or _digest({_HASH_STEP_BYTES})")
        while digest is None:
            digest = self.value(f"_digest({_HASH_STEP_BYTES})")
        return digest

    def read(self, path: str) -> Iterator[bytes]:
        """The file's content, piece by piece. `sha256_of_read` then tells what the board sent."""
        self.run(f"_open({path!r})")
        while text := self.value(f"binascii.b2a_base64(_take({_CHUNK_BYTES})).strip()"):
            try:
                yield base64.b64decode(text)
            except ValueError:
                raise Failure(f"{path} arrived garbled") from None
        self.run("_file.close()")

    def sha256_of_read(self) -> bytes:
        return self.value("_hash.digest()")

    def write(self, path: str, content: bytes) -> None:
        self.run(f"_file = open({path!r}, 'wb')")
        for start in range(0, len(content), _CHUNK_BYTES):
            text = base64.b64encode(content[start : start + _CHUNK_BYTES])
            self.run(f"_file.write(binascii.a2b_base64({text!r}))")
        self.run("_file.close()")


@contextmanager
def connect(port: str) -> Iterator[Connection]:
    """Stops a console at rest, and restarts it afterwards. One that is in a run is refused."""
    transport = _open(port)
    try:
        try:
            _reach_prompt(transport)
            transport.enter_raw_repl(soft_reset=False)
        except _LINK_ERRORS as error:
            raise _lost(port, error) from None
        try:
            yield Connection(transport)
        finally:
            _restart(transport)
    finally:
        # A Pico's port vanishes when it restarts.
        with suppress(*_LINK_ERRORS):
            transport.close()
        transport.serial.close()


def _open(port: str) -> SerialTransport:
    # mpremote moves DTR and RTS in the order that does not reset an ESP32.
    try:
        return SerialTransport(port, timeout=_REPLY_WAIT_S)
    except ValueError as error:
        raise InputError(port, "--port", str(error)) from None
    except TransportError:
        pass
    if os.name == "posix" and "://" not in port:
        if not os.path.exists(port):
            raise InputError(port, "--port", "no such serial port")
        if not os.access(port, os.R_OK | os.W_OK):
            raise Failure(f"{port}: permission denied. On Linux, join the `dialout` group.")
    raise Failure(
        f"{port}: cannot be opened. Is it a serial port, and is no other program using it?"
    )


def _reach_prompt(transport: SerialTransport) -> None:
    """Listens before it sends anything, so that a run never sees a byte from here."""
    port = transport.device_name
    _listen(transport, _BACKLOG_S)
    heard = _listen(transport, _LISTEN_S, RUN_IN_PROGRESS)
    for _ in range(_PROMPT_TRIES):
        if RUN_IN_PROGRESS in heard:
            raise Failure(
                f"the console on {port} is in a run, and was left alone. End the run first."
            )
        # Ctrl-B leaves the raw prompt, where an interrupted command may have left the board.
        transport.serial.write(_CTRL_C + _CTRL_B)
        heard += _listen(transport, _PROMPT_WAIT_S, b">>> ")
        if heard.endswith(b">>> "):
            return
    raise Failure(
        f"{port}: no MicroPython prompt. Is this the console, with MicroPython installed?"
    )


def _listen(transport: SerialTransport, seconds: float, until: bytes | None = None) -> bytes:
    heard = b""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and not (until and heard.endswith(until)):
        if cast(Serial, transport.serial).in_waiting:
            heard += transport.serial.read(1)
        else:
            time.sleep(0.01)
    return heard


def _restart(transport: SerialTransport) -> None:
    """Works from any state of the raw prompt, and waits for no answer."""
    with suppress(*_LINK_ERRORS):
        transport.serial.write(_CTRL_C)
        time.sleep(0.1)
        transport.serial.write(b"import machine\nmachine.reset()\x04")
        time.sleep(0.1)  # closing the port can discard what has not yet gone


def _lost(port: str, error: Exception) -> Failure:
    return Failure(f"{port}: the console stopped answering ({error})")
