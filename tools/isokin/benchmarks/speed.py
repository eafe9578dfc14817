"""What the simulator costs: processor time for a simulated hour."""

import os
from dataclasses import replace

from isokin.progress import progress_bar
from isokin.simulator.scenario import BUNDLED, read_scenario
from isokin.simulator.simulate import FieldDay

_POINT_S = 300  # twelve of them


def main() -> None:
    scenario = read_scenario(BUNDLED / "nominal.toml")
    day = FieldDay(replace(scenario, beliefs=scenario.beliefs | {"time_per_point_s": _POINT_S}))
    before = os.times()
    with progress_bar("Simulating") as progress:
        day.run(report=progress)
    after = os.times()
    world_s = after.user + after.system - before.user - before.system
    board_s = sum(after[2:4]) - sum(before[2:4])  # of child processes
    hours = day.world.now_s / 3600
    print(f"The simulator, on a run of {60 * hours:.0f} min with its checks")
    print(
        f"{(world_s + board_s) / hours:.0f} s of processor time a simulated hour"
        f" (world {world_s / hours:.0f} s, board {board_s / hours:.0f} s); the budget is 60 s"
    )
