"""What a laboratory reports on one run's samples, as plain data in SI. None means "not given"."""

from isocalc.run import Data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from isocalc.run import Date

HALIDES = ("hcl", "hbr", "hf", "cl2", "br2")


class Amount:
    """A result. With `below`, `value` is the limit that it is under, or None for a bare "ND"."""

    def __init__(self, value: "float | None", below: bool = False) -> None:
        self.value = value
        self.below = below


class Particulate(Data):
    """Either the net mass, or every weighing in order."""

    mass_kg: "Amount | None" = None
    filter_before_kg: "Sequence[float]" = ()
    filter_after_kg: "Sequence[float]" = ()
    rinse_before_kg: "Sequence[float]" = ()
    rinse_after_kg: "Sequence[float]" = ()
    sulfuric_acid_kg: "float | None" = None  # found in the catch, and taken off it
    field_blank_kg: "float | None" = None
    lab_blank_kg: "float | None" = None
    detection_limit_kg: "float | None" = None


class Standard(Data):
    """A calibration standard, and its peak at each injection."""

    ion_kg_m3 = 0.0
    responses: "Sequence[float]" = ()


class Halide(Data):
    """One ion in one container: concentrations as injected, or peaks with their standards."""

    volume_m3: "float | None" = None
    ion_kg_m3: "Sequence[Amount]" = ()
    blank_kg_m3: "Sequence[Amount]" = ()
    responses: "Sequence[float]" = ()
    blank_responses: "Sequence[float]" = ()
    standards: "Sequence[Standard]" = ()
    r: "float | None" = None
    dilution = 1.0
    detection_limit_kg_m3: "float | None" = None
    recovery_frac: "float | None" = None
    check_true_kg_m3: "float | None" = None
    check_found_kg_m3: "float | None" = None
    shipped_m3: "float | None" = None  # the liquid at its mark, and what was left on arrival
    received_m3: "float | None" = None
    stock_salt_kg: "float | None" = None  # in one litre
    stock_date: "Date | None" = None
    expected_frac: "float | None" = None  # halogen expected in the gas, for the thiosulfate dose
    thiosulfate_kg: "float | None" = None


class Standardisation(Data):
    """Three titrations: hydroxide against KHP, acid against hydroxide, barium against acid."""

    khp_kg = 0.0
    khp_flask_m3 = 1e-4
    khp_aliquot_m3 = 0.0
    naoh_for_khp_m3 = 0.0
    acid_for_naoh_m3 = 0.0
    naoh_for_acid_m3 = 0.0
    acid_for_barium_m3 = 0.0
    barium_m3 = 0.0


class Acid(Data):
    """The titration of sulfuric acid. Normality is in equivalents a litre."""

    normality: "float | None" = None
    standardisation: "Standardisation | None" = None
    titrant_m3: "Amount | None" = None
    blank_m3: "float | None" = None
    aliquot_m3: "float | None" = None
    volume_m3: "float | None" = None
    detection_limit_kg: "float | None" = None
    isopropanol_absorbance: "float | None" = None
    water_absorbance: "float | None" = None
    duplicate_m3: "float | None" = None  # titrant for a second aliquot
    spike_kg: "float | None" = None  # acid added to a further aliquot, and its titrant
    spiked_m3: "float | None" = None
    check_kg: "float | None" = None  # acid in a check sample, and its titrant
    check_titrant_m3: "float | None" = None
    method_blank_m3: "float | None" = None
    field_blank_m3: "float | None" = None
    trip_blank_m3: "float | None" = None


class Other(Data):
    """Any other pollutant: a mass found in the sample, or an analyser's reading of dry gas."""

    name = ""
    mass_kg: "Amount | None" = None
    concentration_kg_m3: "Amount | None" = None
    share_frac: "Amount | None" = None
    molar_mass: "float | None" = None


class Lab(Data):
    sample: "str | None" = None
    date: "Date | None" = None  # of the analysis, or of the last weighing
    simulated = False
    particulate: "Particulate | None" = None
    hcl: "Halide | None" = None
    hbr: "Halide | None" = None
    hf: "Halide | None" = None
    cl2: "Halide | None" = None
    br2: "Halide | None" = None
    h2so4: "Acid | None" = None
    other: "Sequence[Other]" = ()
    # Samples in the batch, and how many of each control went with them.
    batch: "dict[str, int] | None" = None
