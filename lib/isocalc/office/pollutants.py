"""From the laboratory's masses to concentrations and emission rates."""

from isocalc import dates, isokinetic
from isocalc.limits import within
from isocalc.office import acid, halides, particulate
from isocalc.office.findings import Catch
from isocalc.office.samples import HALIDES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.field import Results
    from isocalc.methods.base import Method
    from isocalc.office.findings import Findings
    from isocalc.office.samples import Lab, Other
    from isocalc.run import Run


class Pollutant:
    """Concentrations are of dry gas at the run's reference state, but for `actual_kg_m3`."""

    concentration_kg_m3: "float | None" = None
    actual_kg_m3: "float | None" = None  # of wet gas, as it is in the stack
    share_frac: "float | None" = None
    corrected_kg_m3: "float | None" = None
    rate_kg_s: "float | None" = None
    limit_kg_m3: "float | None" = None
    at_limit: "Pollutant | None" = None  # the same figures at that limit, for a result under it
    upper_bound = False  # the laboratory found none, and the figures are those of its limit
    below_detection = False
    negative = False  # after the blank

    def __init__(self, catch: Catch) -> None:
        self.catch = catch


def molar_volume_m3_kmol(method: "Method", field: "Results") -> float:
    """22.4 at 273 K (A450 8(17)), and in proportion at another reference temperature."""
    return 22.4 * method.standard_k * field.reference_scale / 273


def catches(run: "Run", field: "Results", lab: "Lab", found: "Findings") -> "dict[str, Catch]":
    """The mass of each pollutant in the sample, with the laboratory's checks."""
    out = {}
    if lab.particulate:
        out["particulate"] = particulate.catch(lab.particulate, found)
    if lab.h2so4:
        out["h2so4"] = acid.catch(lab.h2so4, found)
    for name in HALIDES:
        if getattr(lab, name):
            volume_m3 = field.sample_volume_std_m3
            out[name] = halides.catch(name, getattr(lab, name), found, volume_m3, lab.date)
    for other in lab.other:
        if other.mass_kg:
            catch = out[other.name] = Catch(other.molar_mass)
            catch.mass_kg, catch.below = other.mass_kg.value, other.mass_kg.below
    if out:
        days = (
            dates.day_number(lab.date) - dates.day_number(run.date)
            if lab.date and run.date
            else None
        )
        found.add("holding_time", None if days is None else days * 86400)
    _batch(lab, found)
    return out


def from_catch(
    method: "Method", field: "Results", catch: Catch, factor: "float | None"
) -> Pollutant:
    """C = m / Vstd. A101 (13), A441 8, A450 8(17), GB/T (26). `factor` corrects for oxygen."""
    out = Pollutant(catch)
    mass_kg, limit_kg = catch.mass_kg, catch.limit_kg
    if catch.below:
        mass_kg = limit_kg = limit_kg if mass_kg is None else mass_kg
        out.upper_bound = out.below_detection = True
    elif mass_kg is not None:
        out.negative = mass_kg < 0
        out.below_detection = limit_kg is not None and not within(mass_kg, limit_kg, None)
    volume_m3 = field.sample_volume_std_m3
    if volume_m3 and limit_kg is not None:
        out.limit_kg_m3 = limit_kg / volume_m3
        if out.below_detection and not out.upper_bound:
            out.at_limit = Pollutant(catch)
            _express(method, field, out.at_limit, out.limit_kg_m3, factor)
    if volume_m3 and mass_kg is not None:
        _express(method, field, out, mass_kg / volume_m3, factor)
    return out


def from_analyser(
    method: "Method", field: "Results", other: "Other", factor: "float | None"
) -> Pollutant:
    """A direct reading (GB/T 9.2.2), corrected and multiplied out like any other."""
    out = Pollutant(Catch(other.molar_mass))
    reading = other.concentration_kg_m3 or other.share_frac
    if reading:
        out.upper_bound = out.below_detection = reading.below
        if reading.value is not None:
            kg_m3 = reading.value
            if reading is other.share_frac:
                kg_m3 *= (other.molar_mass or 0.0) / molar_volume_m3_kmol(method, field)
            out.limit_kg_m3 = kg_m3 if reading.below else None
            _express(method, field, out, kg_m3, factor)
    return out


def _express(
    method: "Method", field: "Results", out: Pollutant, kg_m3: float, factor: "float | None"
) -> None:
    out.concentration_kg_m3 = kg_m3
    if out.catch.molar_mass:
        out.share_frac = kg_m3 * molar_volume_m3_kmol(method, field) / out.catch.molar_mass
    if factor is not None:  # GB/T (30)
        out.corrected_kg_m3 = kg_m3 * factor
    if field.flow_dry_std_m3_s is not None:  # A101 (15), A450 8(18), GB/T (33)
        out.rate_kg_s = kg_m3 * field.flow_dry_std_m3_s
    if field.stack:  # A101 (14)
        own_m3 = 1 / field.reference_scale
        out.actual_kg_m3 = kg_m3 / isokinetic.stack_volume_m3(method, field.stack, own_m3)


def _batch(lab: "Lab", found: "Findings") -> None:
    """One of each control for every ten samples or part of ten. A101 9(2)1, A441 9(3), 9(4)."""
    if lab.batch:
        needed = -(-lab.batch["samples"] // 10)
        for kind in ("field_blanks", "method_blanks", "duplicates", "spikes", "checks"):
            found.against("batch_" + kind, lab.batch.get(kind), needed, None)
