"""Which of the owned nozzles suits the stack, and what it will draw. A450 6(1)2(10) to (13)."""

from console.on_demand import OnDemand
from console.procedures import form
from console.procedures.jobs import stack_state
from console.procedures.prompts import BACK, OK, Menu, Page, label, shown
from console.storage import jobs
from isocalc import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    from console.procedures.jobs.job import Job
    from console.procedures.jobs.nozzle_fit import Fits
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Value

    _Answer = TypeVar("_Answer")

_NOZZLE = settings.BY_NAME["nozzle_m"]
_ORIFICE = settings.BY_NAME["orifice_dh_at_pa"]


def run(station: "Station") -> "Steps[None]":
    job = yield from _choose(station)
    if not job:
        return
    job.method = type(job.method)()  # with the limits of a stack test, and not of a traverse
    if not job.method.samples:
        yield Page("advice.no_sample", "advice.no_sample.why", ok="key.done")
        return
    if _ORIFICE.name not in job.values:
        value = yield from form.ask(_ORIFICE, 450.0)
        if value is None:
            return
        job.set({_ORIFICE.name: value})
        jobs.feed({_ORIFICE.name: value})
    name = str(job.values["name"])
    state = stack_state.recall(name)
    while (yield from _describe_stack(name, state)):
        if (yield from _advise(station, job, state)):
            return


def _choose(station: "Station") -> "Steps[Job | None]":
    with OnDemand():
        from console.procedures.jobs.choose_job import choose

        return (yield from choose(station, "velocity"))


def _describe_stack(job_name: str, state: "dict[str, Value]") -> "Steps[bool]":
    """Show the stack as the last traverse found it, and ask for what is not known."""
    declared = stack_state.STATE
    at = 0
    while True:
        unknown = [setting for setting in declared if setting.name not in state]
        if not unknown:
            lines: "list[Text]" = [
                ("text.pair", label(s), shown(s, state[s.name])) for s in declared
            ]
            at = yield Menu("advice.title", ["advice.go"] + lines, at)
            if at is BACK or at == 0:
                return at == 0
        setting = unknown[0] if unknown else declared[at - 1]
        start = state.get("dp_mean_pa") if setting.name == "dp_most_pa" else None
        value = yield from form.ask(setting, state.get(setting.name, start))
        if value is not None:
            state[setting.name] = value
            stack_state.keep(job_name, state)
        elif unknown:
            return False


def _advise(station: "Station", job: "Job", state: "dict[str, Value]") -> "Steps[bool]":
    """Returns whether a nozzle was accepted."""
    now = station.instrument.latest
    if now.barometer_pa is None or now.meter_out_c is None:
        missing = "channel.barometer" if now.barometer_pa is None else "channel.meter_out"
        yield Page("survey.no_reading", missing, ok="key.retry")
        return False
    orifice_pa = station.instrument.tick.sensors.orifice.full_scale_mpa / 1000
    given = (job, state, now.barometer_pa, now.meter_out_c, orifice_pa)
    menu, bores_m = _work_out(given, lambda fits: fits.menu())
    while (at := (yield menu)) is not BACK:
        menu.selected = at
        bore_m = bores_m[at]
        if at == len(bores_m) - 1:
            bore_m = yield from form.ask(_NOZZLE, bore_m)
        if bore_m is not None:
            page, values = _work_out(given, lambda fits, bore_m=float(bore_m): fits.offer(bore_m))
            if (yield page) is OK:
                jobs.feed(values)
                return True
    return False


def _work_out(given: "tuple[Any, ...]", ask: "Callable[[Fits], _Answer]") -> "_Answer":
    """The equations are loaded for each answer, and not held while the operator reads it."""
    with OnDemand():
        from console.procedures.jobs.nozzle_fit import Fits

        return ask(Fits(*given))
