"""The control tick: read, regulate, supervise, drive. It runs from a timer, off the heap."""

import time

import micropython

from console.control import seconds
from console.control.heater import Heater
from console.control.regulator import BALANCE, OFF, Regulator
from console.control.sensors import Sensors
from console.control.supervisor import Supervisor
from console.control.tally import Tally
from console.drivers.keys import Keys
from isocalc.fixed import root

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import Board, Ticks

PERIOD_MS = 50

_WATCHDOG_MS = 8000
_FOREGROUND_MS = 2500
_CONVERSION_MS = 38
_CALLS_DEEP = 9  # from `_try_step` the tick goes 6 deep, with larger frames
_MOST_PULSES = 500
_POINT_BEEP = 0xFFF  # one bit a tick


class Tick:
    def __init__(self, board: "Board") -> None:
        self.sensors = Sensors(board)
        self.keys = Keys(board)
        self.regulator = Regulator()
        self.tally = Tally()
        self.seconds = seconds.Seconds()
        self.heaters = (Heater(), Heater())
        self.supervisors = (Supervisor(), Supervisor())
        self.flow_per_pulse = 0
        """The flow in mL/min that one pulse a millisecond would be."""
        self.beeps = 0
        self.quiet = False
        self.stops = 0
        """Changes whenever STOP is down."""
        self.failure: "BaseException | None" = None
        """Why the tick has stopped for good. The foreground raises it."""
        self._board = board
        self._outputs = board.outputs
        self._relays = (board.outputs["probe_heater"], board.outputs["filter_heater"])
        self._overdue = RuntimeError("the foreground stopped answering")
        self._start: "tuple[int, int] | None" = None
        self._pulses = board.pulses()
        self._last_ms = self._alive_ms = time.ticks_ms()
        self._row_ms = 0
        self._heartbeat = 0
        self._safe_depth = _safe_depth()
        self._feed = board.start_watchdog(_WATCHDOG_MS)
        board.start_timer(PERIOD_MS, self._on_timer)

    def renew(self) -> None:
        """The foreground is alive. Unless it says so every few seconds, the outputs expire."""
        self._alive_ms = time.ticks_ms()

    def start_sampling(self, point: int, mode: int) -> None:
        """Start the pump and the count together, on the next tick. Plan the tally first."""
        self._start = (point, mode)

    def busy_sampling(self) -> bool:
        """True from `start_sampling` until the pump has stopped and run down."""
        return self._start is not None or self.tally.point != 0

    def halt(self) -> None:
        """Stop for good, with everything off. The watchdog will then restart the board."""
        self._board.stop_timer()
        for name in self._outputs:
            self._outputs[name](0)
        self._board.expander.poll()

    def _on_timer(self, timer: object) -> None:
        # With the heap locked, MicroPython keeps large call frames on the stack instead of
        # allocating them, so no garbage collection can start inside a tick.
        micropython.heap_lock()
        self._try_step()
        micropython.heap_unlock()
        if self.failure:
            self.halt()

    def _try_step(self) -> None:
        # Apart from `_on_timer`, whose own frame must be too small to need the heap.
        try:
            # The tick runs on top of the foreground, which a nested import can take very deep.
            if not self.failure and micropython.stack_use() < self._safe_depth:
                self._step()
        except BaseException as error:  # even Ctrl-C: the scheduler would only print it
            self.failure = error

    def _step(self) -> None:
        now = time.ticks_ms()
        dt_ms = time.ticks_diff(now, self._last_ms)
        if dt_ms < _CONVERSION_MS:
            return  # on the heels of a late tick, whose conversions are not done
        self._last_ms = now
        if time.ticks_diff(now, self._alive_ms) > _FOREGROUND_MS:
            raise self._overdue

        self.sensors.balancing = self.regulator.mode == BALANCE
        self.sensors.poll()
        pulses = self._board.pulses() - self._pulses & 0xFFFF
        self._pulses = self._pulses + pulses & 0xFFFF
        self.tally.count(pulses, dt_ms)
        self.keys.poll()
        self._accumulate()
        self._keep_time(now, dt_ms)

        regulator, outputs = self.regulator, self._outputs
        pulse_flow = min(pulses, _MOST_PULSES) * self.flow_per_pulse // dt_ms
        regulator.step(self.sensors, pulse_flow, dt_ms)
        outputs["valve"](regulator.duty)
        outputs["pump"](int(regulator.mode != OFF))
        for index in range(2):
            hot = self.sensors.thermocouples[1 + index].hot
            wanted = self.heaters[index].step(hot)
            stack = self.sensors.thermocouples[0].hot
            self._relays[index](int(self.supervisors[index].permit(wanted, hot, dt_ms, stack)))
        outputs["buzzer"](0 if self.quiet else self.beeps & 1)
        self.beeps >>= 1

        self._feed()
        if self.supervisors[0].runaway or self.supervisors[1].runaway:
            regulator.mode = OFF  # without the heartbeat, the gate takes the pump's power too
        else:
            self._heartbeat ^= 1
        outputs["heartbeat"](self._heartbeat)

    def _keep_time(self, now: "Ticks", dt_ms: int) -> None:
        """Rows end each second, and wherever sampling starts, stops or changes point."""
        tally, regulator = self.tally, self.regulator
        if self.keys.stop_down:
            regulator.mode = OFF
            self._start = None
            self.stops = self.stops + 1 & 0xFFFF
        start = self._start
        stopped = tally.sampling and regulator.mode == OFF
        over = tally.point_is_over()
        self._row_ms += dt_ms
        if self._row_ms >= 1000 - PERIOD_MS // 2:
            self._row_ms = min(self._row_ms - 1000, 500)
        elif start or stopped or over:
            self._row_ms = 0
        else:
            return
        self.seconds.close(now, tally, self.sensors.thermocouples)
        if over:
            tally.next_point()
            self.beeps = _POINT_BEEP
            if not tally.sampling:
                regulator.mode = OFF
        if stopped:
            tally.stop()
        tally.settle()
        if start:
            tally.start(start[0])
            regulator.mode = start[1]
            self._start = None
            self._row_ms = 0

    def _accumulate(self) -> None:
        sensors, regulator, rows = self.sensors, self.regulator, self.seconds
        if sensors.dp_mpa is not None:
            rows.add(seconds.DP, sensors.dp_mpa)
            rows.add(seconds.ROOT_DP, root(sensors.dp_mpa))
        rows.add(seconds.DH, sensors.orifice.mpa)
        rows.add(seconds.VACUUM, sensors.vacuum_pa)
        rows.add(seconds.PUMP, int(regulator.mode != OFF))
        if regulator.target_root_dh is not None:
            rows.add(seconds.TARGET_ROOT_DH, regulator.target_root_dh >> 4)
        rows.add(seconds.TARGET, regulator.target)
        # The rest change slowly or serve only the record: every fourth tick is enough.
        if rows.count(seconds.PUMP) & 3 == 1:
            if sensors.total.mpa is not None:
                rows.add(seconds.TOTAL, sensors.total.mpa >> 4)
            if sensors.aux:
                rows.add(seconds.AUX, sensors.aux.mpa)
            rows.add(seconds.NOZZLE, regulator.nozzle.flow)
            rows.add(seconds.VALVE, regulator.duty)
            rows.add(seconds.STARVED, int(regulator.starved))
            rows.add(seconds.PROBE_HEAT, self.heaters[0].duty)
            rows.add(seconds.FILTER_HEAT, self.heaters[1].duty)


def _safe_depth() -> int:
    """The most stack that may be in use for a tick still to fit. No port tells its size."""
    depths = []

    def descend() -> None:
        depths.append(micropython.stack_use())
        descend()

    try:
        descend()
    except RuntimeError:
        pass
    return depths[-_CALLS_DEEP]
