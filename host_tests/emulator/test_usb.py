"""`isokin flash` and `isokin pull`, with the real mpremote, on the emulated Pico and its firmware."""

import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest
from support.cable import Cable
from support.emulated_board import needs_image, pico

from isokin import bundle
from isokin.flashing.install import MANIFEST
from isokin.simulator import session, volumes, wire
from isokin.simulator.conditions import Conditions

pytestmark = needs_image

PATIENCE_S = 300


@contextmanager
def plugged_in(world):
    """Runs the world in the background. Gives the cable, whose `outcome` is set at the end."""
    cable = Cable()
    with pico(terminal=os.ttyname(cable.board_end)) as board:
        runner = threading.Thread(
            target=lambda: setattr(cable, "outcome", session.run(world, board, 3600))
        )
        runner.start()
        try:
            yield cable
        finally:
            world.end()
            runner.join()
            cable.close()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(world):
    """Only the firmware's tick holds the heartbeat's gate open."""
    return world.plant.powered["supply"] == 1


def wait_for_restart(world):
    wait_until(lambda: not is_running(world))
    wait_until(lambda: is_running(world))


def isokin(*arguments):
    command = [sys.executable, "-m", "isokin", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)


def causes(cable):
    return [cause for _, cause in cable.outcome.boots]


def test_flashes_a_new_board_which_then_runs_the_firmware():
    world = session.prepare(Conditions(), firmware={})
    with plugged_in(world) as cable:
        done = isokin("flash", "--board", "pico", "--port", cable.port)
        assert done.returncode == 0, done.stderr
        wait_until(lambda: is_running(world))
    files = volumes.flash_files(world)
    del files[MANIFEST]
    assert files == bundle.build("pico")
    # The copying takes longer than the watchdog's 8 s, and it never bit.
    assert causes(cable) == [session.POWER_ON, wire.BY_SOFTWARE]
    assert cable.outcome.boots[1][0] > 10


def test_updates_a_running_console_and_keeps_its_data():
    older = {"board.py": bundle.sources("pico")["board.py"].read_bytes(), "console/old.mpy": b"M"}
    data = {"data/notes.txt": b"kept"}
    world = session.prepare(Conditions(), flash_files=older | data)
    with plugged_in(world) as cable:
        wait_until(lambda: is_running(world))
        done = isokin("flash", "--board", "pico", "--port", cable.port)
        assert done.returncode == 0, done.stderr
        wait_for_restart(world)
    files = volumes.flash_files(world)
    del files[MANIFEST]
    assert files == bundle.build("pico") | data
    assert causes(cable) == [session.POWER_ON, wire.BY_SOFTWARE]


def test_a_console_abandoned_half_way_restarts_and_stays_safe():
    world = session.prepare(Conditions(), flash_files={"console/ui/old.mpy": b"M"})
    with plugged_in(world) as cable:
        wait_until(lambda: is_running(world))
        command = [sys.executable, "-m", "isokin", "flash", "--board", "pico", "--port", cable.port]
        with subprocess.Popen(command) as flashing:
            wait_until(lambda: b"os.rename" in cable.received)
            flashing.kill()
        abandoned_s = world.now_s
        wait_until(lambda: world.now_s > abandoned_s + 10)
        assert not is_running(world)
        assert not any(world.electronics.raw.values())
        assert isokin("flash", "--board", "pico", "--port", cable.port).returncode == 0
        wait_until(lambda: is_running(world))
    assert causes(cable) == [session.POWER_ON, wire.BY_WATCHDOG, wire.BY_SOFTWARE]


def test_pulls_logs_from_the_card_of_a_running_console(tmp_path):
    log = b"".join(b"%d,12.5,41.0\r\n" % second for second in range(3000))
    world = session.prepare(Conditions(), card_files={"logs/20260302-0900-A-0001.csv": log})
    with plugged_in(world) as cable:
        wait_until(lambda: is_running(world))
        done = isokin("pull", "--port", cable.port, "--out", str(tmp_path))
        assert done.returncode == 0, done.stderr
        wait_for_restart(world)
        world.pull_card()
        done = isokin("pull", "--port", cable.port, "--out", str(tmp_path))
        assert (done.returncode, "card cannot be read" in done.stderr) == (1, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [log]
    assert not world.violations
