"""Power cuts, and what is left on the card, as dosfstools and mtools see it."""

import copy
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from isokin.office.logs import verify
from isokin.simulator import session, volumes
from isokin.simulator.cardimage import SECTOR
from isokin.simulator.desktop import Desktop
from isokin.simulator.operator.habits.common import all_habits
from isokin.simulator.operator.person import Operator
from isokin.simulator.simulate import FieldDay, crashes
from isokin.simulator.world import World
from support import field_day

# Enough to own cluster 255, at which half an end-of-chain mark points, and to leave the folder's
# one cluster too small for the next name.
EARLIER = {
    f"logs/20260301-1{n}00-AAAA-000{n}.csv": b"earlier,%d,0.00,a line of another run\n" % n * 1300
    for n in range(3)
}

_TOOLS = os.environ["PATH"] + ":/usr/sbin:/sbin"
_HARMLESS = re.compile(
    r"fsck\.fat .*|.*: \d+ files, .*|Free cluster summary .*|  Auto-correcting\.|"
    r"Reclaimed \d+ unused clusters? .*|Leaving filesystem unchanged\.|"
)
_READING = re.compile(rb"reading,\d+,[^\n#]*#([0-9a-f]{8})\n")


def faults(*specs):
    """Scenario text from (kind, at in s, and perhaps duration in s)."""
    return "".join(
        f'[[fault]]\nkind = "{kind}"\nat = "{at} s"\n'
        + "".join(f'duration = "{s} s"\n' for s in rest)
        for kind, at, *rest in specs
    )


def day_with(*specs, board="pico", language="en", earlier=EARLIER, **scenario):
    day = FieldDay(field_day.scenario(more=faults(*specs), **scenario), board, language)
    volumes.fill_card(day.world.card, earlier)
    return day


def _tool(name, *arguments):
    command = [shutil.which(name, path=_TOOLS) or name, *map(str, arguments)]
    environment = os.environ | {"MTOOLS_SKIP_CHECK": "1"}
    return subprocess.run(command, capture_output=True, env=environment, timeout=600)


def read_image(path):
    """The files that mtools can read."""
    with tempfile.TemporaryDirectory() as folder:
        _tool("mcopy", "-s", "-n", "-i", path, "::*", folder)
        found = (one for one in Path(folder).rglob("*") if one.is_file())
        return {one.relative_to(folder).as_posix(): one.read_bytes() for one in found}


def read_card(image):
    with tempfile.TemporaryDirectory() as folder:
        image.save(Path(folder, "card.img"))
        return read_image(Path(folder, "card.img"))


def complaints(image):
    """What fsck.fat finds, beyond lost clusters and a stale count of free ones."""
    with tempfile.TemporaryDirectory() as folder:
        image.save(Path(folder, "card.img"))
        done = _tool("fsck.fat", "-n", Path(folder, "card.img"))
    lines = (done.stdout + done.stderr).decode(errors="replace").splitlines()
    assert lines
    return [line for line in lines if not _HARMLESS.fullmatch(line)]


def own_logs(files):
    return {n: data for n, data in sorted(files.items()) if n.startswith("logs/") and "5A27" in n}


def key_of(world):
    halves = field_day.Log(volumes.flash_files(world)["data/key.1.csv"]).values("set")
    return bytes.fromhex(halves["first"] + halves["second"])


def status(key, *parts):
    """What the office makes of a log in these files."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.csv") for number in range(len(parts))]
        for path, data in zip(paths, parts, strict=True):
            path.write_bytes(data)
        return verify.examine(paths, [key]).status


class Writes:
    """Watches a card's writes: when each reading first reached it, and each (sector, old, new)."""

    def __init__(self, world, then=lambda *write: None):
        self.arrived_s = {}
        card = world.electronics.card

        def note():
            sector, old = card._programming
            new = card.image.read(sector)
            for check in _READING.findall(new):
                self.arrived_s.setdefault(check, world.now_s)
            then(sector, old, new)

        card.on_write = note

    def origin_s(self, readings):
        """The world's time at t_s = 0, by the one of these lines that arrived soonest."""
        timed = [(self.arrived_s.get(line[-8:]), t_s(line)) for line in readings]
        return min((at - t for at, t in timed if at is not None), default=None)


def t_s(line):
    return float(line.split(b",")[2])


def lives(data):
    """A log's readings, as one list for each stretch that a gap ends."""
    stretches = re.split(rb"(?m)^event,\d+,[\d.]+,gap,.*$", data)[:-1]
    return [re.findall(rb"(?m)^reading,.*$", stretch) for stretch in stretches]


def tears(old, new):
    """Every different way in which the sector can be left part new, part old."""
    changed = [at for at in range(SECTOR) if old[at] != new[at]]
    return [new[:at] + old[at:] for at in changed[1:]]


def restart(conditions, card, flash):
    """A console that is switched on with this card (or none) and flash, and its operator."""
    world = World(conditions)
    world.electronics.flash.data[:] = flash
    world.insert_card(copy.deepcopy(card)) if card else world.pull_card()
    operator = Operator(world, "en", all_habits())
    operator.habits["power.resume"] = lambda operator, view: operator.press("back")
    return world, operator


def finish(world, limit_s=200):
    outcome = session.run(world, Desktop(), limit_s)
    assert crashes(outcome) == ""
    assert not outcome.timed_out
    assert not world.violations
    return outcome
