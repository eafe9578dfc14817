"""The water that the train caught."""

from console.procedures import form
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station

_WEIGHED = {
    "isokinetic": ("condensed_kg", "desiccant_kg"),
    "moisture": ("condensed_kg", "desiccant_kg"),
    "tubes": ("desiccant_kg",),
}
# What a method's rules for absorption tubes need besides, by the id of the rule.
_FOR_RULES = (("second_tube", "second_tube_kg"), ("tube_flow", "absorbent_kg"))


def weigh(station: "Station", job: "Job") -> "Steps[bool]":
    journal = station.log()
    names = list(_WEIGHED.get(journal.ledger.facts["procedure"], ()))
    names += [name for rule, name in _FOR_RULES if rule in job.method.limits]
    at = 0
    while 0 <= at < len(names):
        setting = settings.BY_NAME[names[at]]
        value = yield from form.ask(setting, journal.ledger.values.get(setting.name))
        if value is not None:
            journal.set(setting, value, "typed")
        at += -1 if value is None else 1
    return at >= 0
