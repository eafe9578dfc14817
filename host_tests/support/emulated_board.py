"""Runs programs on the emulated Pico. These tests need an image, which is not in the repository."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from isokin.emulator.image import read_image
from isokin.emulator.pico import emulated_pico

IMAGE = os.environ.get("ISOKIN_IMAGE")
needs_image = pytest.mark.skipif(
    not IMAGE, reason="ISOKIN_IMAGE does not name a MicroPython UF2 for the Pico"
)


@contextmanager
def pico(**settings):
    with emulated_pico(read_image(Path(IMAGE))) as board:
        vars(board).update(settings)
        yield board
