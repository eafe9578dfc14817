"""What `isokin pull` runs at the prompt. Every release keeps this file's name and its function."""

import board

from console.storage.card import Card


def mount_card() -> None:
    Card(board.open().card).mount()
