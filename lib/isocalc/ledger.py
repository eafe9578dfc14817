"""Builds a `Run` from a log's records.

The console feeds it each record as it writes it, and the office feeds it the file, so the two
reach their results by the same road. The records are described in docs/log-format.md.
"""

from isocalc import dates, gas, record, units
from isocalc.packed import pack, unpack
from isocalc.run import Leak, Point, Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence

    from isocalc.settings import Value

# Readings that are averaged over a point, weighted by sampling time.
_AVERAGED = (
    "root_dp",
    "dp_pa",
    "dh_pa",
    "total_pa",
    "barometer_pa",
    "stack_c",
    "probe_c",
    "filter_c",
    "impinger_c",
    "meter_in_c",
    "meter_out_c",
)
# These stay at one place. Each minute counts as a point, so that their flow can be judged; in
# a long sample, each thirtieth of it.
_MOST_PERIODS = 30
_BY_THE_MINUTE = ("gas", "tubes")
_KEPT = ("dial", "leak_check", "predicted")
_WATCHED = ("probe", "filter", "impinger")
# A mean from less of a point than this is no mean of the point.
_LEAST_COVER = 0.5


class Sums:
    """The point in progress."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.ms = 0
        self.pulses = 0
        self.vacuum_pa: "float | None" = None
        # Each sum is of differences from the first reading, which single precision can carry.
        self._firsts = [0.0] * len(_AVERAGED)
        self._sums = [0.0] * len(_AVERAGED)
        self._weights = [0] * len(_AVERAGED)

    def add(self, reading: record.Reading, ms: int) -> None:
        self.ms += ms
        for index, name in enumerate(_AVERAGED):
            value = getattr(reading, name)
            if value is not None:
                if not self._weights[index]:
                    self._firsts[index] = value
                self._sums[index] += (value - self._firsts[index]) * ms
                self._weights[index] += ms
        vacuum_pa = reading.vacuum_pa
        if vacuum_pa is not None and (self.vacuum_pa is None or vacuum_pa > self.vacuum_pa):
            self.vacuum_pa = vacuum_pa

    def packed(self) -> "array[float]":
        """Time, pulses, highest vacuum and the means."""
        values = [self.ms, self.pulses, self.vacuum_pa]
        for first, total, weight in zip(self._firsts, self._sums, self._weights):
            covered = weight and weight >= _LEAST_COVER * self.ms
            values.append(first + total / weight if covered else None)
        return pack(values)


class Ledger:
    def __init__(self) -> None:
        self.values: "dict[str, Value]" = {}
        """Settings by name, in SI. A later `set` record replaces an earlier one."""
        self.facts: "dict[str, str]" = {}
        self.sampled_ms = 0
        self.sample_pulses = 0
        self.last = record.Reading()
        self.done: "list[str]" = []
        """The steps of the procedure that have been completed."""
        self.kept: "dict[str, str]" = {}
        """Details of events that a resumed run needs, as "kind.stage.name"."""
        self.alarmed: "dict[str, tuple[int, int]]" = {}
        """By name, how often an alarm stood while sampling, and for how many milliseconds."""
        self.drifts_pa: "dict[str, float]" = {}
        """The largest drift of each sensor between two zeros that had sampling between them."""
        self._alarms: "dict[str, int]" = {}  # those standing: 1 until it has been counted
        self._zeroed_ms = 0
        self._found = Run()  # what readings and events have shown
        self._finished: "list[array[float]]" = []
        self._sums: "Sums | None" = None

    def take(self, kind: str, fields: "Sequence[str]") -> None:
        """Take in any record but a reading. What it does not know, it passes over.

        `fields` are those after `t_s`. Raises ValueError for a known record with a bad value.
        """
        if kind == "set":
            from isocalc import settings  # only now: a board has no room for it while it samples

            record.take_setting(self.values, fields, settings.BY_KEY)
        elif kind == "fact":
            self.facts[fields[0]] = record.unescape(fields[1])
        elif kind == "event":
            self._event(fields[0], details(fields[1:]))

    def add(self, reading: record.Reading) -> None:
        """Take in a reading. Its counts are running totals, so a lost line loses no volume."""
        ms = reading.sampled_ms - self.sampled_ms
        pulses = reading.sample_pulses - self.sample_pulses
        self.sampled_ms, self.sample_pulses = reading.sampled_ms, reading.sample_pulses
        self.last = reading
        for name in self._alarms if ms > 0 else ():
            self._count_alarm(name, ms)
        number = reading.point
        if (number or ms > 0) and self.facts.get("procedure") in _BY_THE_MINUTE:
            length_s = max(float(self.values.get("time_per_point_s", 0)) / _MOST_PERIODS, 60)
            number = _period(reading.sampled_ms, length_s)
        elif ms > 0 and not number and "time_per_point_s" in self.values:
            number = _period(reading.sampled_ms, float(self.values["time_per_point_s"]))
        if number and (not self._sums or self._sums.number != number):
            if self._sums:
                self._finished.append(self._sums.packed())
            self._sums = Sums(number)
        if self._sums:
            self._sums.pulses += pulses
            if ms > 0 and reading.point:
                self._sums.add(reading, ms)
                self._watch(reading)
            else:
                self._sums.ms += ms  # sampled, but its readings were lost to damage or a power cut

    @property
    def point(self) -> int:
        """The number of the last point begun; 0 before the first."""
        return self._sums.number if self._sums else 0

    def last_point(self) -> Point:
        """The means of that point so far."""
        return self._point(_unpack((self._sums or Sums(0)).packed()))

    def run(self) -> Run:
        """All that is known so far."""
        run = Run(**self._found.__dict__)
        calibrated = run.calibrated = {}
        for name, value in self.values.items():
            if name.endswith("_calibrated"):
                calibrated[name[: -len("_calibrated")]] = dates.parse(value)
            elif hasattr(run, name) and name not in self._found.__dict__:
                setattr(run, name, value)
        run.kind = self.facts.get("procedure", run.kind)
        run.filter_in_stack = self.values.get("filter_place") == "stack"
        run.representative = self.values.get("points_by") == "survey"
        if "started" in self.facts:
            run.date = dates.parse(self.facts["started"])
        run.readings, barometers = [], []
        for packed in self._finished + ([self._sums.packed()] if self._sums else []):
            means = _unpack(packed)
            run.readings.append(self._point(means))
            if "barometer_pa" in means:
                barometers.append(means["barometer_pa"])
        if run.column("static_pa"):
            run.static_pa = None  # the job's figure serves only where none was measured
        if barometers:
            run.barometer_pa = sum(barometers) / len(barometers)
        return run

    def _point(self, means: "dict[str, float]") -> Point:
        point = Point(**{name: means[name] for name in means if hasattr(Point, name)})
        point.duration_s = means["ms"] / 1000
        pitot_cp, pulse_m3 = self.values.get("pitot_cp"), self.values.get("pulse_volume_m3")
        if "total_pa" in means and "dp_pa" in means and pitot_cp:
            point.static_pa = gas.static_pa(means["total_pa"], means["dp_pa"], float(pitot_cp))
        # The methods average the root of dp, within a point as across points.
        point.dp_pa = means["root_dp"] ** 2 if "root_dp" in means else None
        if pulse_m3:
            point.volume_m3 = means["pulses"] * float(pulse_m3)
        return point

    def _watch(self, reading: record.Reading) -> None:
        found = self._found
        if reading.vacuum_pa is not None:
            found.highest_vacuum_pa = max(reading.vacuum_pa, found.highest_vacuum_pa or 0.0)
        for part in _WATCHED:
            value = getattr(reading, part + "_c")
            if value is not None:
                least, most = getattr(found, part + "_min_c"), getattr(found, part + "_max_c")
                if least is None or value < least:
                    setattr(found, part + "_min_c", value)
                if most is None or value > most:
                    setattr(found, part + "_max_c", value)

    def _event(self, kind: str, given: "dict[str, str]") -> None:
        stage, found = given.get("stage", ""), self._found
        if kind in _KEPT:
            for name in ("reading_l", "meter_pulses", "train_l_kpa", "dp_pa", "agrees"):
                if given.get(name):
                    self.kept["%s.%s.%s" % (kind, stage, name)] = given[name]
        if kind == "done":
            self.done.append(given["step"])
        elif kind == "alarm":
            self._alarms[given["name"]] = 1
            if self.last.point:
                self._count_alarm(given["name"], 0)
        elif kind == "alarm_cleared":
            self._alarms.pop(given["name"], 0)
        elif kind == "gap":  # the console has restarted, and knows neither alarms nor zeros
            self._alarms, self._zeroed_ms = {}, self.sampled_ms
        elif kind == "zero":
            for name in given if self.sampled_ms > self._zeroed_ms else ():
                if name.endswith("_pa") and given[name]:
                    self.drifts_pa[name] = max(abs(float(given[name])), self.drifts_pa.get(name, 0))
            self._zeroed_ms = self.sampled_ms
        elif kind == "dwell_kept" and stage == "alone":  # a traverse samples nothing but these
            self._zeroed_ms = -1
            for name in self._alarms:
                self._count_alarm(name, 10_000)
        elif kind == "purge" and stage == "before":
            found.purge_s = float(given["duration_s"])
        elif kind == "leak_check":
            self._leak(stage, given)
        elif stage in ("before", "after"):
            if kind == "pitot_leak_check":
                setattr(found, "pitot_leak_" + stage, given["held"] == "yes")
            elif kind == "traverse" and given["velocity_m_s"]:
                setattr(found, "velocity_%s_m_s" % stage, float(given["velocity_m_s"]))

    def _count_alarm(self, name: str, ms: int) -> None:
        times, total_ms = self.alarmed.get(name, (0, 0))
        self.alarmed[name] = (times + self._alarms[name], total_ms + ms)
        self._alarms[name] = 0

    def _leak(self, stage: str, given: "dict[str, str]") -> None:
        leak = Leak(vacuum_pa=float(given["vacuum_pa"]))
        if given.get("decay_pa_s"):
            leak.decay_pa_s = float(given["decay_pa_s"])
        else:
            leak.rate_m3_s = units.to_si(float(given["rate_l_min"]), "L/min")
        if stage in ("before", "after"):
            setattr(self._found, "leak_" + stage, leak)
        elif stage in ("change", "changed"):
            leak.at_s, leak.after_change = self.sampled_ms / 1000, stage == "changed"
            # Of several attempts at one check, the last counts.
            self._found.leak_changes = [
                earlier
                for earlier in self._found.leak_changes
                if (earlier.at_s, earlier.after_change) != (leak.at_s, leak.after_change)
            ] + [leak]


def _unpack(packed: "array[float]") -> "dict[str, float]":
    names = ("ms", "pulses", "vacuum_pa") + _AVERAGED
    return {name: value for name, value in zip(names, unpack(packed)) if value is not None}


def _period(sampled_ms: int, length_s: float) -> int:
    """The number of the period in which `sampled_ms` ends, allowing a tick or two over."""
    return max(sampled_ms - 100, 0) // round(1000 * length_s) + 1


def details(fields: "Sequence[str]") -> "dict[str, str]":
    """The `name=value` fields of an event."""
    pairs = (field.partition("=") for field in fields if field)
    return {name: record.unescape(value) for name, _, value in pairs}
