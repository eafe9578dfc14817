"""Steps that make the console itself ready: zero and heat."""

from console.procedures.checks.zero import zero

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def prepare(station: "Station", job: "Job") -> "Steps[bool]":
    instrument = station.instrument
    instrument.set_meter(job.number("pulse_volume_m3"), job.number("meter_y"))
    instrument.set_orifice(job.number("orifice_dh_at_pa"))
    capacity = station.log().ledger.kept.get("leak_check.before.train_l_kpa")
    if capacity:
        instrument.set_capacity(float(capacity) / 1e6)
    instrument.heat(*_setpoints_c(station, job))
    return (yield from zero(station))


def warm(station: "Station", job: "Job") -> "Steps[bool]":
    from console.procedures.steps.warm_up import warm_up

    return warm_up(station, *_setpoints_c(station, job))


def _setpoints_c(station: "Station", job: "Job") -> "tuple[float | None, float | None]":
    """Of probe and filter; None for one that stays cold."""
    method, heater_c = job.method, job.number("heater_c")
    kind = station.log().ledger.facts["procedure"]
    if kind == "gas":
        return heater_c if job.values["pollutant"] in method.gas_heat_c else None, None
    if kind != "isokinetic":
        return heater_c, None  # so that no water condenses before it is caught
    if job.values["filter_place"] == "stack" or "probe_temperature" not in method.limits:
        return None, None
    return heater_c, heater_c if "filter_temperature" in method.limits else None
