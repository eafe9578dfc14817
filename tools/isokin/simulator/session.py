"""One world, and as many lives of a board as its power cuts and resets call for."""

import os
import subprocess
import tempfile
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, BinaryIO, Protocol

from isokin import bundle
from isokin.errors import Failure
from isokin.simulator import cardimage, volumes
from isokin.simulator.conditions import Conditions
from isokin.simulator.link import Link, Restart
from isokin.simulator.world import Halt, World

POWER_ON = 0
"""The cause of a boot, beside wire.BY_SOFTWARE and wire.BY_WATCHDOG."""


@dataclass(frozen=True)
class Boot:
    """One start of a board, which reads replies from `read_fd` and writes to `write_fd`."""

    number: int
    cause: int
    read_fd: int
    write_fd: int


class Board(Protocol):
    """A program that runs the firmware and speaks wire.py. What it prints is the serial console."""

    @property
    def patience_s(self) -> float:
        """How long it may run, by the wall clock, without virtual time moving."""
        ...

    def command(self, world: World, boot: Boot) -> list[str]: ...


@dataclass
class Outcome:
    """`notes` holds the board's measurements, in order, by kind."""

    timed_out: bool = False
    console: str = ""
    boots: list[tuple[float, int]] = field(default_factory=list)  # when in s, and the cause
    notes: defaultdict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))


def prepare(
    conditions: Conditions,
    board: str = "pico",
    card_files: Mapping[str, bytes] | None = None,
    flash_files: Mapping[str, bytes] | None = None,
    firmware: Mapping[str, bytes] | None = None,
) -> World:
    """A world with its card and flash filled. `firmware` stands in for the board's bundle."""
    world = World(conditions, board)
    files = {**(_bundle(board) if firmware is None else firmware), **(flash_files or {})}
    volumes.fill_flash(world, files)
    match conditions.hardware.card:
        case "unformatted":
            world.insert_card(cardimage.CardImage())
        case "exfat":
            world.insert_card(cardimage.exfat())
        case kind:
            volumes.fill_card(world.card, card_files or {})
            if kind == "absent":
                world.pull_card()
    world.cards = [world.card]
    return world


def run(world: World, board: Board, limit_s: float) -> Outcome:
    """Run until `world.end()`, or for `limit_s` of virtual time."""
    outcome = Outcome()

    def time_out() -> None:
        outcome.timed_out = True
        world.end()

    world.after(limit_s, time_out)
    cause = POWER_ON
    with _one_core():
        while not world.ended:
            if world.power:
                cause = _live(world, board, cause, outcome)
            else:
                with suppress(Halt):
                    world.elapse(world.next_event_us - world.now_us)
    return outcome


_bundle = cache(bundle.build)


def _live(world: World, board: Board, cause: int, outcome: Outcome) -> int:
    """One life of the board. Returns the cause of the next."""

    def note(kind: str, value: object) -> None:
        if kind == "violation":
            world.violate(str(value))
        elif kind == "console":
            outcome.console += str(value)
        else:
            outcome.notes[kind].append(value)

    outcome.boots.append((world.now_s, cause))
    with _started(world, board, cause, outcome) as (batches, replies):
        link = Link(world, batches, replies, note)
        try:
            link.serve()
        except Halt as halt:
            link.dismiss(halt)
            return POWER_ON
        except Restart as restart:
            if not world.wiring.port.keeps_outputs:
                world.electronics.release_pins()
            return restart.cause
    raise Failure(
        f"the simulated board died, or spun for {board.patience_s:g} s without looking at a clock"
        f" or a bus, {world.now_s:.2f} s into the simulation. It last printed:\n"
        + outcome.console[-2000:]
    )


@contextmanager
def _started(
    world: World, board: Board, cause: int, outcome: Outcome
) -> Iterator[tuple[BinaryIO, BinaryIO]]:
    """The board's process, as the streams that carry its batches and their replies."""
    batch_fd, write_fd = os.pipe()
    read_fd, reply_fd = os.pipe()
    with (
        open(batch_fd, "rb") as batches,
        open(reply_fd, "wb", buffering=0) as replies,
        tempfile.TemporaryFile() as console,
    ):
        try:
            process = subprocess.Popen(
                board.command(world, Boot(len(outcome.boots), cause, read_fd, write_fd)),
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                pass_fds=(read_fd, write_fd),
            )
        finally:
            os.close(read_fd)
            os.close(write_fd)
        over = threading.Event()
        watch = (world, process, board.patience_s, over)
        threading.Thread(target=_kill_if_hung, args=watch, daemon=True).start()
        try:
            yield batches, replies
        finally:
            over.set()
            process.kill()
            process.wait()
            console.seek(0)
            outcome.console += console.read().decode(errors="replace")


def _kill_if_hung(
    world: World, process: subprocess.Popen[bytes], patience_s: float, over: threading.Event
) -> None:
    seen_us = world.now_us
    while not over.wait(patience_s):
        if world.now_us == seen_us:
            process.kill()
        seen_us = world.now_us


@contextmanager
def _one_core() -> Iterator[None]:
    """Keep the world and its boards on one core, where they take turns several times faster."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {_present_core(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _present_core(allowed: set[int]) -> int:
    """The core that the kernel chose for this thread: it has already spread parallel runs."""
    with suppress(OSError), open("/proc/thread-self/stat", "rb") as status:
        core = int(status.read().rpartition(b")")[2].split()[36])
        if core in allowed:
            return core
    return sorted(allowed)[os.getpid() % len(allowed)]
