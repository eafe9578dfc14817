"""Which of the owned nozzles suits the stack, and what it will draw. A450 6(1)2(10) to (13)."""

from console.on_demand import OnDemand
from console.procedures import form, stack_state
from console.procedures.prompts import BACK, OK, Amount, Menu, Page, label, shown
from console.storage import jobs
from isocalc import methods, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.job import Job
    from console.procedures.nozzle_fit import Fits
    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station
    from isocalc.settings import Value

_NOZZLE = settings.BY_NAME["nozzle_m"]
_ORIFICE = settings.BY_NAME["orifice_dh_at_pa"]


def run(station: "Station") -> "Steps[None]":
    with OnDemand():
        from console.procedures.choose_job import choose

        job = yield from choose(station, "velocity")
    if not job:
        return
    job.method = methods.load(job.method.name)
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
    with OnDemand():
        from console.storage.equipment import nozzles

        owned = nozzles().items()
    from console.procedures.nozzle_fit import Fits

    now = station.instrument.latest
    if now.barometer_pa is None or now.meter_out_c is None:
        missing = "channel.barometer" if now.barometer_pa is None else "channel.meter_out"
        yield Page("survey.no_reading", missing, ok="key.retry")
        return False
    orifice_pa = station.instrument.tick.sensors.orifice.full_scale_mpa / 1000
    fits = Fits(job, state, now.barometer_pa, now.meter_out_c, orifice_pa)
    bores_m = [item[1] for item in owned]
    best_m = fits.best_m(bores_m)
    labels: "list[Text]" = [("job.item", item[0], shown(_NOZZLE, item[1])) for item in owned]
    notes: "list[Text]" = [_note(fits, bore_m, best_m) for bore_m in bores_m]
    labels.append("job.other")
    notes.append(("advice.ideal", shown(_NOZZLE, fits.ideal_m)))
    at = len(owned) if best_m is None else bores_m.index(best_m)
    while (at := (yield Menu("advice.nozzles", labels, at, notes))) is not BACK:
        if at < len(owned):
            bore_m = bores_m[at]
        else:
            bore_m = yield from form.ask(_NOZZLE, round(fits.ideal_m, 5))
        if bore_m is not None and (yield from _offer(fits, float(bore_m))):
            return True
    return False


def _note(fits: "Fits", bore_m: float, best_m: "float | None") -> "Text":
    if fits.objections(bore_m):
        return "advice.unfit"
    flow = Amount(fits.at_mean(bore_m).meter_m3_s, "L/min", 1)
    return ("advice.best", flow) if bore_m == best_m else flow


def _offer(fits: "Fits", bore_m: float) -> "Steps[bool]":
    mean = fits.at_mean(bore_m)
    time_s = fits.time_per_point_s(bore_m)
    figures = (
        ("advice.dh", Amount(mean.dh_pa, "Pa", 0)),
        ("advice.volume", Amount(mean.standard_m3_s * time_s * fits.points, "m3", 3)),
        ("setting.time_per_point", Amount(time_s, "m:s", 0)),
        ("advice.duration", Amount(time_s * fits.points, "m:s", 0)),
        ("advice.dh_most", Amount(fits.at_most(bore_m).dh_pa, "Pa", 0)),
        ("advice.flow", Amount(mean.meter_m3_s, "L/min", 1)),
    )
    lines: "list[Text]" = ["advice.against." + name for name in fits.objections(bore_m)]
    lines += [("text.pair",) + figure for figure in figures]
    answer = yield Page(("advice.nozzle", shown(_NOZZLE, bore_m)), *lines, ok="advice.use")
    if answer is OK:
        jobs.feed(
            {"nozzle_m": bore_m, "time_per_point_s": time_s, "sampling_rate_m3_s": mean.meter_m3_s}
        )
    return answer is OK
