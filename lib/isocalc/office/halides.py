"""Hydrogen halides and halogens by ion chromatography. A450 7, 8(14) to 8(16) and 9."""

from isocalc import stats
from isocalc.limits import within
from isocalc.office.findings import Catch
from isocalc.office.samples import Amount

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from isocalc.limits import Checklist
    from isocalc.office.samples import Halide
    from isocalc.run import Date

# Mass of pollutant for a mass of ion (8(15), 8(16)), its molar mass, and its ion.
SPECIES = {
    "hcl": (1.028, 36.461, "cl"),
    "hbr": (1.013, 80.912, "br"),
    "hf": (1.053, 20.006, "f"),
    "cl2": (1.0, 70.906, "cl"),
    "br2": (1.0, 159.808, "br"),
}
# Molar mass of the ion and of its sodium salt (8(14)); grams of salt for a litre (5(2)3).
_SALTS = {
    "cl": (35.453, 58.44, 1.6, 1.7),
    "br": (79.904, 102.90, 1.2, 1.3),
    "f": (18.998, 41.99, 2.2, 2.3),
}
DETECTION_LIMIT_KG_M3 = 1e-4  # 0.1 ug/mL, which 8(15) calls the published one


def stock_kg_m3(name: str, salt_kg: float) -> float:
    """The ion in a stock solution of `salt_kg` in a litre. 8(14)."""
    ion, salt = _SALTS[SPECIES[name][2]][:2]
    return salt_kg * 1000 * ion / salt


def thiosulfate_kg(halogen_frac: float, standard_m3: float) -> float:
    """25 mg for each ppm expected and dry standard cubic metre. 6(2)4."""
    return 25 * halogen_frac * standard_m3


def mass_kg(name: str, volume_m3: float, ion_kg_m3: float, blank_kg_m3: float) -> float:
    """m = K V (S - B). 8(15), 8(16)."""
    return SPECIES[name][0] * volume_m3 * (ion_kg_m3 - blank_kg_m3)


def catch(
    name: str,
    sample: "Halide",
    found: "Checklist",
    standard_m3: "float | None",
    date: "Date | None",
) -> Catch:
    """The mass of the pollutant `name`. `date` is that of the analysis."""
    out = Catch(SPECIES[name][1])
    ions, blanks = _calibrate(name, sample, found, out)
    ion, blank = _mean(ions), _mean(blanks)
    _duplicates(found, ions, name)
    if blank and not within(blank.value or 0.0, None, DETECTION_LIMIT_KG_M3):
        _duplicates(found, blanks, name + " blank")
    _blank(found, blank, sample, name)
    _controls(name, sample, found, out, standard_m3, date)

    needed = (("volume", sample.volume_m3), ("ion", ion), ("blank", blank))
    out.lacks = [key for key, value in needed if value is None]
    if sample.volume_m3 is None or ion is None or blank is None:
        return out
    volume_m3 = sample.volume_m3 * sample.dilution
    if sample.shipped_m3 and sample.received_m3:  # note 10
        found.add("transit_loss", 1 - sample.received_m3 / sample.shipped_m3, name)
        volume_m3 *= sample.shipped_m3 / sample.received_m3
    out.below = ion.below
    limit = (ion.below and ion.value) or sample.detection_limit_kg_m3 or DETECTION_LIMIT_KG_M3
    out.limit_kg = mass_kg(name, volume_m3, limit, 0.0)
    if ion.value is not None and not ion.below:
        # A blank that was not detected takes nothing off.
        out.mass_kg = mass_kg(
            name, volume_m3, ion.value, 0.0 if blank.below else blank.value or 0.0
        )
    return out


def _mean(injections: "Sequence[Amount]") -> "Amount | None":
    """7(3)4. With any injection under a limit, the mean is only known to be under a value."""
    if not injections:
        return None
    values = [one.value for one in injections if one.value is not None]
    return Amount(stats.mean(values) if values else None, any(one.below for one in injections))


def _duplicates(found: "Checklist", injections: "Sequence[Amount]", subject: str) -> None:
    values = [one.value for one in injections if one.value is not None and not one.below]
    if len(values) < len(injections):
        return
    # A pair that disagrees is injected again, and the mean of all four stands (7(3)4).
    pair = values[-2:]
    difference = stats.relative_difference(*pair) if len(pair) == 2 else None
    found.add(
        "repeat_injections" if len(values) >= 4 else "duplicate_injections", difference, subject
    )


def _blank(found: "Checklist", blank: "Amount | None", sample: "Halide", name: str) -> None:
    value = blank and blank.value
    if blank and value is None:
        value = sample.detection_limit_kg_m3 or DETECTION_LIMIT_KG_M3
    value = None if value is None else value * sample.dilution
    limit = found.limits.get("absorbent_blank")
    if limit and blank and blank.below and not within(value or 0.0, None, limit[1]):
        value = None  # "under 5" does not say whether it is under 1
    found.add("absorbent_blank", value, name)


def _calibrate(
    name: str, sample: "Halide", found: "Checklist", out: Catch
) -> "tuple[Sequence[Amount], Sequence[Amount]]":
    """The injections of sample and blank as concentrations. 7(2)."""
    standards = sample.standards
    if not standards:
        found.add("calibration_r", sample.r, name)
        return sample.ion_kg_m3, sample.blank_kg_m3
    levels = [one.ion_kg_m3 for one in standards]
    line = stats.line(levels, [stats.mean(one.responses) for one in standards])
    found.add("calibration_r", line[2] if line else 0.0, name)
    found.add("calibration_standards", len(set(levels)), name)
    pairs = [one.responses for one in standards if one.ion_kg_m3]
    drifts = [stats.relative_difference(min(pair), max(pair)) for pair in pairs if len(pair) > 1]
    found.add(
        "standard_duplicates", max(drifts) if pairs and len(drifts) == len(pairs) else None, name
    )
    ions, blanks = sample.ion_kg_m3, sample.blank_kg_m3
    if line and line[0] > 0:
        slope, intercept, r = line
        out.values.update(slope_per_ug_ml=slope / 1000, intercept=intercept, r=r)
        ions = ions or [Amount((peak - intercept) / slope) for peak in sample.responses]
        # No blank holds less than nothing, wherever the line crosses the axis.
        blanks = blanks or [
            Amount(max((peak - intercept) / slope, 0.0)) for peak in sample.blank_responses
        ]
    ion = _mean(ions)
    if ion and not ion.below:
        found.against("calibration_range", ion.value, None, max(levels), name)
    return ions, blanks


def _controls(
    name: str,
    sample: "Halide",
    found: "Checklist",
    out: Catch,
    standard_m3: "float | None",
    date: "Date | None",
) -> None:
    recovery = sample.recovery_frac
    if sample.check_true_kg_m3 and sample.check_found_kg_m3 is not None:
        recovery = sample.check_found_kg_m3 / sample.check_true_kg_m3
    found.add("recovery", recovery, name)
    if sample.stock_salt_kg:
        out.values["stock_ug_ml"] = stock_kg_m3(name, sample.stock_salt_kg) * 1000
        low_g, high_g = _SALTS[SPECIES[name][2]][2:]
        found.against("stock_salt", sample.stock_salt_kg, low_g / 1000, high_g / 1000, name)
    if sample.stock_date:
        found.age("stock_age", sample.stock_date, date, name)
    if sample.expected_frac is not None and standard_m3 is not None:
        dose_kg = thiosulfate_kg(sample.expected_frac, standard_m3)
        out.values["thiosulfate_mg"] = dose_kg * 1e6
        found.against("thiosulfate", sample.thiosulfate_kg, dose_kg, None, name)
