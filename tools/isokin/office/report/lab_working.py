"""The rest of the working: from what the laboratory found to concentrations and emission rates."""

from statistics import fmean

from isocalc.office.halides import SPECIES
from isocalc.office.pollutants import Pollutant
from isocalc.office.samples import Acid, Halide
from isokin.office.report.terms import Terms


def add_pollutants(terms: Terms) -> None:
    found = {
        name: pollutant
        for name, pollutant in terms.evaluation.pollutants.items()
        if pollutant.concentration_kg_m3 is not None
    }
    _correction(terms, list(found.values()))
    for name, pollutant in found.items():
        terms.subject = name
        _mass(terms, name, pollutant)
        _figures(terms, pollutant)
    terms.subject = ""


def _own(terms: Terms, formula: str) -> str:
    """`formula`, in which <name> is a value of the present pollutant."""
    return formula.replace("<", "{").replace(">", terms.key("") + "}")


def _correction(terms: Terms, pollutants: list[Pollutant]) -> None:
    records = terms.entry.records
    for one in pollutants:
        if one.corrected_kg_m3 is not None and one.concentration_kg_m3:
            formula, air = None, f"{terms.method.air_o2_frac * 100:g}"
            if not (records and records.reference_excess_air):
                terms.setting("o2ref", "O₂(ref)", "%", "reference_o2_frac")
                formula = f"({air}-{{o2ref}})/({air}-{{o2}})"
            terms.add("factor", "F", "", one.corrected_kg_m3 / one.concentration_kg_m3, formula)
            return


def _mass(terms: Terms, name: str, pollutant: Pollutant) -> None:
    catch, sample = pollutant.catch, getattr(terms.entry.lab, name, None)
    if pollutant.upper_bound:
        limit_kg = catch.limit_kg if catch.mass_kg is None else catch.mass_kg
        terms.add("m", "m", "mg", limit_kg, source="limit")
        return
    formula = None
    if isinstance(sample, Halide):
        formula = _halide(terms, name, sample)
    elif isinstance(sample, Acid):
        formula = _acid(terms, sample, catch.values.get("normality"))
    elif "filter_mg" in catch.values:
        gains = [part for part in ("filter", "rinse") if part + "_mg" in catch.values]
        for part in gains:
            terms.add(
                part + "_gain", f"m({part})", "mg", catch.values[part + "_mg"] / 1e6, source="lab"
            )
        acid_kg = getattr(sample, "sulfuric_acid_kg", None)
        terms.add("acid", "m(acid)", "mg", acid_kg, source="lab")
        formula = "+".join(f"<{part}_gain>" for part in gains) + ("-<acid>" if acid_kg else "")
    terms.add("m", "m", "mg", catch.mass_kg, formula and _own(terms, formula), "lab")


def _halide(terms: Terms, name: str, sample: Halide) -> str | None:
    """None where the ion was read from peaks and standards."""
    if not sample.ion_kg_m3 or not sample.blank_kg_m3:
        return None
    undetected = any(one.below for one in sample.blank_kg_m3)
    blank = 0.0 if undetected else fmean(one.value or 0.0 for one in sample.blank_kg_m3)
    terms.add("solution", "Vs", "mL", sample.volume_m3, source="lab")
    terms.add(
        "ion", "S", "ug/mL", fmean(one.value or 0.0 for one in sample.ion_kg_m3), source="lab"
    )
    terms.add("blank", "B", "ug/mL", blank, source="lab")
    factor = sample.dilution
    if sample.shipped_m3 and sample.received_m3:
        factor *= sample.shipped_m3 / sample.received_m3
    if factor != 1:
        terms.add("dilution", "f", "", factor, source="lab")
    return f"{SPECIES[name][0]:g}*<solution>*{'<dilution>*' * (factor != 1)}(<ion>-<blank>)/1000"


def _acid(terms: Terms, sample: Acid, normality: float | None) -> str:
    terms.add("normality", "N", "eq/L", normality, source="lab")
    terms.add("titrant", "Vt", "mL", sample.titrant_m3 and sample.titrant_m3.value, source="lab")
    terms.add("blank", "Vtb", "mL", sample.blank_m3, source="lab")
    terms.add("solution", "Vsoln", "mL", sample.volume_m3, source="lab")
    terms.add("aliquot", "Va", "mL", sample.aliquot_m3, source="lab")
    return "49.04*<normality>*(<titrant>-<blank>)*<solution>/<aliquot>"


def _figures(terms: Terms, pollutant: Pollutant) -> None:
    def add(name: str, symbol: str, unit: str, value: float | None, formula: str) -> None:
        terms.add(name, symbol, unit, value, _own(terms, formula), "lab")

    volume, state = ("{vref}", "{tref}") if "tref" in terms else ("{vstd}", "{tstd}")
    add("c", "C", "mg/m3", pollutant.concentration_kg_m3, "<m>/" + volume)
    molar = f"<c>*22.4*{state}/273/{pollutant.catch.molar_mass or 0:g}"
    add("ppm", "C(ppm)", "ppm", pollutant.share_frac, molar)
    add("cref", "C(ref)", "mg/m3", pollutant.corrected_kg_m3, "<c>*{factor}")
    add("e", "E", "kg/h", pollutant.rate_kg_s, "<c>*{qsd}/1000000")
