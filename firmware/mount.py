"""What `isokin pull` runs at the prompt. Every release keeps this file's name and its function."""


def mount_card() -> None:
    import board

    from console.storage.card import Card

    Card(board.open().card).mount()
