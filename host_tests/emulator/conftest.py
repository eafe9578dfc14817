import json
from textwrap import dedent
from types import SimpleNamespace

import pytest

from isokin.emulator import budgets
from isokin.emulator.front import Front
from isokin.simulator import session
from isokin.simulator.conditions import Conditions
from support import emulated_board

PRELUDE = """
import gc, json, machine, micropython, rp2, time
from machine import I2C, PWM, SPI, Pin, Timer
def say(*values):
    print("\\n" + json.dumps(values))
"""


@pytest.fixture
def run():
    """Runs a program as main.py. `said` is what it gave to `say`."""

    def run_program(program, seconds, set_up=lambda world: None, files=None, **settings):
        firmware = {"main.py": (PRELUDE + dedent(program)).encode(), **(files or {})}
        world = session.prepare(Conditions(), firmware=firmware)
        world.point = 1
        front = Front(world)
        set_up(world)
        with emulated_board.pico(**settings) as board:
            outcome = session.run(world, board, seconds)
        assert "Traceback" not in outcome.console, outcome.console
        trace = budgets.trace_of(world, outcome, front, None)
        return SimpleNamespace(
            world=world,
            outcome=outcome,
            trace=trace,
            figures=budgets.measure(trace),
            said=[json.loads(line) for line in outcome.console.splitlines() if line[:1] == "["],
        )

    return run_program
