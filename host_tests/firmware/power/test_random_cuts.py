"""Days on which the power fails again and again, at seeded moments, in every kind of procedure."""

import random
from collections import Counter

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
    "short procedures": (short_procedures, "niea-a450", 15),
    "moisture": (sampled("moisture", water_technique="water.tubes"), "gbt-16157", 60),
    "gas": (sampled("gas_sample"), "gbt-16157", 60),
}


class CutDay:
    """Half of its cuts come at any instant, and half while the card programs a sector."""

    def __init__(self, name, seed, most_cuts):
        set_up, method, seconds = DAYS[name]
        board = ("pico", "esp32")[seed % 3 == 2]
        self.day = day = cuts.day_with(board=board, method=method, seconds=seconds)
        set_up(day.operator)
        day.limit_s = 6000
        self.world, self.dice, self.most_cuts = day.world, random.Random(seed), most_cuts
        self.kept = cuts.read_card(self.world.card)
        self.cuts_s, self.during, self.armed = [], Counter(), False
        self.watch = cuts.Writes(self.world, self._on_write)
        self._plan()
        field_day.work(day)

    def _plan(self):
        # Now and then a long wait, or no leak check would ever get to its end.
        wait_s = self.dice.uniform(0, 14 if self.dice.random() < 0.8 else 130)
        if len(self.cuts_s) < self.most_cuts:
            self.world.after(wait_s, self._cut if self.dice.random() < 0.5 else self._arm)

    def _arm(self):
        self.armed = True

    def _on_write(self, *write):
        if self.armed and self.dice.random() < 0.3:
            self.armed = False
            self.world.after(0, self._cut)

    def _cut(self):
        world = self.world
        keys = self.day.operator.look().keys
        self.during[keys[0].partition(".")[0] if keys else "boot"] += 1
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
                last_s = origin_s + cuts.t_s(readings[-1])
                yield min(at for at in self.cuts_s if at >= last_s - 0.01) - last_s


@pytest.mark.parametrize(("name", "most_cuts"), [("moisture", 12), ("short procedures", 12)])
def test_a_day_of_cuts(name, most_cuts):
    day = CutDay(name, 1, most_cuts)
    assert len(day.cuts_s) > 5
    assert max(day.check()) <= 2


@pytest.mark.soak
def test_a_thousand_cuts():
    during, lost_s, seed = Counter(), [], 0
    while during.total() < 1000:
        name = list(DAYS)[seed % len(DAYS)]
        day = CutDay(name, 100 + seed, 150)
        during += day.during
        lost_s += day.check()
        seed += 1
        print(f"\n{name}: {during.total()} cuts, at most {max(lost_s):.2f} s lost", flush=True)
    print(f"{seed} days, {len(lost_s)} gaps; cuts by screen: {dict(during)}")
    assert max(lost_s) <= 2
