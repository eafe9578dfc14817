"""Looks at each second of a run for what the operator must be told. See docs/faults.md."""

from console.control.regulator import OFF
from console.control.sensors import THERMOCOUPLES
from console.procedures.train_symptoms import Pitot, Train

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.job import Job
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
    ("probe", "probe_c", -30, 1250),
    ("filter", "filter_c", -30, 1250),
    ("impinger", "impinger_c", -30, 150),
    ("aux", "aux_c", -200, 1250),
    ("balance", "aux_pa", -625, 625),
)
_OF_THE_PITOT = 3  # the first rows
_ALWAYS_FITTED = 8
_GLITCH_S = 4
_STALE_S = 180

# Sampling on with one of these spoils the sample, and stopping does not.
_PAUSING = ("blocked", "swapped", "meter", "valve", "torn")

_OTHERS = ("leak", "clog", "pump_short", "ice", "bus", "clock")
_HEATED = ("probe", "filter")

_ICE_MARGIN_C = 3
_ICED_C = 12
_USUAL_EXIT_C = 20


class Symptoms:
    """Watches from its making until `close`."""

    def __init__(self, station: "Station", job: "Job") -> None:
        self._station = station
        self._band = job.method.band
        self._last = now = station.instrument.latest
        isokinetic = "isokinetic" in job.method.limits
        self._pitot = Pitot() if isokinetic else None
        self._train = Train(station.instrument, job.number("orifice_dh_at_pa"), isokinetic)
        self._exit_c = self._band("exit_temperature")[1]
        # Each with its alarm and the seconds for which its reading has not changed.
        self._sensors = [
            [row, "sensor." + row[0], 0]
            for index, row in enumerate(_SENSORS)
            if (isokinetic or index >= _OF_THE_PITOT)
            and (
                index < _ALWAYS_FITTED
                or getattr(now, row[1]) is not None
                or (row[0] == "impinger" and self._exit_c)
            )
        ]
        self._running = False
        self._overruled = []
        self._seconds = 0
        self._glitches()
        station.diagnosis.symptoms = self

    def close(self) -> None:
        self._station.diagnosis.symptoms = None
        self._log_glitches()
        alarms = self._station.alarms
        for name in alarms.active[:]:
            if name.startswith("sensor.") or name in _PAUSING + _OTHERS:
                alarms.watch(name, False)

    def watch(self, now: "Second") -> "list[str]":
        """Returns the heated parts whose temperature is unknown or too low."""
        station, last, self._last = self._station, self._last, now
        watch = station.alarms.watch
        doubted = self._watch_sensors(now, last)
        watch("bus", station.board.expander.failed)
        self._seconds += 1
        if not self._seconds & 3:
            watch("clock", not station.clock.now(), 2)
        if (exit_c := now.impinger_c) is not None:
            if exit_c < _ICED_C:  # so there is a bath, whatever the method asks
                self._exit_c = self._exit_c or _USUAL_EXIT_C
            watch("ice", self._exit_c and exit_c > self._exit_c - _ICE_MARGIN_C, 5)
        ms = now.sampled_ms - last.sampled_ms
        if not now.point:
            if self._running:
                self._running = False
                self._log_glitches()
        elif ms > 500:
            self._watch_flow(now, last)
        return doubted

    def _watch_sensors(self, now: "Second", last: "Second") -> "list[str]":
        doubted = []
        heater_c = self._station.instrument.heater_c
        for sensor in self._sensors:
            (channel, reading, least, most), alarm, still_s = sensor
            value = getattr(now, reading)
            sensor[2] = still_s + 1 if value == getattr(last, reading) else 0
            bad = value is None or not least <= value <= most or still_s > _STALE_S
            if channel in _HEATED and heater_c[channel == "filter"]:
                if bad or (now.point and value < (self._band(channel + "_temperature")[0] or 0)):
                    doubted.append(channel)
            else:
                self._station.alarms.watch(alarm, bad, _GLITCH_S)
        return doubted

    def _watch_flow(self, now: "Second", last: "Second") -> None:
        alarms = self._station.alarms
        if not self._running:
            # Going on after a pause. An alarm that comes again is the operator's to act on.
            self._running = True
            self._overruled = [name for name in _PAUSING if name in alarms.active]
            for name in _PAUSING:
                alarms.watch(name, False)
            self._train.restart(now)
        self._train.watch(alarms.watch, now, last)
        if self._pitot and now.dp_pa is not None:
            self._pitot.watch(alarms.watch, now.dp_pa)
        for name in alarms.active:
            if name in _PAUSING and name not in self._overruled:
                self._station.instrument.run(OFF)

    def _log_glitches(self) -> None:
        if counts := self._glitches():
            self._station.event("glitches", **counts)

    def _glitches(self) -> "dict[str, int]":
        """The bad frames that each chip has sent since the last call."""
        sensors = self._station.instrument.tick.sensors
        chips = [(name + "_pa", chip) for name, chip in sensors.pressures.items()]
        chips += zip((name + "_c" for name in THERMOCOUPLES), sensors.thermocouples)
        counts = {}
        for name, chip in chips:
            if chip.rejected:
                counts[name], chip.rejected = chip.rejected, 0
        return counts
