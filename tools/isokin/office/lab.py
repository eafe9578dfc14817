"""The [lab] table, in a data sheet or in a laboratory file of its own."""

from pathlib import Path
from typing import Any

from isocalc.office import samples
from isocalc.office.samples import Amount, Lab
from isokin.office import schema
from isokin.office.schema import Day, Flag, Many, Quantity, Table, Text
from isokin.office.text import plain

_NOT_DETECTED = {"nd", "n.d.", "n.d", "bdl", "<dl", "<mdl", "<lod", "未檢出", "未检出"}


class Finding(Quantity):
    """A quantity that may also be "<0.1 mg" or "ND"."""

    def parse(self, raw: object) -> Amount:
        text = plain(raw) if isinstance(raw, str) else ""
        if text.lower().replace(" ", "") in _NOT_DETECTED:
            return Amount(None, below=True)
        if not text.startswith(("<", "≤")):
            return Amount(super().parse(raw))
        limit = super().parse(text[1:].lstrip("= "))
        if limit <= 0:
            raise ValueError("needs a limit above zero after the <")
        return Amount(limit, below=True)


def _particulate(**values: Any) -> samples.Particulate:  # noqa: ANN401
    if "mass_kg" in values and any(name.startswith(("filter", "rinse")) for name in values):
        raise ValueError("takes either mass or the weighings, not both")
    sample = samples.Particulate(**values)
    if not (sample.mass_kg or sample.filter_before_kg or sample.filter_after_kg):
        raise ValueError("needs mass, or filter_before and filter_after")
    return sample


def _halide(**values: Any) -> samples.Halide:  # noqa: ANN401
    sample = samples.Halide(**values)
    if (sample.responses or sample.blank_responses) and len(sample.standards) < 2:
        raise ValueError("needs two or more standards to read its responses from")
    schema.only_one(values, ion_kg_m3="ion", responses="responses")
    schema.only_one(values, blank_kg_m3="blank", blank_responses="blank_responses")
    schema.only_one(values, r="r", standards="standards")
    schema.only_one(values, recovery_frac="recovery", check_found_kg_m3="check_found")
    schema.together(values, shipped_m3="shipped", received_m3="received")
    schema.together(values, check_true_kg_m3="check_true", check_found_kg_m3="check_found")
    if (sample.received_m3 or 0) > (sample.shipped_m3 or 0):
        raise ValueError("received is more than shipped")
    return sample


def _acid(**values: Any) -> samples.Acid:  # noqa: ANN401
    sample = samples.Acid(**values)
    schema.only_one(values, normality="normality", standardisation="standardisation")
    schema.together(values, spike_kg="spike", spiked_m3="spiked")
    schema.together(values, check_kg="check", check_titrant_m3="check_titrant")
    if sample.volume_m3 and (sample.aliquot_m3 or 0) > sample.volume_m3 * 1.000001:
        raise ValueError("aliquot is more than the whole volume")
    return sample


def _other(**values: Any) -> samples.Other:  # noqa: ANN401
    schema.only_one(values, mass_kg="mass", concentration_kg_m3="concentration", share_frac="share")
    sample = samples.Other(**values)
    if not (sample.mass_kg or sample.concentration_kg_m3 or sample.share_frac):
        raise ValueError("needs mass, concentration or share")
    if sample.share_frac and not sample.molar_mass:
        raise ValueError("needs molar_mass beside share")
    return sample


def _lab(**values: Any) -> Lab:  # noqa: ANN401
    lab = Lab(**values)
    names = [other.name for other in lab.other] + list(values)
    for other in lab.other:
        if names.count(other.name) > 1:
            raise ValueError(f"has two results for {other.name}")
    return lab


def _weighings(name: str) -> Many:
    return Many(Quantity(name, "g", 0, 2000))


def _millilitres(name: str, low: float = 0.0, required: bool = False) -> Quantity:
    return Quantity(name, "mL", low, 20000, required=required)


