"""Leads the pitot through the points of a traverse, and dwells at each."""

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, OK, Amount, Entry, Menu, Page, confirm
from isocalc.survey import Dwell, Survey, heads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

# A103 7(10): ten readings over ten seconds. A few more are waited for if some are missing.
_DWELL_S = 10
_LONGEST_S = 15
# Less than this below zero is a still point and the gauge's drift, not a pitot facing backwards.
_BACKWARDS_PA = -2.0


class Dwells:
    def __init__(self, station: "Station", job: "Job", stage: str, with_pitch: bool) -> None:
        self.survey = Survey(stage)
        self._station = station
        self._places = job.places
        self._rounds = job.method.traverse_rounds
        # A limit with no flags is one that every run must have the data for.
        limit = job.method.limits.get("mean_yaw")
        self._with_yaw = limit is not None and not limit[3]
        self._yaw_deg: "float | None" = None
        self._with_pitch = with_pitch
        self._pitch_deg: "float | None" = None
        self._face = ""

    def run(self) -> "Steps[bool]":
        """Returns False if the operator ended it early."""
        station = self._station
        self._event("traverse_begun", points=len(self._places), rounds=self._rounds)
        borrowed, station.before_logging = station.before_logging, self.survey.add
        finished = yield from self._all()
        station.before_logging = borrowed
        return finished

    def _order(self) -> "list[tuple[int, int]]":
        """(point, round). A port's points are read on the way in, and again on the way out."""
        order = []
        for port in sorted({place[0] for place in self._places}):
            points = [at + 1 for at, place in enumerate(self._places) if place[0] == port]
            for done in range(self._rounds):
                order += [(point, done + 1) for point in points]
                points.reverse()
        return order

    def _all(self) -> "Steps[bool]":
        order = self._order()
        at = 0
        while at < len(order):
            if (yield from self._measure(*order[at])):
                at += 1
                continue
            labels = ("survey.resume", "survey.end", "survey.redo")
            while (choice := (yield Menu("survey.paused", labels if at else labels[:2]))) == 1:
                if (yield from confirm("survey.end.sure", "survey.end")):
                    return False
            if choice == 2:
                at -= 1
        return True

    def _measure(self, point: int, round_number: int) -> "Steps[bool]":
        """Returns False if the operator goes back from the point."""
        while (yield from self._aim(point, round_number)):
            dwell = yield from self._dwell(point)
            self.survey.rows = None
            self._event("dwell_ended", point=point)
            if dwell and (yield from self._accept(dwell)):
                self.survey.keep(point, round_number, dwell)
                self._event(
                    "dwell_kept",
                    point=point,
                    round=round_number,
                    yaw_deg=self._yaw_deg,
                    pitch_deg=self._pitch_deg,
                    face=self._face,
                )
                return True
        return False

    def _aim(self, point: int, round_number: int) -> "Steps[bool]":
        port, _, mark_m = self._places[point - 1]
        place = ("survey.place", port, Amount(mark_m, "cm", 1))
        count = (point, len(self._places))
        if not self._with_yaw:
            advice = "survey.face_flow" if round_number == 1 else "survey.second"
            return (yield from self._watch(("survey.point",) + count, place, advice, "survey.read"))
        # A103 7(9): find the null, turn a right angle, and read the angle from the duct's axis.
        while (yield from self._watch(("survey.null",) + count, place, "survey.null.do")):
            self._event("yaw_null", point=point, dp_pa=self._station.instrument.latest.dp_pa)
            while (yield from self._watch("survey.turn", place, "survey.turn.do")):
                if (yield from self._angle()):
                    return True
        return False

    def _angle(self) -> "Steps[bool]":
        while (yaw_deg := (yield _angle_entry("yaw_deg", self._yaw_deg))) is not BACK:
            self._yaw_deg = yaw_deg
            backwards = (self._station.instrument.latest.dp_pa or 0.0) < _BACKWARDS_PA
            side, sides = int(backwards), ("survey.side_a", "survey.side_b")
            while (side := (yield Menu("survey.side", sides, side))) is not BACK:
                self._face = "AB"[side]
                if not self._with_pitch:
                    return True
                if (pitch_deg := (yield _angle_entry("pitch_deg", self._pitch_deg))) is not BACK:
                    self._pitch_deg = pitch_deg
                    return True
        return False

    def _watch(
        self, title: "Text", place: "Text", advice: str, ok: str = "key.next"
    ) -> "Steps[bool]":
        while True:
            answer = yield Page(title, place, self._gauges(), advice, ok=ok, live=True)
            if answer is not None:
                return answer is OK

    def _gauges(self) -> "Text":
        now = self._station.instrument.latest
        decimals = 1 if abs(now.dp_pa or 0.0) < 100 else 0
        return ("text.pair", Amount(now.dp_pa, "Pa", decimals), Amount(now.stack_c, "C", 0))

    def _dwell(self, point: int) -> "Steps[Dwell | None]":
        """None if the operator breaks it off."""
        # The second in progress began before the key was pressed, so it is let go by.
        if not (yield from self._hold(_DWELL_S)):
            return None
        self._event("dwell", point=point)
        rows = self.survey.rows = []
        left_s = _DWELL_S
        while left_s > 0 and len(rows) < _LONGEST_S:
            if not (yield from self._hold(left_s)):
                return None
            left_s = _DWELL_S - len(heads(rows))
        self._station.instrument.beep()
        return Dwell(rows, self._yaw_deg, self._face, self._pitch_deg)

    def _hold(self, left_s: int) -> "Steps[bool]":
        lines = (("text.pair", "survey.left", Amount(left_s, "m:s", 0)), self._gauges())
        return (yield Page("survey.reading", *lines, ok=None, live=True)) is None

    def _accept(self, dwell: Dwell) -> "Steps[bool]":
        """Any answer but going on leads back to the point."""
        if not dwell.whole:
            missing = [
                "channel." + channel
                for channel, value in (
                    ("pitot", dwell.dp_pa),
                    ("stack", dwell.stack_c),
                    ("static", dwell.total_pa),
                    ("barometer", dwell.barometer_pa),
                )
                if value is None
            ]
            yield Page("survey.no_reading", *missing, ok="key.retry")
            return False
        if dwell.fading:
            yield Page("survey.fading", "alarm.blocked.do", ok="key.retry")
            return False
        if (dwell.dp_pa or 0.0) >= _BACKWARDS_PA:
            return True
        return (yield Menu("survey.backwards", ("key.retry", "survey.as_still"))) == 1

    def _event(self, kind: str, **details: "float | str | None") -> None:
        self._station.event(kind, stage=self.survey.stage, **details)


def _angle_entry(name: str, value: "float | None") -> Entry:
    with OnDemand():
        from console.procedures.angles import ANGLES

        return Entry(ANGLES[name], value)
