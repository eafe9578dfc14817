"""Watches the console's front: when each key went down, and when each picture was complete."""

from dataclasses import dataclass

from isokin.simulator.world import World

# The pages of one picture follow each other closely, though a tick or a collection may intervene.
_SAME_FRAME_US = 30_000
_PAGE_BYTES = 128


@dataclass
class Frame:
    """One redrawing of the display. Its times are those of its first and last changed page."""

    start_us: int
    end_us: int
    pixels_changed: int
    picture: bytes


class Front:
    def __init__(self, world: World) -> None:
        self.presses_us: list[int] = []
        self.frames: list[Frame] = []
        self._world = world
        self._shown = world.display.picture
        self._last_page = 0
        press, write = world.press, world.display.write

        def watch_press(key: str) -> None:
            self.presses_us.append(world.now_us)
            press(key)

        def watch_write(data: bytes) -> None:
            write(data)
            self._look()

        world.press, world.display.write = watch_press, watch_write

    def _look(self) -> None:
        picture, now_us = self._world.display.picture, self._world.now_us
        changed = int.from_bytes(picture, "little") ^ int.from_bytes(self._shown, "little")
        if not changed:
            return
        page = (changed.bit_length() - 1) // (8 * _PAGE_BYTES)
        frames = self.frames
        if not frames or page <= self._last_page or now_us - frames[-1].end_us > _SAME_FRAME_US:
            frames.append(Frame(now_us, now_us, 0, picture))
        frames[-1].end_us, frames[-1].picture = now_us, picture
        frames[-1].pixels_changed += changed.bit_count()
        self._shown, self._last_page = picture, page
