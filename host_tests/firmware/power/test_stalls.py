"""What a power cut loses while the card holds the firmware up."""

import copy

import pytest

from isokin.simulator.simulate import crashes
from support import cuts

WATCHED_S = 24


def states_during(stall_s):
    """Sampling time, card and flash, as a cut would leave them in each second of the trouble."""
    day = cuts.day_with(seconds=60, method="gbt-16157", diameter="0.25 m")
    day.operator.errands[:] = ["home.moisture"]
    world, card, states = day.world, day.world.electronics.card, []

    def look():
        if world.plant.sampling_s > 5:
            card.stall_chance, card.stall_us = 1, round(1e6 * stall_s)
            image = copy.deepcopy(world.card)
            if card._programming and world.now_us < card._busy_until_us:
                image.write(*card._programming)
            states.append((world.plant.sampling_s, image, bytes(world.electronics.flash.data)))
        world.end() if len(states) > WATCHED_S else world.after(1, look)

    look()
    assert crashes(day.run()) == ""
    # A card that stays busy can only be reset, which the model counts as a misuse.
    assert set(world.violations) <= ({"card: spoken to while busy"} if stall_s > 1.5 else set())
    return world.conditions, states


def recovered_s(conditions, card, flash):
    world, operator = cuts.restart(conditions, card, flash)
    operator.habits["power.resume"] = lambda operator, view: operator.wait(1)
    world.after(8, world.end)
    cuts.finish(world)
    assert "power.resume" in operator.seen
    [data] = cuts.own_logs(cuts.read_card(world.card)).values()
    [readings] = cuts.lives(data)
    return int(readings[-1].split(b",")[4]) / 1000


@pytest.mark.soak
@pytest.mark.parametrize("stall_s", [0.5, 1.4, 4])
def test_a_cut_during_stalls_loses_no_more_than_with_the_card_out(stall_s):
    conditions, states = states_during(stall_s)
    lost_s = [true_s - recovered_s(conditions, card, flash) for true_s, card, flash in states]
    print(f"\nwrites of {stall_s} s, lost:", *(f"{one:.1f}" for one in lost_s))
    assert 0 < max(lost_s) <= 10
