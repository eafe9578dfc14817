"""What checks and calibrations share: a method to go by, means of readings, and a steady flow."""

from micropython import const

from console.control.regulator import MANUAL, OFF
from console.on_demand import OnDemand
from console.procedures import form
from console.procedures.prompts import BACK, OK, Amount, Page
from isocalc import methods, settings
from isocalc.fixed import FULL

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.methods.base import Method

_MOST_DH_PA = const(2000)  # the orifice's sensor ends at 2491


class Stopped(Exception):
    """The operator has pressed BACK or STOP. With an argument, it is the channel that failed."""


def choose_method(station: "Station") -> "Steps[Method | None]":
    """Also makes it the station's, so that figures are shown in its units."""
    from console.storage import corrections

    store = corrections.load()
    name = yield from form.ask(settings.BY_NAME["method"], store.get("method"))
    if name is None:
        return None
    if name != store.get("method"):
        store.update({"method": name})
    station.method = methods.load(str(name))
    return station.method


def zeroed(station: "Station") -> "Steps[bool]":
    with OnDemand():
        from console.procedures.checks.zero import zero

        return (yield from zero(station))


def today(station: "Station") -> "str | None":
    now = station.clock.now()
    return "%04d-%02d-%02d" % now[:3] if now else None


def amount(value: "float | None", unit: str, decimals: int) -> "Text":
    """The unit "dC" is a difference of temperatures, which no change of scale may shift."""
    if unit == "dC":
        return ("bench.degrees", Amount(value, "", decimals))
    return Amount(value, unit, decimals)


def pair(label: "Text", value: "float | None", unit: str, decimals: int) -> "Text":
    return ("text.pair", label, amount(value, unit, decimals))


def steady(title: str, advice: "Text", line: "Callable[[], Text]") -> "Steps[bool]":
    """Show a live line until the operator finds it steady. False means going back."""
    answer = None
    while answer is not OK and answer is not BACK:
        answer = yield Page(title, line(), advice, ok="bench.steady", live=True)
    return answer is OK


def second(station: "Station", title: "Text", *lines: "Text") -> "Steps[None]":
    """Show a page until the next readings come. Raises Stopped, with the pump off."""
    regulator = station.instrument.regulator
    mode = regulator.mode
    if (yield Page(title, *lines, ok=None, live=True)) is not None or regulator.mode != mode:
        station.instrument.run(OFF)
        raise Stopped


class Means:
    """Of some of the readings, from now on, and of the meter's flow as it counts it."""

    def __init__(self, station: "Station", names: "Sequence[str]" = ()) -> None:
        self._station = station
        self._first = self._last = station.instrument.latest
        self._count = 0
        self._sums = {name: [0.0, 0] for name in names}

    def add(self) -> None:
        self._last = self._station.instrument.latest
        self._count += 1
        for name, sums in self._sums.items():
            value = getattr(self._last, name)
            if value is not None:
                sums[0] += value
                sums[1] += 1

    def over(self, seconds: int, *lines: "Text") -> "Steps[Means]":
        for left_s in range(seconds, 0, -1):
            yield from second(self._station, "bench.reading", Amount(left_s, "m:s", 0), *lines)
            self.add()
        return self

    def get(self, name: str) -> "float | None":
        total, count = self._sums[name]
        return total / count if 2 * count > self._count else None

    def need(self, name: str, channel: str) -> float:
        """Raises Stopped if the channel was silent."""
        value = self.get(name)
        if value is None:
            raise Stopped(channel)
        return value

    def meter_c(self) -> float:
        return (self.need("meter_in_c", "meter_in") + self.need("meter_out_c", "meter_out")) / 2

    def flow_m3_s(self) -> float:
        pulses = self._last.meter_pulses - self._first.meter_pulses
        return pulses * pulse_m3(self._station) / max(self._last.seconds_since(self._first), 0.05)


def pulse_m3(station: "Station") -> float:
    return float(station.calibration.get("pulse_volume_m3") or 0)


def open_valve(station: "Station", wanted_m3_s: float) -> "Steps[float]":
    """Open it by steps until about that much flows, or it is wide open. Returns the flow.

    It then stays put, which makes a steadier flow than regulating, and needs no calibration.
    """
    instrument = station.instrument
    duty, flow_m3_s = 0, 0.0
    instrument.run(MANUAL, duty)
    while flow_m3_s < 0.9 * wanted_m3_s and duty < FULL:
        if (instrument.latest.dh_pa or 0) > _MOST_DH_PA:
            break
        duty = min(duty + _step(flow_m3_s / wanted_m3_s), FULL)
        instrument.regulator.setpoint = duty
        means = Means(station)
        yield from second(station, "bench.opening", pair("bench.flow", flow_m3_s, "L/min", 1))
        means.add()
        flow_m3_s = means.flow_m3_s()
    return flow_m3_s


def _step(reached_frac: float) -> int:
    """Large until the valve cracks open, and then small, as the flow lags it."""
    return FULL // (20 if reached_frac < 0.05 else 60)
