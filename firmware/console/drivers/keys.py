"""The seven keys, polled by the tick so that no press is lost while the foreground waits."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import Board

NAMES = ("up", "down", "left", "right", "ok", "back", "stop")

_ARROWS = const(0x0F)
_STOP = const(1 << 6)
_QUEUE = const(16)
_REPEAT_AFTER_POLLS = const(9)
_REPEAT_EVERY_POLLS = const(2)


class Keys:
    """Polling at 20 Hz is slower than a contact bounces, which is all the debouncing needed."""

    def __init__(self, board: "Board") -> None:
        self.stop_down = False
        self.seen = 0
        """The first press since the self-test cleared this, as a bit for each of NAMES."""
        self._board = board
        self._bits = bytes(board.key_bits[name] for name in NAMES[:-1])
        self._queue = bytearray(_QUEUE)
        self._put = 0
        self._taken = 0
        self._down = 0
        self._held_polls = 0

    def poll(self) -> None:
        self.stop_down = self._board.stop_pressed()
        down = _STOP if self.stop_down else 0
        pins = self._board.expander.poll()
        if pins:
            for key in range(6):
                down |= (pins >> self._bits[key] & 1) << key
        pressed = down & ~self._down
        self._held_polls = self._held_polls + 1 if down and down == self._down else 0
        if self._held_polls >= _REPEAT_AFTER_POLLS:
            self._held_polls -= _REPEAT_EVERY_POLLS
            # Repeats do not pile up, or a value would run on after the key is let go.
            if self._put == self._taken:
                pressed = down & _ARROWS
        self._down = down
        self.seen = self.seen or pressed
        key = 0
        while pressed:
            if pressed & 1 and (self._put + 1) % _QUEUE != self._taken:
                self._queue[self._put] = key
                self._put = (self._put + 1) % _QUEUE
            pressed >>= 1
            key += 1

    def take(self) -> "str | None":
        """The name of the oldest press not yet taken."""
        if self._taken == self._put:
            return None
        key = self._queue[self._taken]
        self._taken = (self._taken + 1) % _QUEUE
        return NAMES[key]
