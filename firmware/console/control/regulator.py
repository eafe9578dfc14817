"""Decides, each tick, whether the pump runs and what flow the valve is to pass."""

from console.control.flow import MOST, MeterFlow, NozzleFlow
from console.control.valve import Valve
from isocalc.fixed import FULL, clamp, root, root_dh, scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.sensors import Sensors

OFF = 0
SHUT = 1  # pump on, valve closed
TRACK = 2  # isokinetic, from the pitot
FLOW = 3  # `setpoint` in mL/min
VACUUM = 4  # at least `setpoint` in Pa, against a plugged nozzle
MANUAL = 5  # `setpoint` is the valve's duty
BALANCE = 6  # isokinetic, by bringing a balanced probe's sensor to zero
_SAMPLING = (TRACK, FLOW, BALANCE)

# The lead makes the nozzle's flow answer in this time, instead of the glassware's 1 to 3 s.
_RESPONSE_MS = 330
_MOST_LEAD = 6 << 8
_MOST_DEMAND = 50000
_MOST_ROOT_DH = root(20_000_000)

_TOP_UP_BELOW_PA = 200
_TOP_UP_TO_PA = 700
_TOP_UP_FLOW = 4000
_PUMP_DOWN_FLOWS = (12000, 24000)


class Regulator:
    """The foreground writes `setpoint` and the coefficients first, and `mode` last."""

    def __init__(self) -> None:
        self.mode = OFF
        self.setpoint = 0
        self.root_k = 0
        """A `coefficient`: the square root of dH / dp."""
        self.root_dp_per_flow = 0
        """A `coefficient`: 16 sqrt(dp in mPa) for each mL/min that is isokinetic at that dp."""
        self.static_pa = 0
        self.meter = MeterFlow()
        self.nozzle = NozzleFlow()
        self.valve = Valve()
        self.duty = 0
        self.target = 0
        """The flow wanted at the nozzle, in mL/min at the meter's conditions."""
        self.target_root_dh: "int | None" = None
        self.starved = False
        """The valve is wide open and the flow is still short."""
        self._running = OFF
        self._ticks = 0
        self._topping_up = False
        self._pulse_flow = 0

    def step(self, sensors: "Sensors", pulse_flow: int, dt_ms: int) -> None:
        mode = self.mode
        dh_mpa, vacuum_pa = sensors.orifice.mpa, sensors.vacuum_pa
        self.meter.update(None if dh_mpa is None else root(dh_mpa), pulse_flow, dt_ms)
        if mode != self._running:
            self._begin(mode, vacuum_pa)
        if mode in _SAMPLING:
            dp_mpa = sensors.dp_mpa
            if mode == BALANCE and sensors.aux and sensors.aux.mpa is not None:
                # The sensor reads the stack's head less the nozzle's. Add the nozzle's back.
                drawn = min(scale(self.nozzle.flow, self.root_dp_per_flow), 32767)
                dp_mpa = (drawn * drawn >> 8) + sensors.aux.mpa
            self._sample(dp_mpa, vacuum_pa, dt_ms)
        elif mode == VACUUM:
            self._hold_vacuum(vacuum_pa)
        self.duty = self.setpoint if mode == MANUAL else self.valve.duty
        # The vacuum just read was converted a tick ago, so it goes with that tick's pulses.
        self._pulse_flow = pulse_flow

    def _begin(self, mode: int, vacuum_pa: "int | None") -> None:
        self._running = mode
        self.valve.shut()
        self.nozzle.restart(0 if vacuum_pa is None else vacuum_pa + self.static_pa)
        self.target = self._ticks = 0
        self.target_root_dh = None
        self.starved = self._topping_up = False

    def _sample(self, dp_mpa: "int | None", vacuum_pa: "int | None", dt_ms: int) -> None:
        if self._running == FLOW:
            self.target = self.setpoint
        elif dp_mpa is not None:  # without the pitot, the last target stands
            self.target_root_dh = min(root_dh(dp_mpa, self.root_k), _MOST_ROOT_DH)
            self.target = min(scale(self.target_root_dh, self.meter.per_root_dh), MOST)
        wanted, reached = self.target, self.meter.flow
        if vacuum_pa is not None:
            # Only the present error counts. Making up an earlier shortfall would bias the sample.
            self.nozzle.update(vacuum_pa + self.static_pa, self._pulse_flow, dt_ms)
            reached = self.nozzle.flow
            lead = clamp((self.nozzle.lag_ms() << 8) // _RESPONSE_MS - 256, 0, _MOST_LEAD)
            wanted += (self.target - reached) * lead >> 8
        self.valve.hold(clamp(wanted, 0, _MOST_DEMAND), self.meter.flow)
        self.starved = self.valve.stem == FULL and reached < self.target - (self.target >> 5)

    def _hold_vacuum(self, vacuum_pa: "int | None") -> None:
        if vacuum_pa is None or vacuum_pa >= self.setpoint + _TOP_UP_TO_PA:
            self._topping_up = False
        elif vacuum_pa < self.setpoint + _TOP_UP_BELOW_PA:
            self._topping_up = True
        if vacuum_pa is None or not self._topping_up:
            self.valve.shut()
            return
        # Nothing passes the filter now, so the flow can swing freely. The turns teach the valve
        # its backlash before the first point is sampled.
        self._ticks = self._ticks + 1 & 15
        approach = _TOP_UP_FLOW + 2 * max(self.setpoint - vacuum_pa, 0)
        self.valve.hold(min(approach, _PUMP_DOWN_FLOWS[self._ticks >> 3]), self.meter.flow)
