"""What a session leaves in its folder."""

import re
import shutil
from pathlib import Path

from PIL import Image, ImageOps

from isokin.errors import InputError
from isokin.simulator import truth, volumes
from isokin.simulator.chips.display import HEIGHT, WIDTH
from isokin.simulator.world import World

_DARK, _LIT = "#000000", "#e8f4ff"


def write(world: World, folder: Path) -> None:
    """Write truth.csv, and card.img with its files in card/, for the card last in the slot.

    Cards that were swapped out become card-1, card-2 and so on.
    """
    check_folder(folder)
    for card in _cards(folder):
        shutil.rmtree(card)
        card.with_suffix(".img").unlink(missing_ok=True)
    folder.mkdir(parents=True, exist_ok=True)
    truth.write(world.truth, folder / "truth.csv")
    world.faults.mend("card_full")
    others = [image for image in world.cards if image is not world.card]
    names = ["card", *(f"card-{number}" for number in range(1, len(others) + 1))]
    for name, image in zip(names, [world.card, *others], strict=True):
        image.save(folder / f"{name}.img")
        volumes.write_tree(volumes.card_files(image), folder / name)


def check_folder(folder: Path) -> None:
    """Refuse a folder whose card/ may be real: a simulation leaves an image beside its own."""
    for card in _cards(folder):
        if any(card.iterdir()) and not card.with_suffix(".img").is_file():
            raise InputError(card, None, "holds files that no simulation wrote; use another folder")


def _cards(folder: Path) -> list[Path]:
    return [
        path
        for path in folder.glob("card*")
        if re.fullmatch(r"card(-\d+)?", path.name) and path.is_dir()
    ]


def save_png(picture: bytes, path: Path, scale: int = 4) -> None:
    """Save a display's picture, with a margin of two of its pixels."""
    pixels = bytes(
        255 * (picture[y // 8 * WIDTH + x] >> y % 8 & 1)
        for y in range(HEIGHT)
        for x in range(WIDTH)
    )
    image = ImageOps.expand(Image.frombytes("L", (WIDTH, HEIGHT), pixels), 2)
    image = image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)
    path.parent.mkdir(parents=True, exist_ok=True)
    ImageOps.colorize(image, _DARK, _LIT).save(path)
