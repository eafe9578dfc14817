"""Files into and out of the card and the internal flash, by MicroPython's own FAT and littlefs."""

import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from isokin.errors import Failure
from isokin.simulator import interpreter
from isokin.simulator.cardimage import CardImage
from isokin.simulator.world import World

Files = Mapping[str, bytes]
"""Contents by path, with forward slashes and no leading one."""

_HEAP_BYTES = 4 << 20


def fill_card(image: CardImage, files: Files) -> None:
    """Add `files` to a formatted card."""
    if files:
        with _scratch() as path:
            image.save(path)
            _copy_in(path, None, files)
            image.load(path)


def card_files(image: CardImage) -> dict[str, bytes]:
    """What a card holds; nothing, if it has no FAT volume."""
    with _scratch() as path:
        image.save(path)
        return _copy_out(path, None)


def fill_flash(world: World, files: Files) -> None:
    """Add `files` to the internal flash, formatting it first if need be."""
    flash = world.electronics.flash
    with _scratch() as path:
        path.write_bytes(flash.data)
        _copy_in(path, world.wiring.port.flash_program_size, files)
        flash.data[:] = path.read_bytes()


def flash_files(world: World) -> dict[str, bytes]:
    with _scratch() as path:
        path.write_bytes(world.electronics.flash.data)
        return _copy_out(path, world.wiring.port.flash_program_size)


def write_tree(files: Files, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder) / "image"


def _copy_in(image: Path, program_size: int | None, files: Files) -> None:
    write_tree(files, image.with_name("files"))
    _copy(image, program_size, inward=True)


def _copy_out(image: Path, program_size: int | None) -> dict[str, bytes]:
    folder = image.with_name("files")
    folder.mkdir()
    _copy(image, program_size, inward=False)
    found = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def _copy(image: Path, program_size: int | None, inward: bool) -> None:
    """A `program_size` means littlefs; None means FAT."""
    settings: dict[str, object] = {
        "image": str(image),
        "folder": str(image.with_name("files")),
        "program_size": program_size,
        "inward": inward,
    }
    done = subprocess.run(
        interpreter.command("copier", _HEAP_BYTES, settings), capture_output=True, text=True
    )
    if done.returncode:
        what = "internal flash" if program_size else "card"
        raise Failure(f"cannot copy the files of the simulated {what}:\n{done.stdout}{done.stderr}")
