"""The foreground's handle on the tick: engineering units in and out, integers in between."""

import math
import time

from console.control import seconds
from console.control.sensors import THERMOCOUPLES
from console.control.tick import Tick
from console.control.trim import Trim
from console.drivers.lps22hb import Barometer
from isocalc import fixed, gas, isokinetic, record, thermocouple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import Board

ML_MIN = 1e-6 / 60
"""The tick's unit of flow, in m3/s."""

_ROOT_PA = math.sqrt(1000) * (1 << fixed.ROOT_BITS)  # `root` of one pascal
_HEATED = ("probe", "filter")
_PERCENT = 100 / fixed.FULL
# name, channel, unit of the channel
_PLAIN = (
    ("dp_pa", seconds.DP, 0.001),
    ("root_dp", seconds.ROOT_DP, 1 / _ROOT_PA),
    ("dh_pa", seconds.DH, 0.001),
    ("total_pa", seconds.TOTAL, 0.016),
    ("vacuum_pa", seconds.VACUUM, 1),
    ("aux_pa", seconds.AUX, 0.001),
    ("pump", seconds.PUMP, 1),
    ("valve_pct", seconds.VALVE, _PERCENT),
    ("probe_heat_pct", seconds.PROBE_HEAT, _PERCENT),
    ("filter_heat_pct", seconds.FILTER_HEAT, _PERCENT),
    ("target_m3_s", seconds.TARGET, ML_MIN),
    ("nozzle_m3_s", seconds.NOZZLE, ML_MIN),
)


class Second(record.Reading):
    """A reading, with what the console needs of that second beyond what it logs."""

    ticks_ms = 0
    starved = False
    target_m3_s = 0.0
    nozzle_m3_s = 0.0  # estimated, on the same basis as the target

    def seconds_since(self, earlier: "Second") -> float:
        return time.ticks_diff(self.ticks_ms, earlier.ticks_ms) / 1000


class Instrument:
    def __init__(self, board: "Board") -> None:
        self.tick = Tick(board)
        self.regulator = self.tick.regulator
        self.trim = Trim(self.tick.sensors.pressures)
        self.latest = Second()
        self.pulse_m3 = 0.0
        """The true volume of one pulse, Y included."""
        self._barometer = Barometer(board.i2c, board.i2c_addresses["barometer"])
        self._flow_per_root_pa = 1.0
        self._vent = board.outputs["zero"]
        self.heater_c: "list[float | None]" = [None, None]

    def take(self) -> "Second | None":
        """The oldest second that has not been taken yet. It also becomes `latest`."""
        row = self.tick.seconds.take()
        if row is None:
            return None
        second = Second()
        second.ticks_ms = row[seconds.TICKS_MS]
        second.point = row[seconds.POINT]
        second.sampled_ms = row[seconds.SAMPLED_MS]
        second.sample_pulses = row[seconds.SAMPLE_PULSES]
        second.meter_pulses = row[seconds.METER_PULSES]
        second.starved = row[seconds.STARVED] == 1
        for name, channel, unit in _PLAIN:
            if row[channel] != seconds.MISSING:
                setattr(second, name, row[channel] * unit)
        if row[seconds.TARGET_ROOT_DH] != seconds.MISSING:
            second.target_dh_pa = (row[seconds.TARGET_ROOT_DH] * 16 / _ROOT_PA) ** 2
        second.barometer_pa = self.trim.apply("barometer_pa", self._barometer.read_pa())
        for index, name in enumerate(THERMOCOUPLES):
            at = seconds.THERMOCOUPLES + 2 * index
            hot, cold = row[at], row[at + 1]
            if hot != seconds.MISSING:
                true_c = thermocouple.correct_max31855(hot / 4, cold / 16)
                true_c = self.trim.apply(name + "_c", true_c)
                setattr(second, name + "_c", true_c)
                if name in _HEATED:
                    self._aim_heater(_HEATED.index(name), hot, true_c)
        self.latest = second
        return second

    def heat(self, probe_c: "float | None", filter_c: "float | None") -> None:
        """Set both heaters; None is off. A heater comes on with its next good reading."""
        self.heater_c = [probe_c, filter_c]
        for heater, supervisor in zip(self.tick.heaters, self.tick.supervisors):
            heater.setpoint = None
            supervisor.clear()

    def vent(self, is_open: bool) -> None:
        """Open every pressure sensor to the air, or give them back their lines."""
        self._vent(int(is_open))

    def set_meter(self, pulse_m3: float, meter_y: float) -> None:
        self.pulse_m3 = pulse_m3 * meter_y
        self.tick.flow_per_pulse = round(self.pulse_m3 * 1000 / ML_MIN)

    def set_orifice(
        self,
        dh_at_pa: float,
        meter_c: float = 20,
        meter_pa: float = 101325,
        molar_mass: float = gas.AIR_MOLAR_MASS,
    ) -> None:
        flow_m3_s = isokinetic.orifice_flow_m3_s(1, dh_at_pa, meter_c, meter_pa, molar_mass)
        self._flow_per_root_pa = flow_m3_s / ML_MIN
        self.regulator.meter.per_root_dh = fixed.coefficient(self._flow_per_root_pa / _ROOT_PA)

    def set_k_factor(self, k_factor: float, static_pa: float) -> None:
        """Call after `set_orifice`."""
        root_k = math.sqrt(min(k_factor, 10000))
        self.regulator.root_k = fixed.coefficient(root_k)
        per_flow = 16 * math.sqrt(1000) / (root_k * self._flow_per_root_pa)
        self.regulator.root_dp_per_flow = fixed.coefficient(min(per_flow, 1000))
        self.regulator.static_pa = round(static_pa)

    def set_capacity(self, m3_per_pa: float) -> None:
        """The gas drawn from the glassware for each pascal of vacuum, as a leak check found it."""
        # A little under: too much would overshoot at a start, too little only slows it.
        self.regulator.nozzle.capacity = fixed.clamp(round(0.98e3 * m3_per_pa / ML_MIN), 50, 15000)

    def held_m3(self, vacuum_pa: float) -> float:
        """The gas that the meter has counted out of the glassware to make `vacuum_pa`."""
        return self.regulator.nozzle.capacity * ML_MIN / 1000 * vacuum_pa

    def run(self, mode: int, setpoint: int = 0) -> None:
        """Put the pump and valve in one of the regulator's modes."""
        self.regulator.setpoint = setpoint
        self.regulator.mode = mode

    def beep(self, times: int = 1) -> None:
        self.tick.beeps = 0x333333 & (1 << 4 * times) - 1

    def _aim_heater(self, index: int, hot: int, true_c: "float | None") -> None:
        # The tick sees only the chip's straight line, so its setpoint carries the correction.
        wanted_c = self.heater_c[index]
        heater = self.tick.heaters[index]
        if wanted_c is None or true_c is None:
            heater.setpoint = None
        else:
            heater.setpoint = hot + round(4 * (wanted_c - true_c))
