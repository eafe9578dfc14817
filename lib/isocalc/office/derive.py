"""Fills in a run's gas, volume and moisture from the other ways that the methods allow."""

from isocalc import checks, field, fuel, gas, methods, stats
from isocalc.office import moisture, volumes
from isocalc.office.records import Records
from isocalc.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.field import Results
    from isocalc.methods.base import Method
    from isocalc.office.findings import Findings

# What a separate moisture run has in common with the sample's run, unless it says otherwise.
_SHARED = (
    "method",
    "date",
    "diameter_m",
    "width_m",
    "depth_m",
    "after_disturbance_m",
    "before_disturbance_m",
    "meter",
    "meter_y",
    "barometer_pa",
    "dry_molar_mass",
    "o2_frac",
    "co2_frac",
)
_WETTEST_FRAC = 0.99


class ImpossibleError(ValueError):
    """Readings that cannot all be true. `where` is the sheet's table or key."""

    def __init__(self, where: str, cause: str) -> None:
        super().__init__(cause)
        self.where = where


def barometer_at_pa(method: "Method", barometer_pa: float, above_m: float) -> float:
    """A450 4(1)11, A103 4(5), GB/T 7.5.4 b."""
    return barometer_pa - method.barometer_pa_m * above_m


def orsat(after_co2: float, after_o2: float, after_co: float) -> "tuple[float, float, float]":
    """CO2, O2 and CO, from the shares of the sample left after each is absorbed. GB/T 5.3.2.6."""
    return 1 - after_co2, after_co2 - after_o2, after_o2 - after_co


def complete(method: "Method", run: Run, records: "Records", found: "Findings") -> None:
    """Changes `run` in place. Raises ImpossibleError."""
    _gas(method, run, records, found)
    _volume(method, run, records)
    _moisture(method, run, records, found)
    if records.wet_density_kg_m3:
        water = field.results(method, run).moisture_frac
        if water is not None and water < _WETTEST_FRAC:
            dry = (22.4 * records.wet_density_kg_m3 - gas.WATER_MOLAR_MASS * water) / (1 - water)
            if dry < 2:
                raise ImpossibleError("gas.wet_density", "is too low for this moisture")
            run.dry_molar_mass = dry


def flue_gas(run: Run, records: "Records") -> "fuel.Flue | None":
    """The gas from a unit of the sheet's fuel, where there is one and the gas was analysed."""
    if not records.fuel or run.o2_frac is None or run.co2_frac is None or not run.barometer_pa:
        return None
    try:
        return fuel.flue_gas(
            records.fuel, run.o2_frac, run.co2_frac, run.co_frac or 0.0, run.barometer_pa
        )
    except ValueError as error:
        raise ImpossibleError("fuel", str(error))


def _gas(method: "Method", run: Run, records: "Records", found: "Findings") -> None:
    if records.above_barometer_m and run.barometer_pa:
        run.barometer_pa = barometer_at_pa(method, run.barometer_pa, records.above_barometer_m)
        found.values["barometer_pa"] = run.barometer_pa
    if records.orsat_frac:
        run.co2_frac, run.o2_frac, run.co_frac = shares = orsat(*records.orsat_frac)
        for name, share in zip(("co2_pct", "o2_pct", "co_pct"), shares):
            found.values[name] = share * 100
    if records.dry_density_kg_m3:
        run.dry_molar_mass = 22.4 * records.dry_density_kg_m3
    elif records.like_air:
        run.dry_molar_mass = gas.AIR_MOLAR_MASS
    dp_pa = run.mean("dp_pa")
    if records.total_pa is not None and dp_pa is not None and run.pitot_cp:
        run.static_pa = found.values["static_pa"] = gas.static_pa(
            records.total_pa, dp_pa, run.pitot_cp
        )
    if (
        run.barometer_pa
        and run.barometer_pa + (run.static_pa or run.mean("static_pa") or 0) < 10000
    ):
        raise ImpossibleError("gas.barometer", "and the static pressure leave almost no gas")


