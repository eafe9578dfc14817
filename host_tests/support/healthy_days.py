"""Seeded field days on which nothing is wrong, over the range that the console must handle."""

import math
import random
from dataclasses import replace

from support.field_day import scenario

METHODS = ("niea-a450", "epa-5", "niea-a101", "gbt-16157", "niea-a441")
# From nominal to worn.
_WEAR = {
    "valve_deadband": (0.2, 0.35),
    "valve_hysteresis": (0.04, 0.1),
    "valve_power": (1.5, 2.0),
    "resistance_start": (0.5, 0.8),
    "resistance_end": (1.0, 1.6),
    "orifice_error": (0.03, -0.05),
}


def healthy(seed):
    """The scenario and the board. No point asks for less than 8 L/min, or more than 25."""
    dice = random.Random(seed)
    wear = dice.choice((0, 1, dice.random()))
    turbulence = dice.choice((0, 0.2, 0.2, dice.uniform(0, 0.03), dice.uniform(0.03, 0.2)))
    spread = dice.choice((0, 0.15, 0.45))
    velocity = dice.choice((6, 26, dice.uniform(6, 26)))
    stack_c = dice.choice((60, 150, 250))
    profile = [round(1 + dice.uniform(-spread, spread), 2) for _ in range(8)]
    least, most = 8 / min(profile), 25 / max(profile)
    l_min = dice.choice((least, most, dice.uniform(least, most)))
    # Of dry gas at 25 C, from a stack with 10 % of water.
    area_m2 = l_min / 60_000 / velocity * (stack_c + 273) / 298 / 0.9
    stack = (
        f'velocity = "{velocity:.1f} m/s"\ntemperature = "{stack_c} C"\nmoisture = "10 %"\n'
        f"turbulence = {turbulence:.3f}\nprofile = {profile}\n"
        f'static = "{dice.choice((-120, -2500, 600))} Pa"'
    )
    hardware = "\n".join(f"{key} = {a + wear * (b - a):.3f}" for key, (a, b) in _WEAR.items())
    train = f'[train]\nnozzle = "{math.sqrt(4 * area_m2 / math.pi) * 1000:.2f} mm"'
    day = scenario(METHODS[seed % len(METHODS)], 30, "0.5 m", stack, hardware, train)
    return replace(day, conditions=replace(day.conditions, seed=seed)), ("pico", "esp32")[seed % 2]
