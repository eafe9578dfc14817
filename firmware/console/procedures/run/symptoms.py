"""Looks at each second of a run for what the operator must be told. See docs/faults.md."""

from console.control.regulator import OFF
from console.procedures.run.train_symptoms import Pitot, Train

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.jobs.job import Job
    from console.procedures.station import Station

# Channel, its reading, and the least and most that a sound sensor gives.
_SENSORS = (
    ("pitot", "dp_pa", -2491, 2491),
    ("static", "total_pa", -10000, 10000),
    ("stack", "stack_c", -30, 1250),
    ("orifice", "dh_pa", -50, 2491),
    ("vacuum", "vacuum_pa", -11000, 95000),
    ("barometer", "barometer_pa", 50000, 112000),
    ("meter_in", "meter_in_c", -30, 80),
    ("meter_out", "meter_out_c", -30, 80),
    ("impinger", "impinger_c", -30, 150),
    ("probe", "probe_c", -30, 1250),
    ("filter", "filter_c", -30, 1250),
    ("aux", "aux_c", -200, 1250),
    ("balance", "aux_pa", -625, 625),
)
_OF_THE_PITOT = 3  # the first rows
_IMPINGER = 8  # it and the rows after it need not be fitted
_PROBE = 9
_GLITCH_S = 4
_STALE_S = 180

# Sampling on with one of these spoils the sample, and stopping does not.
_PAUSING = ("blocked", "swapped", "meter", "valve", "torn")
_OTHERS = ("sensor", "leak", "clog", "pump_short", "ice", "clock")

_ICE_MARGIN_C = 3
_ICED_C = 12
_USUAL_EXIT_C = 20


class Symptoms:
    """Watches from its making until `close`."""

    def __init__(self, station: "Station", job: "Job") -> None:
        self._station = station
        self._band = job.method.band
        self._last = station.instrument.latest
        isokinetic = "isokinetic" in job.method.limits
        self._pitot = Pitot() if isokinetic else None
        self._train = Train(station.instrument, job.number("orifice_dh_at_pa"), isokinetic)
        # With any other probe, the balance's sensor may well be beyond its range.
        unbalanced = job.values["way"] in ("parallel", "predicted")
        self._rows = range(0 if isokinetic else _OF_THE_PITOT, len(_SENSORS) - unbalanced)
        self._exit_c = self._band("exit_temperature")[1]
        # For each sensor that has been heard or is needed, 1 and the seconds it has stood still.
        self._still_s = bytearray(len(_SENSORS))
        self._overruled: "list[str] | None" = None  # None while the pump stands
        self._seconds = 0
        station.diagnosis.symptoms = self

    def close(self) -> None:
        self._station.diagnosis.symptoms = None
        alarms = self._station.alarms
        for name in alarms.active[:]:
            if name.split(".")[0] in _PAUSING + _OTHERS:
                alarms.watch(name, False)

    def watch(self, now: "Second") -> "list[str]":
        """Returns the heated parts whose temperature is unknown or too low."""
        station, last, self._last = self._station, self._last, now
        watch = station.alarms.watch
        self._seconds += 1
        if not self._seconds & 3:
            watch("clock", not station.clock.now(), 2)
        if (exit_c := now.impinger_c) is not None:
            if exit_c < _ICED_C:  # so there is a bath, whatever the method asks
                self._exit_c = self._exit_c or _USUAL_EXIT_C
            watch("ice", self._exit_c and exit_c > self._exit_c - _ICE_MARGIN_C, 5)
        if not now.point:
            self._overruled = None
        elif now.sampled_ms - last.sampled_ms > 500:
            self._watch_flow(now, last)
        return self._watch_sensors(now, last)

    def _watch_sensors(self, now: "Second", last: "Second") -> "list[str]":
        doubted = []
        station, still_s = self._station, self._still_s
        for row in self._rows:
            channel, reading, least, most = _SENSORS[row]
            value = getattr(now, reading)
            if value is None and not still_s[row] and row >= _IMPINGER + bool(self._exit_c):
                continue
            still_s[row] = min(still_s[row] + 1, 255) if value == getattr(last, reading) else 1
            bad = value is None or not least <= value <= most or still_s[row] > _STALE_S
            if 0 <= row - _PROBE < 2 and station.instrument.heater_c[row - _PROBE]:
                least_c = now.point and self._band(channel + "_temperature")[0]
                if bad or (least_c and value is not None and value < least_c):
                    doubted.append(channel)
            else:
                station.alarms.watch("sensor." + channel, bad, _GLITCH_S)
        return doubted

    def _watch_flow(self, now: "Second", last: "Second") -> None:
        alarms = self._station.alarms
        if self._overruled is None:
            # The pump has been started again. An alarm that returns is the operator's to act on.
            self._overruled = alarms.active[:]
            for name in _PAUSING:
                alarms.watch(name, False)
            self._train.restart(now)
        self._train.watch(alarms.watch, now, last)
        if self._pitot and now.dp_pa is not None:
            self._pitot.watch(alarms.watch, now.dp_pa)
        for name in alarms.active:
            if name in _PAUSING and name not in self._overruled:
                self._station.instrument.run(OFF)
