"""The probe's tip: where it is, the gas that passes it, and what the pitot's two lines carry."""

import math

from isokin.simulator.conditions import Conditions
from isokin.simulator.gas import FlueGas

_CORRELATION_S = 1.0
_BLOCKED_DECAY_S = 20.0
_TIGHT_DECAY_S = 20_000.0
_LEAKY_DECAY_S = 30.0


class Probe:
    """`position` is the traverse point (1, 2, ...), or 0 out of the stack."""

    def __init__(self, conditions: Conditions) -> None:
        self._stack = conditions.stack
        self._cp_squared = conditions.hardware.pitot_cp**2
        self._dice = conditions.dice("turbulence")
        self._gust = self._dice.gauss(0, self._stack.turbulence)
        self._sealed_side: str | None = None
        self._sealed_pa = 0.0
        self.gas = FlueGas(self._stack)
        self.position = 0
        self._turn_deg = 0.0
        self.blocked = self.swapped = self.leaky = False
        self.velocity_m_s = 0.0
        self.static_pa = 0.0  # at the tip
        self.dp_pa = 0.0  # at the console, as is `impact_pa`
        self.impact_pa = 0.0

    def move(self, position: int) -> None:
        self.position = position
        self._blow()

    def turn(self, angle_deg: float) -> None:
        """Turn side A clockwise from the duct's axis, until the next `turn`."""
        self._turn_deg = angle_deg
        self._blow()

    def seal(self, side: str | None, dp_pa: float) -> None:
        """Trap `dp_pa` in the "impact" line, or as suction in the "static" one. None opens both."""
        if side not in ("impact", "static", None):
            raise ValueError(f"the pitot has no {side} side")
        self._sealed_side, self._sealed_pa = side, dp_pa
        self._blow()

    def step(self, dt_s: float) -> None:
        kept = math.exp(-dt_s / _CORRELATION_S)
        spread = self._stack.turbulence * math.sqrt(1 - kept * kept)
        self._gust = self._gust * kept + self._dice.gauss(0, spread)
        if self._sealed_side:
            self._sealed_pa *= math.exp(-dt_s / (_LEAKY_DECAY_S if self.leaky else _TIGHT_DECAY_S))
        if self.blocked:
            # A plugged line keeps its pressure, without the gusts, and slowly loses it.
            lost_pa = self.dp_pa * dt_s / _BLOCKED_DECAY_S
            self.dp_pa -= lost_pa
            self.impact_pa -= lost_pa * self._cp_squared
        self._blow()

    def _blow(self) -> None:
        stack = self._stack
        if self.position:
            mean_m_s = stack.velocity_m_s * stack.profile[(self.position - 1) % len(stack.profile)]
            self.velocity_m_s = mean_m_s * math.sqrt(max(0.0, 1 + self._gust))
            self.static_pa = stack.static_pa
        else:
            self.velocity_m_s = self.static_pa = 0.0
        if self._sealed_side:
            dp_pa = self._sealed_pa
            impact_pa = dp_pa if self._sealed_side == "impact" else 0.0
        elif self.blocked:
            return
        else:
            yaw = math.radians(stack.yaw_deg[(self.position - 1) % len(stack.yaw_deg)])
            dynamic_pa = self.gas.kg_m3 * (self.velocity_m_s / math.cos(yaw)) ** 2 / 2
            # A cosine: all of it head on, a null across the flow, and backwards from behind.
            head_on_pa = dynamic_pa / self._cp_squared
            dp_pa = head_on_pa * math.cos(math.radians(self._turn_deg) - yaw)
            impact_pa = self.static_pa + dynamic_pa - (head_on_pa - dp_pa) / 2
        if self.swapped:
            dp_pa, impact_pa = -dp_pa, impact_pa - dp_pa
        self.dp_pa, self.impact_pa = dp_pa, impact_pa