def _volume(method: "Method", run: Run, records: "Records") -> None:
    volume_m3 = None
    if records.flask:
        volume_m3 = volumes.flask_volume_m3(records.flask)
        if volume_m3 <= 0:
            raise ImpossibleError("flask", "holds no more gas after sampling than before")
    elif records.syringe and run.barometer_pa:
        volume_m3 = volumes.syringe_volume_m3(records.syringe, run.barometer_pa)
    elif run.column("rotameter_m3_s"):
        volume_m3 = _by_rotameter(method, run, records)
    if volume_m3 is not None:
        run.dry_standard_m3 = volume_m3 * method.standard_k / 273 * 101300 / method.standard_pa


def _by_rotameter(method: "Method", run: Run, records: "Records") -> "float | None":
    means = field.results(method, run)
    if not (means.duration_s and means.meter_pa and means.dry_molar_mass) or means.meter_c is None:
        return None
    readings = run.column("rotameter_m3_s") or []
    reading_m3_s = stats.weighted_mean(readings, run.column("duration_s") or [1.0] * len(readings))
    molar_mass = None if records.like_air else means.dry_molar_mass
    return volumes.rotameter_volume_m3(
        reading_m3_s, means.duration_s, means.meter_c, means.meter_pa, molar_mass
    )


def _moisture(method: "Method", run: Run, records: "Records", found: "Findings") -> None:
    """Of several ways, the first here counts; a water catch in the run itself outranks them all."""
    means = field.results(method, run)
    ways: list[tuple[str, float | None, str]] = []  # the sheet's name, the share, the technique
    if records.moisture_run:
        ways.append(_moisture_run(run, records.moisture_run, records, found))
    if records.bulbs:
        ways.append(("bulbs", _bulbs(run, records.bulbs, means), "bulbs"))
    if records.saturated:
        if (means.saturated_moisture_frac or 0) > _WETTEST_FRAC:
            raise ImpossibleError("gas.saturated", "cannot be, at or above the boiling point")
        ways.append(("saturated", means.saturated_moisture_frac, "saturation"))
    if records.fuel:
        flue = flue_gas(run, records)
        ways.append(("fuel", flue and flue.moisture_frac, "fuel"))
    for name, share, _ in ways:
        if share is None:
            found.notes.append("No moisture from %s: a reading that it needs is not given." % name)
        elif not 0 <= share <= _WETTEST_FRAC:
            raise ImpossibleError(name, "gives a moisture of %.3g %%" % (share * 100))
        else:
            found.values["moisture_%s_pct" % name.replace("moisture_", "")] = share * 100
    usable = [(share, technique) for _, share, technique in ways if share is not None]
    if usable:
        run.moisture_frac, run.moisture_by = usable[0]
        if method.caps_moisture and means.saturated_moisture_frac:
            run.moisture_frac = min(usable[0][0], means.saturated_moisture_frac)


def _bulbs(run: Run, bulbs: "moisture.Bulbs", means: "Results") -> "float | None":
    if not run.barometer_pa or not means.stack_pa:
        return None
    return moisture.from_bulbs(bulbs, run.barometer_pa, means.stack_pa)


def _moisture_run(
    run: Run, typed: Run, records: "Records", found: "Findings"
) -> "tuple[str, float | None, str]":
    own = Run(**{name: getattr(run, name) for name in _SHARED})
    for name, value in typed.__dict__.items():
        setattr(own, name, value)
    method = methods.load(own.method or "", own.kind)
    if own.column("rotameter_m3_s"):
        _volume(method, own, Records(like_air=records.like_air))
    results = field.results(method, own)
    for check in checks.judge(method, own, results)[1]:
        check.subject = "moisture run"
        found.checks.append(check)
    return "moisture_run", results.measured_moisture_frac, own.kind
