"""Everything outside the processor. It keeps the time, and outlives power cuts.

An operator's whole reach is the public part of `World`: eyes on `display` and `buzzer`, fingers on
the keys, and hands on the train.
"""

import heapq
import itertools
from collections.abc import Callable

from isokin.simulator import cardimage, wire
from isokin.simulator.cardimage import CardImage
from isokin.simulator.chips.base import Timeline
from isokin.simulator.conditions import Conditions
from isokin.simulator.electronics import Electronics
from isokin.simulator.faults import Schedule
from isokin.simulator.plant import Catch, Plant
from isokin.simulator.truth import Recorder
from isokin.simulator.wiring import Wiring

STEP_US = 50_000
KEYS = ("up", "down", "left", "right", "ok", "back", "stop")


class Halt(Exception):
    """The board must go no further. `status` is wire.POWER_CUT or wire.END."""

    def __init__(self, status: int) -> None:
        self.status = status


class World(Timeline):
    """`on_step` is called every 50 ms of virtual time, with or without power."""

    def __init__(self, conditions: Conditions, board: str = "pico") -> None:
        super().__init__()
        self.conditions = conditions
        self.wiring = Wiring(board)
        self.plant = Plant(conditions)
        self.electronics = Electronics(self, conditions, self.wiring, self.plant)
        self.display = self.electronics.display
        self.faults = Schedule(self, conditions.faults)
        self.on_step: Callable[[], None] = lambda: None
        self.power = True
        self.ended = False
        self.ctrl_c = False  # set it to send one
        self.card = cardimage.fat32()  # the one in the slot, or last there
        self.cards = [self.card]
        self.electronics.card.insert(self.card)

        self._recorder = Recorder(self.plant, self.electronics.raw)
        self.truth = self._recorder.rows
        self._point = 0
        self._halt: int | None = None
        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._step_us = self.next_event_us = STEP_US

    # Time.

    @property
    def now_s(self) -> float:
        return self.now_us / 1e6

    def after(self, delay_s: float, action: Callable[[], None]) -> None:
        """Do `action` at an exact virtual instant."""
        due_us = self.now_us + round(delay_s * 1e6)
        heapq.heappush(self._agenda, (due_us, next(self._order), action))
        self.next_event_us = min(self.next_event_us, due_us)

    def elapse(self, duration_us: int) -> None:
        """Let time pass. Raises Halt at the instant of a power cut, or of the end."""
        until_us = self.now_us + duration_us
        while self.next_event_us <= until_us:
            self.now_us = self.next_event_us
            self.plant.advance(self.now_us)
            if self.now_us == self._step_us:
                self._step_us += STEP_US
                self._step()
            while self._agenda and self._agenda[0][0] <= self.now_us:
                heapq.heappop(self._agenda)[2]()
            self.next_event_us = self._step_us
            if self._agenda and self._agenda[0][0] < self._step_us:
                self.next_event_us = self._agenda[0][0]
            if self._halt is not None:
                status, self._halt = self._halt, None
                raise Halt(status)
        self.now_us = until_us

    def end(self) -> None:
        """End the session."""
        self.ended = True
        self._halt = wire.END

    def _step(self) -> None:
        self.electronics.check_gate()
        self._recorder.step(self._point, self.power)
        self.plant.step(STEP_US / 1e6)
        self.faults.step(self.plant.sampling_s)
        self.on_step()

    # Power.

    def cut_power(self, off_s: float | None = None, torn: bool = False) -> None:
        """Cut it now, for `off_s` or until restored. `torn` spoils a sector being written."""
        if self.power:
            self.power = False
            self.electronics.lose_power(torn)
            self._halt = self._halt or wire.POWER_CUT
        if off_s is not None:
            self.after(off_s, self.restore_power)

    def cut_power_at_write(self, count: int, off_s: float | None, torn: bool = False) -> None:
        """Cut it while the card programs its `count`th sector since the world began."""
        card = self.electronics.card

        def check() -> None:
            if card.writes == count:
                self.after(0, lambda: self.cut_power(off_s, torn))

        card.on_write = check

    def restore_power(self) -> None:
        if not self.power:
            self.power = True
            self.electronics.power_up()

    # The console's front.

    @property
    def buzzer(self) -> bool:
        return self.electronics.raw["buzzer"] > 0

    def press(self, key: str) -> None:
        if key == "stop":
            self.electronics.stop_pressed = True
        else:
            self.electronics.expander.grounded |= 1 << self.wiring.key_bits[key]

    def release(self, key: str) -> None:
        if key == "stop":
            self.electronics.stop_pressed = False
        else:
            self.electronics.expander.grounded &= ~(1 << self.wiring.key_bits[key])

    def pull_card(self) -> None:
        self.electronics.card.remove()

    def insert_card(self, image: CardImage | None = None) -> None:
        """Put in another card, or else the last one again."""
        self.pull_card()
        self.card = image or self.card
        if self.card not in self.cards:
            self.cards.append(self.card)
        self.electronics.card.insert(self.card)

    # The train.

    @property
    def point(self) -> int:
        """The point that is being sampled whenever the pump has power; 0 for none."""
        return self._point

    @point.setter
    def point(self, point: int) -> None:
        self._point = point
        self.plant.sampling = point > 0

    def move_probe(self, position: int) -> None:
        """To traverse point `position`, or with 0 out of the stack."""
        self.plant.probe.move(position)

    def turn_probe(self, angle_deg: float) -> None:
        self.plant.probe.turn(angle_deg)

    def fit_nozzle(self, diameter_m: float) -> None:
        self.plant.fit_nozzle(diameter_m)

    def plug_nozzle(self, plugged: bool) -> None:
        self.plant.plugged = plugged

    def seal_pitot(self, side: str, dp_pa: float) -> None:
        """Blow into the "impact" side or suck on the "static" side up to `dp_pa`, and seal it."""
        self.plant.probe.seal(side, dp_pa)

    def open_pitot(self) -> None:
        self.plant.probe.seal(None, 0.0)

    def read_dial_m3(self) -> float:
        """The gas meter's own figure, before Y."""
        return self.plant.dial_m3

    def catch(self) -> Catch:
        return self.plant.catch()
