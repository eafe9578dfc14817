"""A field day that runs in a thread of its own, in step with the wall clock."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

from isokin.errors import Failure
from isokin.panel.deputy import Deputy
from isokin.simulator import session
from isokin.simulator.desktop import Desktop
from isokin.simulator.operator.eyes import Eyes
from isokin.simulator.operator.person import Acts
from isokin.simulator.scenario import Scenario
from isokin.simulator.simulate import FieldDay
from isokin.simulator.world import STEP_US

T = TypeVar("T")

# truth.csv's rows are kept in memory, so a forgotten page must not run for ever.
_LONGEST_DAY_S = 12 * 3600
# A pause stops virtual time, which the session would take for a hung board.
_PATIENCE_S = threading.TIMEOUT_MAX / 2
_ANSWER_S = 30
_MOST_BEHIND_S = 0.2
_MOST_TAPS = 40


class LiveDay:
    """Other threads touch it only through `call`. A `speed` of 0 is a pause."""

    def __init__(self, scenario: Scenario, language: str, speed: float = 1) -> None:
        day = FieldDay(scenario, language=language)
        self.world = day.world
        self.preparation = day.preparation
        self.language = language
        self.speed = speed
        self.eyes = Eyes(language)
        self.deputy = Deputy(self.world, language, day.operator.job)
        self.tare = self.world.catch()
        self.beeps = 0
        self.ending = ""  # why the day is over
        self._buzzing = False
        self._taps: deque[Acts] = deque()
        self._calls: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = queue.SimpleQueue()
        self._due_s = time.monotonic()
        self._closed = False
        self.world.on_step = self._step
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def call(self, action: Callable[[], T]) -> T:
        """Do `action` between two steps of the world."""
        answer: Future[T] = Future()
        self._calls.put((action, answer))
        try:
            return answer.result(_ANSWER_S)
        except TimeoutError:
            raise Failure("the simulated board does not answer") from None

    def tap(self, key: str) -> None:
        """A tap lasts 0.1 s of virtual time at any speed, so that a click is never a long press."""
        if self.speed and len(self._taps) < _MOST_TAPS:
            self._taps.append(self.deputy.tap(key))

    def close(self) -> None:
        def end() -> None:
            self._closed = True
            self.world.end()

        with suppress(Failure):
            self.call(end)
            self._thread.join(_ANSWER_S)

    def _run(self) -> None:
        try:
            session.run(self.world, Desktop(patience_s=_PATIENCE_S), _LONGEST_DAY_S)
            self.ending = f"a simulated day lasts {_LONGEST_DAY_S // 3600} h"
        except Failure as failure:
            self.ending = str(failure)
        # The card can still be reported on.
        while not self._closed:
            self._answer(None)

    def _step(self) -> None:
        if self._taps and next(self._taps[0], "over"):
            self._taps.popleft()
        self.deputy.step()
        self.beeps += self.world.buzzer and not self._buzzing
        self._buzzing = self.world.buzzer
        self._keep_time()

    def _keep_time(self) -> None:
        if self.speed:
            # Time lost to a pause or a slow computer is not made up.
            start_s = max(self._due_s, time.monotonic() - _MOST_BEHIND_S)
            self._due_s = start_s + STEP_US / 1e6 / self.speed
        while not self._closed:
            if not self._answer(max(self._due_s - time.monotonic(), 0) if self.speed else None):
                return

    def _answer(self, timeout_s: float | None) -> bool:
        """Returns whether a call came in time."""
        try:
            action, answer = self._calls.get(timeout=timeout_s)
        except queue.Empty:
            return False
        try:
            answer.set_result(action())
        except Exception as error:  # it is raised again in the caller's thread
            answer.set_exception(error)
        return True
