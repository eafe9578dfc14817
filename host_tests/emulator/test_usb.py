"""`isokin flash` and `isokin pull`, with the real mpremote, against the emulated console."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

from isokin import bundle
from isokin.emulator.emulate import SHORT_SCENARIO
from isokin.flashing.install import MANIFEST
from isokin.simulator import session, volumes, wire
from isokin.simulator.conditions import Conditions
from isokin.simulator.scenario import read_scenario
from isokin.simulator.simulate import FieldDay
from support.cable import Cable
from support.emulated_board import needs_image, pico

pytestmark = needs_image

PATIENCE_S = 300


class Bench:
    """A world that runs in the background, with its console's USB port on `cable`."""

    def __init__(self, world, cable, running):
        self.world, self.cable, self.running = world, cable, running
        self.port = cable.port

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert not self.running.done(), self.running.result().console
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def has_firmware_running(self):
        """Only the firmware's tick holds the heartbeat's gate open."""
        return self.world.plant.powered["supply"] == 1

    def wait_for_firmware(self):
        self.wait_until(self.has_firmware_running)

    def causes(self):
        return [cause for _, cause in self.running.result().boots]


@contextmanager
def plugged_in(world):
    with (
        closing(Cable()) as cable,
        pico(terminal=os.ttyname(cable.board_end)) as board,
        ThreadPoolExecutor() as background,
    ):
        try:
            yield Bench(world, cable, background.submit(session.run, world, board, 3600))
        finally:
            world.end()


def isokin(*arguments):
    command = [sys.executable, "-m", "isokin", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)


def test_flashes_a_new_board_which_then_runs_the_firmware():
    world = session.prepare(Conditions(), firmware={})
    with plugged_in(world) as bench:
        done = isokin("flash", "--board", "pico", "--port", bench.port)
        assert done.returncode == 0, done.stderr
        bench.wait_for_firmware()
    files = volumes.flash_files(world)
    del files[MANIFEST]
    assert files == bundle.build("pico")
    # The copying takes longer than the watchdog's 8 s, and it never bit.
    assert bench.causes() == [session.POWER_ON, wire.BY_SOFTWARE]
    assert bench.running.result().boots[1][0] > 10


def test_updates_a_running_console_and_keeps_its_data():
    # Nothing imports a method before a job is chosen, so the console starts with this one shadowed.
    older = {"app/epa_5.py": b"", "console/old.mpy": b"M"}
    data = {"data/notes.txt": b"kept"}
    world = session.prepare(Conditions(), flash_files=older | data)
    with plugged_in(world) as bench:
        bench.wait_for_firmware()
        done = isokin("flash", "--board", "pico", "--port", bench.port)
        assert done.returncode == 0, done.stderr
        bench.wait_for_firmware()
    files = volumes.flash_files(world)
    del files[MANIFEST]
    assert files.items() >= data.items()
    # The firmware adds records of its own to data/.
    installed = {name: content for name, content in files.items() if not name.startswith("data/")}
    assert installed == bundle.build("pico")
    assert bench.causes() == [session.POWER_ON, wire.BY_SOFTWARE]


def test_a_console_abandoned_half_way_restarts_and_stays_safe():
    world = session.prepare(Conditions(), flash_files={"console/ui/old.mpy": b"M"})
    with plugged_in(world) as bench:
        bench.wait_for_firmware()
        command = [sys.executable, "-m", "isokin", "flash", "--board", "pico", "--port", bench.port]
        with subprocess.Popen(command) as flashing:
            bench.wait_until(lambda: b"os.rename" in bench.cable.received)
            flashing.kill()
        abandoned_s = world.now_s
        bench.wait_until(lambda: world.now_s > abandoned_s + 10)
        assert not bench.has_firmware_running()
        assert not any(world.electronics.raw.values())
        assert isokin("flash", "--board", "pico", "--port", bench.port).returncode == 0
        bench.wait_for_firmware()
    assert bench.causes() == [session.POWER_ON, wire.BY_WATCHDOG, wire.BY_SOFTWARE]


def test_pulls_logs_from_the_card_of_a_running_console(tmp_path):
    log = b"".join(b"%d,12.5,41.0\r\n" % second for second in range(3000))
    world = session.prepare(Conditions(), card_files={"logs/20260302-0900-A-0001.csv": log})
    with plugged_in(world) as bench:
        bench.wait_for_firmware()
        done = isokin("pull", "--port", bench.port, "--out", str(tmp_path))
        assert done.returncode == 0, done.stderr
        bench.wait_for_firmware()
        world.pull_card()
        done = isokin("pull", "--port", bench.port, "--out", str(tmp_path))
        assert (done.returncode, "card cannot be read" in done.stderr) == (1, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [log]
    assert not world.violations


def test_both_refuse_during_a_run_which_goes_on(tmp_path):
    day = FieldDay(read_scenario(SHORT_SCENARIO))
    with plugged_in(day.world) as bench:
        bench.wait_until(lambda: "zero.title" in day.operator.seen)
        for command in (["flash", "--board", "pico"], ["pull", "--out", str(tmp_path)]):
            done = isokin(*command, "--port", bench.port)
            assert (done.returncode, "is in a run" in done.stderr) == (1, True), done.stderr
        screens = len(day.operator.seen)
        bench.wait_until(lambda: len(day.operator.seen) > screens)
    assert bench.causes() == [session.POWER_ON]
    assert "Traceback" not in bench.running.result().console
