"""A cut at each sector write of a short run, with the sector whole or torn."""

import copy
import random
from collections import Counter
from typing import NamedTuple

import pytest

from isokin.simulator.cardimage import SECTOR
from support import cuts, field_day

FIRST_DATA_SECTOR = 32 + 2 * 630


class Write(NamedTuple):
    at_s: float
    sector: int
    old: bytes
    new: bytes
    flash: bytes

    @property
    def kind(self):
        if self.sector < FIRST_DATA_SECTOR:
            return "summary" if self.sector < 32 else "fat" if self.sector < 662 else "second fat"
        return "folder" if b"\0" in self.new[:32] and b"," not in self.new[:32] else "data"


class Run:
    def __init__(self):
        day = cuts.day_with()
        self.conditions, self.writes = day.world.conditions, []
        self.blank = copy.deepcopy(day.world.card)
        self.before = cuts.read_card(self.blank)
        flash = day.world.electronics.flash.data

        def keep(sector, old, new):
            same = self.writes and self.writes[-1].flash == flash
            state = self.writes[-1].flash if same else bytes(flash)
            self.writes.append(Write(day.world.now_s, sector, old, new, state))

        watch = cuts.Writes(day.world, keep)
        field_day.work(day)
        self.key = cuts.key_of(day.world)
        [(self.name, self.log)] = cuts.own_logs(cuts.read_card(day.world.card)).items()
        self.origin_s = watch.origin_s([x for x in self.log.split(b"\n") if x[:8] == b"reading,"])

    def card_at(self, number, sector_data):
        card = copy.deepcopy(self.blank)
        for write in self.writes[:number]:
            card.write(write.sector, write.new)
        card.write(self.writes[number].sector, sector_data)
        return card


@pytest.fixture(scope="module")
def run():
    return Run()


def read_each(run, path, numbers):
    """Returns how many images were read."""
    dice, count = random.Random(1), 0
    run.blank.save(path)
    with path.open("r+b", buffering=0) as image:
        for number, write in enumerate(run.writes):
            tears = cuts.tears(write.old, write.new)
            for data in [*dice.sample(tears, min(len(tears), 1)), write.new]:
                image.seek(write.sector * SECTOR)
                image.write(data)
                if number in numbers:
                    files = cuts.read_image(path)
                    assert {name: files.get(name) for name in run.before} == run.before, number
                    assert run.log.startswith(files.get(run.name, b"")), number
                    count += 1
    return count


def boot(run, number, data):
    """Declines to resume. Returns the seconds of readings that were lost."""
    write = run.writes[number]
    world, operator = cuts.restart(run.conditions, run.card_at(number, data), write.flash)
    cuts.finish(world)
    files = cuts.read_card(world.card)
    assert {name: files.get(name) for name in run.before} == run.before, number
    assert cuts.complaints(world.card) == [], number
    assert not {"power.changed", "power.card", "home.damaged"} & operator.seen.keys(), number
    assert max(row["pump_pin"] for row in world.truth) == 0
    log = files.get(run.name)
    if not log:
        assert write.at_s - run.origin_s < 2, number
        return 0
    assert cuts.status(run.key, log) == "sealed", number
    if log == run.log:
        return 0
    [readings] = cuts.lives(log)
    assert all(line in run.log for line in readings[-3:])
    return write.at_s - run.origin_s - (cuts.t_s(readings[-1]) if readings else 0)


def chosen(run, dice, opening, each):
    """Tears among the first `opening` writes, and `each` of every kind later, with the worst."""
    by_kind = {}
    for number, write in enumerate(run.writes):
        by_kind.setdefault(write.kind, []).append(number)
    numbers = [n for kind in by_kind.values() for n in dice.sample(kind, min(each, len(kind)))]
    for number in [*opening, *numbers, len(run.writes) - 1]:
        write = run.writes[number]
        yield number, dice.choice([*cuts.tears(write.old, write.new), write.new])
    # The first cluster taken, which nothing owns yet, with three bytes of its end mark.
    first = run.writes[by_kind["fat"][0]]
    yield (
        by_kind["fat"][0],
        next(torn for torn in cuts.tears(first.old, first.new) if b"\xff\xff\xff\0\0" in torn),
    )
    # A file's last cluster that points into an earlier log, and a size that has lost 64 KiB.
    yield next(
        (n, torn)
        for n in by_kind["fat"][5:]
        for torn in cuts.tears(run.writes[n].old, run.writes[n].new)
        if any(torn[at : at + 8] == b"\xff" + bytes(7) for at in range(0, SECTOR, 4))
    )
    yield next(
        (n, torn)
        for n in by_kind["folder"][20:]
        for torn in cuts.tears(run.writes[n].old, run.writes[n].new)
        for at in range(30, SECTOR, 32)
        if torn[at] != run.writes[n].new[at] and torn[at - 1] == run.writes[n].new[at - 1]
    )


def test_no_image_of_a_sample_of_writes_harms_a_file(run, tmp_path):
    numbers = {*range(30), *random.Random(2).sample(range(len(run.writes)), 60)}
    assert read_each(run, tmp_path / "card.img", numbers) > 120


def test_the_console_recovers_from_a_sample_of_writes(run):
    lost_s = [boot(run, *case) for case in chosen(run, random.Random(3), range(0, 16, 3), 1)]
    assert 0 < max(lost_s) <= 2


@pytest.mark.soak
def test_no_image_of_any_write_harms_a_file(run, tmp_path):
    count = read_each(run, tmp_path / "card.img", range(len(run.writes)))
    print(f"\n{count} images of {dict(Counter(write.kind for write in run.writes))}")
    assert count > 1.5 * len(run.writes)


@pytest.mark.soak
def test_the_console_recovers_from_many_writes(run):
    lost_s = [boot(run, *case) for case in chosen(run, random.Random(4), [*range(20)] * 2, 12)]
    print(f"\n{len(lost_s)} restarts lost at most {max(lost_s):.2f} s")
    assert 0 < max(lost_s) <= 2
