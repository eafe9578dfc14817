"""Pump, valve, heaters and solenoid are off at boot, and after the firmware fails in any way."""

import pytest

from isokin import bundle
from isokin.simulator import wire
from isokin.simulator.desktop import Desktop
from isokin.simulator.simulate import FieldDay
from support.field_day import scenario

# As the firmware drives them, so the heartbeat's gate cannot hide one that was left on.
PINS = ("pump_pin", "valve_pin", "probe_heater_pin", "filter_heater_pin", "zero_pin")

PROCEDURE = """
import time, machine
from console.control.regulator import MANUAL
from console.procedures.prompts import Page

def run(station):
    instrument = station.instrument
    instrument.run(MANUAL, 30000)
    instrument.heat(160, 160)
    instrument.vent(True)
    for _ in range(4):
        yield Page("zero.title", live=True)
    %s
    while True:
        yield Page("zero.title", live=True)
"""
# What goes wrong, what the board then prints, and the seconds that the outputs may stay on.
FAILURES = {
    "foreground": ("1 / 0", "ZeroDivisionError", 0),
    "memory": ("bytearray(1 << 30)", "MemoryError", 0),
    "tick": ("instrument.tick.sensors = None; time.sleep(60)", "", 0),
    "hang": ("time.sleep(60)", "", 3),
    "reset": ("machine.reset()", "", 1),
}


@pytest.fixture(scope="module", params=bundle.BOARDS)
def board(request):
    return request.param, bundle.build(request.param, plain=True)


def work(name, files):
    """Start the procedure, and watch until the board is back at its home screen."""
    day = FieldDay(scenario(), name, firmware=files)
    return day.world.truth, day.run(Desktop())


def test_nothing_comes_on_at_boot(board):
    day = FieldDay(scenario(), board[0], firmware=board[1])
    day.operator.errands.clear()
    day.run()
    assert "home.title" in day.operator.seen
    assert {row[pin] for row in day.world.truth for pin in PINS} == {0}


@pytest.mark.parametrize("failure", FAILURES)
def test_a_failure_switches_everything_off(board, failure):
    name, files = board
    line, printed, grace_s = FAILURES[failure]
    files = files | {"console/procedures/stack_test.py": (PROCEDURE % line).encode()}
    del files["console/procedures/stack_test.mpy"]
    truth, outcome = work(name, files)

    assert printed in outcome.console
    on = [row["t_s"] for row in truth if any(row[pin] for pin in PINS)]
    assert any(all(row[pin] for pin in PINS) for row in truth)
    assert on[-1] - on[0] <= 4 + grace_s
    cause = wire.BY_SOFTWARE if failure == "reset" else wire.BY_WATCHDOG
    assert outcome.boots[1][1] == cause
    assert len(outcome.boots) == 2
