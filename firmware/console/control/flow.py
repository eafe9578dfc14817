"""Two flows, in mL/min at the meter's conditions: through the meter, and in at the nozzle."""

from isocalc.fixed import clamp, leaky_sum, product, ratio, scale

_GAIN_BITS = 14
_UNITY = 1 << _GAIN_BITS
_GAIN_MEMORY = 5  # 32 ticks
_BLIND_BELOW = 3000  # here dH is under 10 Pa

_CONDUCTANCE_BITS = 11
_CONDUCTANCE_MEMORY = 5  # 32 ticks
_CLEAN_TRAIN = 2  # mL/min per Pa: a clean filter and impingers take about 10 kPa at 20 L/min
# Too large a capacity would overshoot at a start, so until it is measured take that of 1.5 L.
_SMALL_TRAIN = 900

MOST = 60000
"""No pump for this work draws more. Keeping flows below it keeps their products within 31 bits."""


class MeterFlow:
    """The orifice answers at once but is a few percent off; the pulses are exact but come slowly.

    So the orifice gives the flow, and the pulses keep correcting its gain.
    """

    def __init__(self) -> None:
        self.flow = 0
        self.gain = _UNITY
        self.per_root_dh = 0
        """A `coefficient`: flow per unit of `root(dH)`, by the orifice's calibration."""
        self._counted = 0
        self._indicated = 0
        self._slow = 0

    def update(self, root_dh: "int | None", pulse_flow: int, dt_ms: int) -> None:
        self._slow = leaky_sum(self._slow, pulse_flow, 2)
        if root_dh is None:
            self.flow = min(self._slow >> 2, MOST)
            return
        indicated = min(scale(root_dh, self.per_root_dh), MOST)
        if indicated > _BLIND_BELOW:
            weight = min(dt_ms, 255)
            self._counted = leaky_sum(self._counted, pulse_flow * weight >> 6, _GAIN_MEMORY)
            self._indicated = leaky_sum(self._indicated, indicated * weight >> 6, _GAIN_MEMORY)
            # Until a second's worth of pulses is in, the calibration is the better guess.
            if self._indicated > 100_000:
                gain = ratio(self._counted, self._indicated, _GAIN_BITS)
                self.gain = clamp(gain, _UNITY * 3 // 4, _UNITY * 5 // 4)
        self.flow = product(indicated, self.gain, _GAIN_BITS)


class NozzleFlow:
    """The flow into the nozzle lags the meter's by 1 to 3 s, as the glassware must be pumped down.

    The suction across the filter follows the nozzle's flow with no lag. Their ratio, the train's
    conductance, is learned from what the meter counted less what came out of the glassware.
    """

    def __init__(self) -> None:
        self.flow = 0
        self.conductance = _CLEAN_TRAIN << _CONDUCTANCE_BITS
        self.capacity = _SMALL_TRAIN
        """mL/min drawn from the glassware while its vacuum rises by 1 kPa a second."""
        self._passed = 0
        self._suction = 0
        self._last_pa = 0

    def restart(self, suction_pa: int) -> None:
        """Begin again from the conductance last seen, and give it little weight."""
        self._suction = 2000
        self._passed = product(self._suction, self.conductance, _CONDUCTANCE_BITS)
        self._last_pa = suction_pa

    def update(self, suction_pa: int, pulse_flow: int, dt_ms: int) -> None:
        weight = min(dt_ms, 255)
        drawn_down = clamp(suction_pa - self._last_pa, -20000, 20000) * self.capacity >> 6
        mean_pa = suction_pa + self._last_pa >> 1
        self._last_pa = suction_pa
        passed = (pulse_flow * weight >> 6) - drawn_down
        self._passed = leaky_sum(self._passed, passed, _CONDUCTANCE_MEMORY)
        self._suction = leaky_sum(self._suction, mean_pa * weight >> 6, _CONDUCTANCE_MEMORY)
        self.conductance = max(ratio(self._passed, self._suction, _CONDUCTANCE_BITS), 64)
        self.flow = clamp(product(suction_pa, self.conductance, _CONDUCTANCE_BITS), 0, MOST)

    def lag_ms(self) -> int:
        return (self.capacity << _CONDUCTANCE_BITS) // self.conductance
