"""The search for a small flow, on the host against the plant's valve and meter."""

from itertools import pairwise

import pytest

from console.procedures.run.trickle import Trickle
from isokin.simulator.conditions import Conditions, Hardware
from isokin.simulator.plant import Plant

VALVES = {
    "nominal": {},
    "between": {"valve_deadband": 0.27, "valve_hysteresis": 0.07, "valve_power": 1.75},
    "worn": {"valve_deadband": 0.35, "valve_hysteresis": 0.1, "valve_power": 2.0},
    "steep": {"valve_power": 1.2},
}


def hold(valve, l_min, first_duty, seconds=300):
    """The second at which it first settles, and the litres through the meter in each second."""
    plant = Plant(Conditions(hardware=Hardware(**VALVES[valve])))
    trickle = Trickle(l_min / 60_000, first_duty * 65535)
    plant.powered["pump"] = 1
    settled_s, litres, moved, change = None, [], True, 0
    for second in range(seconds):
        pulses, before_l = plant.half_pulses // 2, plant.totals.meter_l
        for step in range(10):
            plant.powered["valve"] = 0 if change < 0 and not step else round(trickle.duty) / 65535
            plant.advance((10 * second + step + 1) * 100_000)
        litres.append(plant.totals.meter_l - before_l)
        change = 0 if moved else trickle.count(plant.half_pulses // 2 - pulses, l_min / 0.12)
        moved = change != 0
        if trickle.settled and settled_s is None:
            settled_s = second
    return settled_s, litres


@pytest.mark.parametrize("valve", VALVES)
@pytest.mark.parametrize("l_min", [0.5, 1, 2, 3.9])
def test_it_settles_within_5_percent_from_any_first_guess(valve, l_min):
    for first_duty in (0, 0.13, 0.19, 0.3, 0.5):
        settled_s, litres = hold(valve, l_min, first_duty)
        assert settled_s < 150
        marks = range(settled_s + 1, len(litres), 10)
        flows = [6 * sum(litres[start:end]) for start, end in pairwise(marks)]
        assert flows == pytest.approx([l_min] * len(flows), rel=0.05)
