"""The whole course of A450's purge, on a stand-in for the instrument, which makes it quick."""

from types import SimpleNamespace

import pytest

from console.control.regulator import OFF
from console.procedures.prompts import BACK, OK
from console.procedures.steps.step_purge import dry_out
from isocalc import methods

_NO, _YES = 0, 1


class Instrument:
    """Its heaters gain a degree a second. It notes the filter's heat in each second of pumping."""

    pulse_m3 = 2e-6

    def __init__(self, heat_c):
        self.regulator = SimpleNamespace(mode=OFF)
        self.stretches = []
        self._now_s, self._heat_c, self.wanted_c = 0, heat_c, heat_c
        self.set_orifice = self.beep = lambda *_: None
        self.pass_second()

    def heat(self, probe_c, filter_c):
        self.wanted_c = filter_c

    def run(self, mode, setpoint=0):
        self.regulator.mode = mode
        if mode != OFF:
            self.stretches.append([])

    def pass_second(self):
        now_s = self._now_s = self._now_s + 1
        self._heat_c = min(self._heat_c + 1, self.wanted_c)
        if self.regulator.mode != OFF:
            self.stretches[-1].append(self._heat_c)
        self.latest = SimpleNamespace(
            t_s=now_s,
            seconds_since=lambda first: now_s - first.t_s,
            probe_c=self._heat_c,
            filter_c=self._heat_c,
            meter_pulses=0,
        )


def purge(answers, heater_c=125.0, break_at_s=None):
    """`answers` are to "Is the filter wet?". Returns the outcome, the instrument and the events."""
    instrument, events, answers = Instrument(heater_c), [], list(answers)
    station = SimpleNamespace(instrument=instrument, event=lambda kind, **_: events.append(kind))
    values = {"heater_c": heater_c, "orifice_dh_at_pa": 458.0, "filter_place": "box"}
    job = SimpleNamespace(method=methods.load("niea-a450"), values=values, number=values.get)
    steps, answer = dry_out(station, job), None
    while True:
        try:
            prompt = steps.send(answer)
        except StopIteration as stop:
            return stop.value, instrument, events
        if not prompt.live:
            answer = answers.pop(0) if prompt.title == "purge.wet" else OK
        elif [len(stretch) for stretch in instrument.stretches] == [break_at_s]:
            answer = BACK
        else:
            answer = instrument.pass_second()


@pytest.mark.parametrize(
    ("wet_looks", "break_at_s", "minutes"),
    [(0, None, []), (3, None, [30, 15, 15]), (3, 600, [10, 20, 15])],
)
def test_thirty_minutes_and_then_fifteen_at_a_time(wet_looks, break_at_s, minutes):
    done, instrument, events = purge([_YES] * wet_looks + [_NO], break_at_s=break_at_s)
    assert [len(stretch) / 60 for stretch in instrument.stretches] == minutes
    assert (done, events[-1]) == (True, "filter_dry")
    assert (instrument.regulator.mode, instrument.wanted_c) == (OFF, None)


def test_a_filter_that_sampled_cooler_is_first_brought_to_120_c():
    (stretch,) = purge([_YES, _NO], heater_c=108.0)[1].stretches
    assert 120 <= min(stretch) <= max(stretch) <= 134


def test_back_does_not_say_that_the_filter_is_dry():
    done, _, events = purge([BACK])
    assert (done, events) == (False, [])
