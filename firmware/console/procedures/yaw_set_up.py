"""What A103 asks before its traverse: a sound pitot, a zeroed angle meter, and note 4."""

from console.on_demand import OnDemand
from console.procedures import form
from console.procedures.prompts import BACK, OK, Amount, Menu, Page, confirm
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_USUAL_PROBE_M = 0.025


def set_up(station: "Station", job: "Job") -> "Steps[bool | None]":
    """Whether a pitch is to be typed at each point; None if the operator ends the traverse."""
    with OnDemand():
        from isocalc import traverse

        disturbed = traverse.site_class(job.method, job.as_run()) == traverse.POOR
    while True:
        # 7(1) and 7(3).
        if (yield Page("survey.inspect", "survey.inspect.do", ok="survey.inspected")) is not OK:
            if (yield from confirm("survey.end.sure", "survey.end")):
                return None
            continue
        station.event("pitot_inspected")
        if not disturbed:
            return False
        while (yield from _blockage(station, job)):
            # An S pitot is blind to pitch, so the angles come from another probe or not at all.
            choice = yield Menu("survey.pitches", ("survey.pitches.typed", "survey.pitches.none"))
            if choice is not BACK:
                return choice == 0


def _blockage(station: "Station", job: "Job") -> "Steps[bool]":
    """Judged now, so that forty points are not read for nothing. False means going back."""
    setting, most_frac = settings.BY_NAME["probe_diameter_m"], job.method.band("blockage")[1]
    while True:
        known = job.values.get(setting.name)
        diameter_m = yield from form.ask(setting, known or _USUAL_PROBE_M)
        if diameter_m is None:
            return False
        if diameter_m != known:
            job.set({setting.name: diameter_m})
            station.log().set(setting, diameter_m, "typed")
        with OnDemand():
            from console.storage import jobs
            from isocalc import limits, pitot_notes

            if diameter_m != known:
                jobs.feed({setting.name: diameter_m})
            share = pitot_notes.blockage_frac(job.method, job.as_run(), float(diameter_m))
            if limits.within(share or 0, None, most_frac):
                return True
        lines = (
            ("text.pair", "flow.blockage", Amount(share, "%", 1)),
            ("text.pair", "leak.limit", Amount(most_frac, "%", 1)),
            "survey.thick.do",
        )
        if (yield Page("survey.thick", *lines, ok="key.go_on")) is OK:
            return True
