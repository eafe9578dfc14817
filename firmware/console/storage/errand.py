"""A short piece of work on the card, while no log is open on it."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from console.storage.card import Card


def attempt(card: "Card", work: "Callable[[], bool]") -> bool:
    """What `work` returns, or False if the card fails."""
    for _ in range(2):  # the first try fails if the card was changed since it was mounted
        try:
            card.mount()
            return work()
        except OSError:
            card.forget()
    return False
