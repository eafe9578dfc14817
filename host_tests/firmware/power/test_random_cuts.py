"""Days on which the power fails again and again, at seeded moments, in every kind of procedure."""

import random
from collections import Counter
from math import inf

import pytest

from isokin.simulator import volumes
from isokin.simulator.operator.habits.workshop import plan
from support import cuts, field_day

OUTPUTS = ("pump_pin", "valve_pin", "probe_heater_pin", "filter_heater_pin")


def sampled(errand, **choices):
    def set_up(operator):
        operator.errands[:] = ["home." + errand]
        operator.choices.update({key.replace("_", "."): label for key, label in choices.items()})

    return set_up


def short_procedures(operator):
    """A cut ends each of these, so the operator sets out on them several times."""
    operator.errands[:] = ["home.velocity", "home.check_menu", "home.calibrate", "home.setup"] * 3
    operator.choices["setting.method"] = "setting.method.niea-a450"
    plan(operator, "exam.title", *["exam.zero", "exam.train_leak"] * 2)
    plan(operator, "cal.title", *["cal.barometer"] * 3)
    plan(operator, "setup.title", *["setup.key"] * 3)


DAYS = {
    "stack test": (sampled("stack_test"), "niea-a450", 15),
    "moisture": (sampled("moisture", water_technique="water.tubes"), "gbt-16157", 60),
    "gas": (sampled("gas_sample"), "gbt-16157", 60),
    "short procedures": (short_procedures, "niea-a450", 15),
}


class CutDay:
    """The operator sets out again until all its cuts have come.

    Half come at any instant, and half while the card programs a sector. A screen that has had its
    share on this errand is spared, except just after a restart, or no leak check would ever
    get to its end.
    """

    def __init__(self, name, seed, count):
        self.set_up, method, seconds = DAYS[name]
        # A gas sample flushes its lines for five minutes at each start.
        self.while_sampling = 3 if name == "gas" else 20
        board = ("pico", "esp32")[seed % 3 == 2]
        self.day = day = cuts.day_with(board=board, method=method, seconds=seconds)
        day.operator.errands.clear()
        self.at_home, day.operator.habits["home.title"] = (
            day.operator.habits["home.title"],
            self._go,
        )
        day.limit_s = 9000
        self.world, self.dice, self.count = day.world, random.Random(seed), count
        self.kept = cuts.read_card(self.world.card)
        self.cuts_s, self.during, self.aimed, self.armed = [], Counter(), Counter(), False
        self.watch = cuts.Writes(self.world, self._on_write)
        self._plan()
        field_day.work(day)

    def _go(self, operator, view):
        if len(self.cuts_s) == self.count:
            operator.errands.clear()
        elif not operator.errands:
            self.set_up(operator)
            self.aimed.clear()
        return self.at_home(operator, view)

    def _plan(self):
        if len(self.cuts_s) < self.count:
            self.world.after(self.dice.uniform(0, 8), self._aim)

    def _aim(self):
        screen = self._screen()
        share = self.while_sampling if screen == "run.point" else 3
        just_back = self.cuts_s and self.world.now_s < self.cuts_s[-1] + 12
        if self.aimed[screen] >= share and not (just_back and self.dice.random() < 0.1):
            self._plan()
            return
        self.aimed[screen] += 1
        if self.dice.random() < 0.5:
            self._cut()
        else:
            self.armed = True

    def _screen(self):
        keys = self.day.operator.look().keys
        return keys[0] if keys else "boot"

    def _on_write(self, *write):
        if self.armed and self.dice.random() < 0.3:
            self.armed = False
            self.world.after(0, self._cut)

    def _cut(self):
        world = self.world
        self.during[self._screen().partition(".")[0]] += 1
        self.cuts_s.append(world.now_s)
        world.cut_power(1.5, torn=True)
        world.after(1.5, self._plan)
        world.after(1.7, self._outputs_are_off)
        files = cuts.read_card(world.card)
        assert {name: files.get(name) for name in self.kept} == self.kept, world.now_s
        self.kept |= {
            name: data
            for name, data in cuts.own_logs(files).items()
            if b"\nend," in data[-200:] and data.endswith(b"\n") and b"\nseal," in data[-120:]
        }

    def _outputs_are_off(self):
        assert not any(self.world.electronics.raw[name[:-4]] for name in OUTPUTS)

    def check(self):
        """Returns the seconds of readings lost at each gap."""
        world = self.world
        files = cuts.read_card(world.card)
        assert {name: files.get(name) for name in self.kept} == self.kept
        assert not {"power.changed", "power.give_up.sure"} & self.day.operator.seen.keys()
        flash = volumes.flash_files(world)
        assert flash["data/calibration.1.csv"] == flash["data/calibration.2.csv"]
        assert not [name for name in flash if name.endswith(".bad") or "/logs/" in name]
        key, logs = cuts.key_of(world), cuts.own_logs(files)
        assert {cuts.status(key, data) for data in logs.values()} == {"sealed"}
        numbers = sorted(int(name[-8:-4]) for name in logs)
        assert numbers == list(range(1, len(logs) + 1))
        assert cuts.complaints(world.card) == []
        return [lost_s for data in logs.values() for lost_s in self._losses_s(data)]

    def _losses_s(self, data):
        for readings in cuts.lives(data):
            origin_s = self.watch.origin_s(readings)
            if origin_s is not None:
                first_s = min(self.watch.arrived_s.get(line[-8:], inf) for line in readings)
                cut_s = min(at for at in self.cuts_s if at >= first_s)
                yield cut_s - origin_s - cuts.t_s(readings[-1])


@pytest.mark.parametrize("name", ["moisture", "short procedures"])
def test_a_day_of_cuts(name):
    assert 0 < max(CutDay(name, 1, 10).check()) <= 2


SOAK = [
    *[("stack test", 100)] * 4,
    *[("moisture", 100)] * 3,
    *[("short procedures", 125)] * 2,
    ("gas", 50),
]


@pytest.mark.soak
@pytest.mark.parametrize("number", range(len(SOAK)), ids="day{}".format)
def test_a_thousand_cuts(number):
    """`-k day3` repeats one day."""
    name, count = SOAK[number]
    day = CutDay(name, 100 + number, count)
    lost_s = day.check()
    print(f"\n{name}: {len(lost_s)} gaps, at most {max(lost_s):.2f} s lost; {dict(day.during)}")
    assert len(day.cuts_s) == count
    assert 0 < max(lost_s) <= 2
