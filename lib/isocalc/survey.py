"""Builds a velocity traverse from a log's raw readings, on the console and in the office alike.

A dwell is the readings between the events `dwell` and `dwell_ended`. It counts once `dwell_kept`
follows, and replaces an earlier one of the same point and round. See docs/procedures-site.md.
"""

import math

from isocalc import gas
from isocalc.ledger import details
from isocalc.packed import pack, unpack
from isocalc.run import Point, Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence
    from typing import TypeAlias

    from isocalc.record import Reading

    Row: TypeAlias = list[float | None]

# A row holds these of a reading.
_CHANNELS = ("root_dp", "dp_pa", "total_pa", "barometer_pa", "stack_c")
# A board keeps a hundred dwells only as arrays: of these, and then the place of the face in _FACES.
_KEPT = _CHANNELS + ("yaw_deg", "pitch_deg", "seconds")
_FACES = ("", "A", "B")
_ROUNDS = 16
# Stands for the step of the console's gauge. The sensor's own is under 0.02 Pa, but no zero is
# that good: this is a tenth of an inclined manometer's.
_STEP_PA = 0.25
# What a sound thermocouple gives. One that is wired backwards reads far below it in a hot stack.
_COLDEST_C, _HOTTEST_C = -30, 1250
_LEAST_FADE_FRAC = 0.015  # in a second


class Dwell:
    """The means of one stay at a point. A channel that covers under half of it has none.

    With side B into the flow the gauge reads backwards, and its impact line is the trailing one.
    The means are turned round here, so that they are those of the side that faces the flow.
    """

    def __init__(
        self,
        rows: "Sequence[Row]",
        yaw_deg: "float | None",
        face: str,
        pitch_deg: "float | None" = None,
    ) -> None:
        self.yaw_deg = yaw_deg
        self.pitch_deg = pitch_deg
        self.face = face
        heads_pa = heads(rows)
        self.seconds = len(heads_pa)
        root_dp, dp_pa, total_pa, self.barometer_pa, self.stack_c = [
            _most([row[at] for row in rows]) for at in range(len(_CHANNELS))
        ]
        if not _COLDEST_C <= (self.stack_c or 0) <= _HOTTEST_C:
            self.stack_c = None
        if face == "B" and dp_pa is not None:
            # The console roots only a positive dp, so here each second's mean is rooted.
            root_dp = _mean([math.sqrt(max(-head_pa, 0.0)) for head_pa in heads_pa])
            dp_pa = -dp_pa
            total_pa = None if total_pa is None else total_pa + dp_pa
        self.fading = _fading([abs(head_pa) for head_pa in heads_pa])
        self.root_dp, self.dp_pa, self.total_pa = root_dp, dp_pa, total_pa

    @property
    def whole(self) -> bool:
        return all(getattr(self, name) is not None for name in _CHANNELS)


class Survey:
    """The last traverse of one `stage`: "alone", or "before" or "after" a sampling."""

    def __init__(self, stage: str = "alone") -> None:
        self.stage = stage
        self.rows: "list[Row] | None" = None
        """The readings of the dwell in progress."""
        self._ended: "list[Row]" = []
        self._dwells: "dict[int, array[float]]" = {}

    def take(self, kind: str, fields: "Sequence[str]") -> None:
        """Take in any record but a reading, as `Ledger.take` does."""
        given = details(fields[1:]) if kind == "event" else {}
        if given.get("stage") != self.stage:
            return
        if fields[0] == "traverse_begun":
            self._dwells, self.rows = {}, None
        elif fields[0] == "dwell":
            self.rows = []
        elif fields[0] == "dwell_ended":
            self._ended, self.rows = self.rows or [], None
        elif fields[0] == "dwell_kept":
            yaw_deg, pitch_deg = [
                float(given[name]) if given.get(name) else None for name in ("yaw_deg", "pitch_deg")
            ]
            dwell = Dwell(self._ended, yaw_deg, given.get("face", ""), pitch_deg)
            self.keep(int(given.get("point", "")), int(given.get("round", "")), dwell)
            self._ended = []

    def add(self, reading: "Reading") -> None:
        if self.rows is not None:
            self.rows.append([getattr(reading, name) for name in _CHANNELS])

    def keep(self, point: int, round_number: int, dwell: Dwell) -> None:
        """Raises ValueError for a round or a face that no traverse has."""
        if not 0 <= round_number < _ROUNDS:
            raise ValueError("round")
        values = [getattr(dwell, name) for name in _KEPT] + [_FACES.index(dwell.face)]
        self._dwells[point * _ROUNDS + round_number] = pack(values)

    def run(self, known: Run) -> Run:
        """A copy of `known`, as `Ledger.run` gives it, with this traverse for its readings."""
        run = Run(**known.__dict__)
        run.static_pa = None  # what a job assumed gives way to what was read
        run.dp_resolution_pa = _STEP_PA
        order = sorted(self._dwells)
        run.barometer_pa = _mean_of([self._dwells[key] for key in order], "barometer_pa")
        run.readings = [
            _point(run, [self._dwells[key] for key in order if key // _ROUNDS == number])
            for number in sorted({key // _ROUNDS for key in order})
        ]
        return run


def heads(rows: "Sequence[Row]") -> "list[float]":
    """Each dp that was read."""
    return [row[1] for row in rows if row[1] is not None]


def _mean_of(dwells: "list[array[float]]", name: str) -> "float | None":
    return _mean([unpack(dwell)[_KEPT.index(name)] for dwell in dwells])


def _point(run: Run, dwells: "list[array[float]]") -> Point:
    """The mean of a point's rounds. GB/T 7.5.1 d."""
    root_dp, dp_pa, total_pa, _, stack_c, yaw_deg, pitch_deg, seconds = [
        _mean_of(dwells, name) for name in _KEPT
    ]
    point = Point(stack_c=stack_c, duration_s=round((seconds or 0) * len(dwells)))
    point.dp_pa = None if root_dp is None else root_dp * root_dp
    if yaw_deg is not None:
        point.yaw_deg, point.face = yaw_deg, _FACES[int(dwells[-1][-1])]
    if pitch_deg is not None:
        point.pitch_deg = pitch_deg
    pitot_cp = run.pitot_cp_b if point.face == "B" and run.pitot_cp_b else run.pitot_cp
    if total_pa is not None and dp_pa is not None and pitot_cp:
        point.static_pa = gas.static_pa(total_pa, dp_pa, pitot_cp)
    return point


def _fading(heads_pa: "list[float]") -> bool:
    """Whether dp dies away with none of a stack's gusts, as it does behind a plugged opening."""
    falls = [(one - later) / (one + 0.5) for one, later in zip(heads_pa, heads_pa[1:])]
    return len(falls) > 5 and min(falls) > max(_LEAST_FADE_FRAC, max(falls) * 0.7)


def _most(values: "list[float | None]") -> "float | None":
    known: "list[float | None]" = [value for value in values if value is not None]
    return _mean(known) if 2 * len(known) >= len(values) else None


def _mean(values: "list[float | None]") -> "float | None":
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known and len(known) == len(values) else None