_PARTICULATE = (
    Finding("mass_kg", "mg", -100, 1e5),
    *map(_weighings, ("filter_before_kg", "filter_after_kg", "rinse_before_kg", "rinse_after_kg")),
    Quantity("sulfuric_acid_kg", "mg", 0, 1e5),
    Quantity("field_blank_kg", "mg", -1000, 1000),
    Quantity("lab_blank_kg", "mg", -1000, 1000),
    Quantity("detection_limit_kg", "mg", 1e-6, 1000),
)
_STANDARD = (
    Quantity("ion_kg_m3", "ug/mL", 0, 1e5, required=True),
    Many(Quantity("responses", "", 0, 1e12, required=True)),
)
_HALIDE = (
    _millilitres("volume_m3", 0.1),
    Many(Finding("ion_kg_m3", "ug/mL", 0, 1e6)),
    Many(Finding("blank_kg_m3", "ug/mL", 0, 1e6)),
    Many(Quantity("responses", "", 0, 1e12)),
    Many(Quantity("blank_responses", "", 0, 1e12)),
    Many(Table("standards", _STANDARD, samples.Standard)),
    Quantity("r", "", -1, 1),
    Quantity("dilution", "", 1, 1e6),
    Quantity("detection_limit_kg_m3", "ug/mL", 1e-6, 1000),
    Quantity("recovery_frac", "%", 0, 1000),
    Quantity("check_true_kg_m3", "ug/mL", 1e-6, 1e5),
    Quantity("check_found_kg_m3", "ug/mL", 0, 1e5),
    _millilitres("shipped_m3", 0.1),
    _millilitres("received_m3", 0.1),
    Quantity("stock_salt_kg", "g", 0.001, 100),
    Day("stock_date"),
    Quantity("expected_frac", "ppm", 0, 1e5),
    Quantity("thiosulfate_kg", "mg", 0, 1e7),
)
_STANDARDISATION = (
    Quantity("khp_kg", "g", 0.001, 100, required=True),
    _millilitres("khp_flask_m3", 1),
    *(
        _millilitres(name + "_m3", 0.01, required=True)
        for name in (
            *("khp_aliquot", "naoh_for_khp", "acid_for_naoh"),
            *("naoh_for_acid", "acid_for_barium", "barium"),
        )
    ),
)
_ACID = (
    Quantity("normality", "", 1e-5, 2),
    Table("standardisation", _STANDARDISATION, samples.Standardisation),
    Finding("titrant_m3", "mL", 0, 1000),
    _millilitres("blank_m3"),
    _millilitres("aliquot_m3", 0.01),
    _millilitres("volume_m3", 0.1),
    Quantity("detection_limit_kg", "mg", 1e-6, 1000),
    Quantity("isopropanol_absorbance", "", -1, 10),
    Quantity("water_absorbance", "", -1, 10),
    Quantity("spike_kg", "mg", 1e-4, 1e5),
    Quantity("check_kg", "mg", 1e-4, 1e5),
    *map(_millilitres, ("duplicate_m3", "spiked_m3", "check_titrant_m3")),
    *map(_millilitres, ("method_blank_m3", "field_blank_m3", "trip_blank_m3")),
)
_OTHER = (
    Text("name", required=True),
    Finding("mass_kg", "mg", -100, 1e5),
    Finding("concentration_kg_m3", "mg/m3", 0, 2e6),
    Finding("share_frac", "ppm", 0, 1e6),
    Quantity("molar_mass", "", 1, 1000),
)
_BATCH = (
    Quantity("samples", "", 1, 10000, required=True, whole=True),
    *(
        Quantity(kind, "", 0, 10000, whole=True)
        for kind in ("field_blanks", "method_blanks", "duplicates", "spikes", "checks")
    ),
)

LAB = Table(
    "lab",
    (
        Text("sample"),
        Day("date"),
        Flag("simulated"),
        Table("particulate", _PARTICULATE, _particulate, short="mass"),
        *(Table(name, _HALIDE, _halide) for name in samples.HALIDES),
        Table("h2so4", _ACID, _acid),
        Many(Table("other", _OTHER, _other)),
        Table("batch", _BATCH),
    ),
    _lab,
)


def read_lab_table(raw: object, source: object, where: str = "lab") -> Lab:
    """One sample's results from a table shaped like a sheet's [lab]."""
    return LAB.read(raw, source, where)


def read_lab_file(path: Path) -> list[Lab]:
    """The results in a TOML file with one [lab], or with a [[lab]] for each sample."""
    samples_field = Many(LAB)
    samples_field.required = True
    return schema.read_table(schema.load_toml(path), [samples_field], path)["lab"]
