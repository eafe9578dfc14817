"""Reads a MicroPython UF2 file, and refuses any that the firmware is not built for."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from isokin.errors import InputError
from isokin.flashing.targets import TARGETS, VERSION

_FLASH = 0x10000000
_FLASH_BYTES = 2 * 1024 * 1024

_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_RP2040_FAMILY = 0xE48BFF56

# The Pico SDK's "binary info": a table of facts that a program carries about itself.
_INFO_MARKER = struct.pack("<I", 0x7188EBF2)
_NAMED_STRING, _BLOCK_DEVICE = 6, 7
_PROGRAM_NAME, _PROGRAM_VERSION, _BOARD = 0x02031C86, 0x11A9BC3A, 0xB63CFFBB


@dataclass(frozen=True)
class Image:
    program: bytes
    """The flash from its first byte."""
    file_system_start: int
    file_system_bytes: int


def read_image(path: Path) -> Image:
    try:
        return _identify(_unpack(path.read_bytes()))
    except OSError as error:
        cause = error.strerror or str(error)
    except ValueError as error:
        cause = str(error)
    raise InputError(path, "--image", f"{cause}. {TARGETS['pico'].download} (the .uf2 file).")


def _unpack(content: bytes) -> bytes:
    if not content.startswith(struct.pack("<2I", *_MAGIC[:2])):
        raise ValueError("not a UF2 file")
    if len(content) % _BLOCK.size:
        raise ValueError("the file is cut short")
    flash = bytearray()
    for index, fields in enumerate(_BLOCK.iter_unpack(content)):
        first, second, _, address, length, _, count, family, data, last = fields
        offset = address - _FLASH
        if (first, second, last) != _MAGIC or length > len(data):
            raise ValueError(f"block {index} is damaged")
        if family != _RP2040_FAMILY:
            raise ValueError("the image is for another chip than the RP2040")
        if count * _BLOCK.size > len(content):
            raise ValueError("the file is cut short")
        if not 0 <= offset <= _FLASH_BYTES - length:
            raise ValueError(f"block {index} lies outside a Pico's flash")
        flash += b"\xff" * (offset - len(flash))
        flash[offset : offset + length] = data[:length]
    return bytes(flash)


def _identify(program: bytes) -> Image:
    strings: dict[int, str] = {}
    devices: list[tuple[int, int]] = []
    for kind, (first, second, third) in _facts(program):
        if kind == _NAMED_STRING and second - _FLASH in range(len(program)):
            strings[first] = program[second - _FLASH :].split(b"\0", 1)[0].decode(errors="replace")
        elif kind == _BLOCK_DEVICE:
            devices.append((second - _FLASH, third))
    if strings.get(_PROGRAM_NAME) != "MicroPython" or not devices:
        raise ValueError("the image is not MicroPython")
    if (board := strings.get(_BOARD)) != "pico":
        raise ValueError(f"the image is for the board {board}, not a plain Pico")
    if not (version := strings.get(_PROGRAM_VERSION, "")).startswith(f"v{VERSION}."):
        raise ValueError(f"the image is MicroPython {version}")
    start, length = max(devices)
    if start < len(program) or start + length > _FLASH_BYTES:
        raise ValueError("the image's file system does not fit a Pico's flash")
    return Image(program, start, length)


def _facts(program: bytes) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each fact's kind and first three words."""

    def words(address: int, count: int) -> tuple[int, ...]:
        offset = address - _FLASH
        inside = 0 <= offset <= len(program) - 4 * count
        return struct.unpack_from(f"<{count}I", program, offset) if inside else (0,) * count

    marker = program.find(_INFO_MARKER, 0, 0x200)
    start, end = words(_FLASH + marker + 4, 2) if marker >= 0 else (0, 0)
    for entry in range(start, min(end, start + len(program)), 4):
        kind, *rest = words(words(entry, 1)[0], 4)
        yield kind & 0xFFFF, tuple(rest)
