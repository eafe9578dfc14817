"""A101's appendix: does the console draw what a steady stream of air calls for, at three speeds?"""

from micropython import const

from console.control.regulator import OFF, TRACK
from console.procedures import form
from console.procedures.asking import Figure, in_turn
from console.procedures.bench import Means, Stopped, pair, pulse_m3, steady, today, zeroed
from console.procedures.calibration.cal_sheet import Sheet, keep, work
from console.procedures.prompts import BACK, Amount, Menu, Page
from isocalc import comparisons, gas, isokinetic, methods
from isocalc.settings import BY_NAME

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_METHOD = "niea-a101"  # no other has this test
_SETTLE_S = const(10)
_READ = ("root_dp", "total_pa", "dh_pa", "barometer_pa", "stack_c", "meter_in_c", "meter_out_c")
_OTHER_SPEED = 1.2  # speeds closer than this count as one


def sampler(station: "Station") -> "Steps[bool]":
    if not (station.calibration.get("meter_y") and station.calibration.get("orifice_dh_at_pa")):
        yield Page("sheet.no_meter", "sheet.no_meter.do")
        return False
    by = yield Menu("rig.stream", ("rig.by_tunnel", "rig.by_pitot"))
    asked = (
        BY_NAME["nozzle_m"],
        BY_NAME["pitot_cp"],
        Figure("humidity_frac", "%", 0, 100, 0),
        Figure("duration_s", "s", 20, 900, 0),
    )
    given: "list[Any]" = [0.006, 0.84, 0.6, 60]
    if by is BACK or not (yield from in_turn(asked, given)) or not (yield from zeroed(station)):
        return False
    station.event("sampler_test", **{each.name: value for each, value in zip(asked, given)})
    return keep(station, (yield from _Test(station, not by, *given).run()))


class _Test:
    def __init__(
        self,
        station: "Station",
        in_tunnel: bool,
        nozzle_m: float,
        pitot_cp: float,
        humidity_frac: float,
        seconds: float,
    ) -> None:
        known = station.calibration.get
        self._station = station
        self._in_tunnel = in_tunnel
        self._nozzle_m = nozzle_m
        self._pitot_cp = pitot_cp
        self._humidity_frac = humidity_frac
        self._seconds = round(seconds)
        self._meter = str(known("meter"))
        self._y = float(known("meter_y") or 0)
        self._dh_at_pa = float(known("orifice_dh_at_pa") or 0)
        self._day = today(station)

    def run(self) -> "Steps[Any]":
        return work(self._station, self._take, self._judge, 3)

    def _line(self) -> "Text":
        return pair("channel.pitot", self._station.instrument.latest.dp_pa, "Pa", 1)

    def _take(self, count: int) -> "Steps[tuple[float, float] | None]":
        """The speed of the air, and the error."""
        station = self._station
        if not (yield from steady("rig.speed", "rig.speed.do", self._line)):
            return None
        self._aim((yield from Means(station, _READ).over(2)))
        station.instrument.run(TRACK)
        self._aim((yield from Means(station, _READ).over(_SETTLE_S)))
        means = yield from Means(station, _READ).over(self._seconds)
        station.instrument.run(OFF)
        air, dp_pa, meter_c, meter_pa = self._state(means)
        flow_m3_s = means.flow_m3_s() * self._y
        if dp_pa < 1 or not flow_m3_s:
            raise Stopped("pitot" if dp_pa < 1 else "meter")
        if self._in_tunnel:
            speed = yield from form.ask(Figure("tunnel_m_s", "m/s", 1, 50, 2), None)
        else:
            speed = isokinetic.velocity_m_s(methods.load(_METHOD), air, self._pitot_cp, dp_pa)
        if speed is None:
            return None
        ideal_m3_s = isokinetic.meter_flow_m3_s(
            air, float(speed), self._nozzle_m, meter_c, meter_pa, self._meter
        )
        error = comparisons.sampler_error_frac(flow_m3_s, ideal_m3_s, self._in_tunnel)
        station.event(
            "sampler_point",
            in_tunnel=self._in_tunnel,
            velocity_m_s=speed,
            dp_pa=dp_pa,
            air_c=air.stack_c,
            flow_l_min=flow_m3_s * 60000,
            ideal_l_min=ideal_m3_s * 60000,
            error_pct=error * 100,
        )
        return float(speed), error

    def _state(self, means: Means) -> "tuple[isokinetic.Stack, float, float, float]":
        """The air at the nozzle, its dp, and the meter's temperature and pressure."""
        barometer_pa, air_c = (
            means.need("barometer_pa", "barometer"),
            means.need("stack_c", "stack"),
        )
        dp_pa = means.need("root_dp", "pitot") ** 2
        air_pa = barometer_pa + gas.static_pa(
            means.need("total_pa", "static"), dp_pa, self._pitot_cp
        )
        moisture_frac = min(self._humidity_frac * gas.saturated_frac(air_c, air_pa), 0.95)
        air = isokinetic.Stack(air_c, air_pa, gas.AIR_MOLAR_MASS, moisture_frac)
        return air, dp_pa, means.meter_c(), barometer_pa + means.need("dh_pa", "orifice")

    def _aim(self, means: Means) -> None:
        instrument = self._station.instrument
        air, _, meter_c, meter_pa = self._state(means)
        vapour = gas.meter_vapour_frac(self._meter, meter_c, meter_pa)
        molar_mass = gas.wet_molar_mass(gas.AIR_MOLAR_MASS, vapour)
        instrument.set_meter(pulse_m3(self._station), self._y)
        instrument.set_orifice(self._dh_at_pa, meter_c, meter_pa, molar_mass)
        k_factor = isokinetic.k_factor(
            air, self._pitot_cp, self._nozzle_m, self._dh_at_pa, meter_c, meter_pa, self._meter
        )
        instrument.set_k_factor(k_factor, air.stack_pa - means.need("barometer_pa", "barometer"))

    def _judge(self, points: "list[tuple[float, float]]") -> Sheet:
        sheet = Sheet(self._station, _METHOD)
        speeds, last_m_s = 0, 0.0
        for speed, error in sorted(points):
            sheet.hold("sampler_error", error, "%", 1, Amount(speed, "m/s", 1))
            if speed > last_m_s * _OTHER_SPEED:
                speeds, last_m_s = speeds + 1, speed
        sheet.hold("sampler_speeds", speeds)
        return sheet.offer("sheet.store", {"sampler_checked": self._day})
