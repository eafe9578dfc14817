"""What `isokin pull` runs at the prompt. Every release keeps this file's name and its function."""

import sys

sys.modules.clear()  # a firmware that has run has given up its constructors

import board  # noqa: E402

from console.storage.card import Card  # noqa: E402


def mount_card() -> None:
    Card(board.open().card).mount()
