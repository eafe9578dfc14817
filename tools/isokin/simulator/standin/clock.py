"""Virtual time, and all that falls due as it passes: timers, the watchdog and Ctrl-C."""

import gc
import sys

import micropython  # type: ignore[import-not-found]

from .. import wire
from . import channel, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_NEVER = 1 << 60
_QUEUE_DEPTH = 8  # of MicroPython's scheduler, which drops any further callbacks
_RP2 = settings["port"] == "rp2"
_RP2_WATCHDOG_MAX_MS = 8388
_ESP32_TIMERS = 4

_timers: "list[Timer]" = []
_in_callback = False
_attention_us = 0
_watchdog_us = _NEVER
_heap_sample_us = settings["heap_period_us"] or _NEVER
_longest_gap_us = 0
own_heap_bytes = 0
ctrl_c_enabled = True


def spend(duration_us: int) -> None:
    """Pass time in which no callback can run, and then run those that fell due."""
    channel.now_us += duration_us
    if channel.now_us >= _attention_us:
        _attend()


def sleep_us(duration_us: int) -> None:
    until_us = channel.now_us + duration_us
    while _attention_us <= until_us and channel.now_us < until_us:
        channel.now_us = max(channel.now_us, _attention_us)
        _attend()
    channel.now_us = max(channel.now_us, until_us)


def idle() -> None:
    """Wait for an interrupt. Both ports have one at least every millisecond."""
    sleep_us(max(1, min(1000, _attention_us - channel.now_us)))


def _attend() -> None:
    if channel.now_us >= _watchdog_us:
        channel.reset(wire.BY_WATCHDOG)
    if channel.now_us - channel.asked_us >= wire.MAX_SILENCE_US:
        channel.ask_inputs()
    if _in_callback:
        _plan()
        return
    for timer in _timers:
        while timer.due_us <= channel.now_us:
            timer.fire()
    if channel.now_us >= _heap_sample_us:
        _sample_heap()
    _plan()
    if channel.interrupted:
        channel.interrupted = False
        if ctrl_c_enabled:
            raise KeyboardInterrupt


def _plan() -> None:
    global _attention_us
    soonest_us = min(_watchdog_us, channel.asked_us + wire.MAX_SILENCE_US)
    if not _in_callback:
        for timer in _timers:
            soonest_us = min(soonest_us, timer.due_us)
    _attention_us = soonest_us


def _sample_heap() -> None:
    global _heap_sample_us
    _heap_sample_us += settings["heap_period_us"]
    gc.collect()
    live_bytes = gc.mem_alloc()  # type: ignore[attr-defined]
    channel.note("heap_bytes", live_bytes - own_heap_bytes)


class Timer:
    ONE_SHOT = 0
    PERIODIC = 1

    def __init__(self, id: int = -1, **options: "object") -> None:
        if _RP2 and id != -1:
            raise ValueError("Timer doesn't exist")
        if not _RP2 and not 0 <= id < _ESP32_TIMERS:
            raise ValueError("invalid Timer number")
        # A hardware timer has one callback, whichever object set it.
        for other in _timers:
            if not _RP2 and other._id == id:
                other.deinit()
        self._id = id
        self._callback: "Callable[[Timer], None] | None" = None
        self._period_us = self._fired_us = 0
        self._repeats = self._hard = False
        self.due_us = _NEVER
        _timers.append(self)
        if options:
            self.init(**options)  # type: ignore[arg-type]

    def init(
        self,
        *,
        mode: int = 1,
        period: int = -1,
        freq: "float | None" = None,
        callback: "Callable[[Timer], None] | None" = None,
        hard: bool = False,
    ) -> None:
        if hard and not _RP2:
            raise ValueError("hard Timers are not implemented")
        self._period_us = max(1, int(1e6 / freq) if freq else period * 1000)
        self._repeats, self._hard, self._callback = mode == Timer.PERIODIC, hard, callback
        self._fired_us = channel.now_us
        self.due_us = channel.now_us + self._period_us if callback else _NEVER
        _plan()

    def deinit(self) -> None:
        self.due_us = _NEVER

    def fire(self) -> None:
        global _in_callback, _longest_gap_us
        now_us, period_us = channel.now_us, self._period_us
        if self._repeats:
            dropped = max(0, (now_us - self.due_us) // period_us + 1 - _QUEUE_DEPTH)
            self.due_us += (1 + dropped) * period_us
            if now_us - self._fired_us > _longest_gap_us:
                _longest_gap_us = now_us - self._fired_us
                channel.note("timer_gap_us", _longest_gap_us)
            self._fired_us = now_us
        else:
            self.due_us = _NEVER
        _in_callback = True
        _plan()
        error = self._call(self._hard or settings["lock_heap"])
        _in_callback = False
        if error is not None:
            sys.print_exception(error)  # type: ignore[attr-defined]
            if isinstance(error, MemoryError):
                channel.note("violation", "timer: MemoryError in a callback")
            if self._hard:
                self.deinit()

    def _call(self, locked: bool) -> "BaseException | None":
        if locked:
            micropython.heap_lock()
        try:
            if self._callback:
                self._callback(self)
        except BaseException as error:
            return error
        finally:
            if locked:
                micropython.heap_unlock()
        return None


class WDT:
    """Once started, nothing stops it."""

    _timeout_us = 0

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id != 0:
            raise ValueError("WDT(%d) doesn't exist" % id)
        if _RP2 and timeout > _RP2_WATCHDOG_MAX_MS:
            raise ValueError("timeout exceeds %d" % _RP2_WATCHDOG_MAX_MS)
        if not _RP2 and timeout <= 0:
            raise ValueError("WDT timeout too short")
        WDT._timeout_us = timeout * 1000
        self.feed()
        _plan()

    def feed(self) -> None:
        global _watchdog_us
        _watchdog_us = channel.now_us + WDT._timeout_us
