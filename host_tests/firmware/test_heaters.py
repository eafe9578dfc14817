"""The heater's controller and its supervisor, tick by tick on the simulator's thermal model."""

import random

import pytest

from console.control.heater import Heater
from console.control.supervisor import Supervisor
from isokin.simulator import heat
from isokin.simulator.conditions import Conditions, Hardware, Stack


class Bench:
    """`sense` turns the junction's temperature into the chip's reading, in C, or None."""

    def __init__(self, stack_c=150, ambient_c=25, setpoint_c=125, noise_c=0.1):
        hardware = Hardware(ambient_c=ambient_c)
        self.heat = heat.Heat(Conditions(stack=Stack(temperature_c=stack_c), hardware=hardware))
        self.heater, self.supervisor = Heater(), Supervisor()
        self.heater.setpoint = setpoint_c and 4 * setpoint_c
        self.in_stack = self.stuck_on = self.open = False
        dice = random.Random(1)
        self.sense = lambda celsius: celsius + dice.gauss(0, noise_c)
        self.cut_s = self.stuck_s = None
        self._hot = None

    def run(self, seconds):
        """The true temperature at each tick. Notes when in them the supervisor first objected."""
        self.cut_s = self.stuck_s = None
        supervisor, true_c = self.supervisor, []
        for tick in range(20 * seconds):
            if tick % 7 == 0:
                read_c = self.sense(self.heat.probe.sensed_c)
                self._hot = None if read_c is None else round(4 * read_c)
            wanted = self.heater.step(self._hot)
            on = supervisor.permit(wanted, self._hot, 50, round(4 * self.heat.tip_c))
            powered = (on or self.stuck_on) and not self.open and not supervisor.runaway
            self.heat.step(0.05, (powered, 0), self.in_stack, 0)
            true_c.append(self.heat.probe.true_c)
            if supervisor.cut and self.cut_s is None:
                self.cut_s = tick / 20
            if supervisor.stuck and self.stuck_s is None:
                self.stuck_s = tick / 20
        return true_c

    def run_quietly(self, seconds):
        true_c = self.run(seconds)
        assert (self.cut_s, self.stuck_s) == (None, None)
        return true_c


def warm(**options):
    bench = Bench(**options)
    bench.run_quietly(500)
    return bench


@pytest.mark.parametrize("noise_c", [0.1, 0.3])
@pytest.mark.parametrize(("stack_c", "ambient_c"), [(150, 25), (250, 25), (250, -10), (250, 40)])
def test_it_reaches_125_and_stays_within_3_through_the_stack(stack_c, ambient_c, noise_c):
    bench = Bench(stack_c, ambient_c, noise_c=noise_c)
    true_c = bench.run_quietly(500)
    for bench.in_stack in (True, False, True):
        true_c += bench.run_quietly(300)
    reached = next(at for at, value in enumerate(true_c) if value >= 122)
    assert max(true_c) <= 128
    assert min(true_c[reached:]) >= 122


def test_a_chip_with_no_noise_is_not_taken_for_stale():
    assert min(warm(noise_c=0).run_quietly(1800)) > 121


@pytest.mark.parametrize("setpoint_c", [28, 60, 160])
def test_other_setpoints_raise_no_alarm(setpoint_c):
    assert Bench(setpoint_c=setpoint_c).run_quietly(1200)[-1] == pytest.approx(setpoint_c, abs=1)


@pytest.mark.parametrize("setpoint_c", [125, None])
@pytest.mark.parametrize("stack_c", [350, 500, 900])
def test_a_hot_stack_is_no_stuck_relay(stack_c, setpoint_c):
    bench = warm(stack_c=stack_c, setpoint_c=setpoint_c)
    bench.in_stack = True
    assert bench.run_quietly(1200)[-1] > 128
    bench.in_stack = False
    bench.run_quietly(600)


FAULTS = {
    "dead": lambda first_c: lambda celsius: None,
    "reversed": lambda first_c: lambda celsius: 2 * 28 - celsius,
    "stale": lambda first_c: lambda celsius: first_c,
    "stale and low": lambda first_c: lambda celsius: first_c - 1,
    "out of its pocket": lambda first_c: lambda celsius: 30 + random.gauss(0, 0.1),
}


@pytest.mark.parametrize("warmed_s", [1, 60, 120, 500])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_thermocouple_cuts_the_heater_before_it_does_harm(fault, warmed_s):
    random.seed(1)
    bench = Bench()
    bench.run(warmed_s)
    bench.sense = FAULTS[fault](bench.heat.probe.sensed_c)
    true_c = bench.run(1500)
    assert bench.cut_s < 65
    assert bench.supervisor.cut
    # A junction that reads the open air is told from a cold probe only by a minute's heating.
    assert max(true_c) < (143 if fault == "out of its pocket" else 134)
    assert max(true_c[-7200:]) < 85


def test_an_open_element_is_cut_and_is_tried_again():
    bench = warm()
    bench.open = True
    bench.run(120)
    assert bench.cut_s < 100
    bench.open = False
    assert bench.run(800)[-1] == pytest.approx(125, abs=1)
    assert not bench.supervisor.cut


def test_a_controller_that_asks_for_too_much_is_overruled():
    bench = Bench(setpoint_c=210)
    assert max(bench.run(1200)) < 183
    assert bench.cut_s


@pytest.mark.parametrize(("stack_c", "alarm_by_c"), [(60, 142), (150, 142), (250, 150)])
def test_a_stuck_relay_is_noticed_and_the_alarm_ends_with_the_heat(stack_c, alarm_by_c):
    bench = warm(stack_c=stack_c)
    bench.in_stack = True
    bench.run_quietly(200)
    bench.stuck_on = True
    assert bench.run(120)[round(20 * bench.stuck_s)] < alarm_by_c
    bench.open = True
    bench.run(90)
    assert not bench.supervisor.stuck


@pytest.mark.parametrize("setpoint_c", [125, None])
def test_a_stuck_relay_that_nobody_unplugs_loses_its_power(setpoint_c):
    bench = warm(setpoint_c=setpoint_c)
    bench.stuck_on = True
    assert max(bench.run(1800)) < 184
    assert bench.supervisor.stuck
