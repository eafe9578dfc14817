"""Sulfuric acid by titration with barium perchlorate. A441 5, 8 and 9."""

from isocalc import stats
from isocalc.office.findings import Catch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.limits import Checklist
    from isocalc.office.samples import Acid, Standardisation

_EQUIVALENT_G = 49.04  # K1
_KHP_G_MOL = 204.22
DETECTION_LIMIT_KG = 1e-8  # clause 2: 0.10 mg/m3 in 100 L


def normality(steps: "Standardisation") -> float:
    """The titrant's normality, carried from weighed KHP through hydroxide and acid. 5(1)-(4)."""
    khp = steps.khp_kg / _KHP_G_MOL / steps.khp_flask_m3
    hydroxide = khp * steps.khp_aliquot_m3 / steps.naoh_for_khp_m3
    acid = hydroxide * steps.naoh_for_acid_m3 / steps.acid_for_naoh_m3
    return acid * steps.acid_for_barium_m3 / steps.barium_m3


def titrated_kg(strength: float, titrant_m3: float, blank_m3: float) -> float:
    """K1 N (Vt - Vtb): the acid in what was titrated. Clause 8."""
    return _EQUIVALENT_G * strength * (titrant_m3 - blank_m3)


def catch(sample: "Acid", found: "Checklist") -> Catch:
    """The acid in the whole sample."""
    out = Catch(2 * _EQUIVALENT_G)
    strength = normality(sample.standardisation) if sample.standardisation else sample.normality
    titrant, blank_m3 = sample.titrant_m3, sample.blank_m3
    out.limit_kg = sample.detection_limit_kg or DETECTION_LIMIT_KG
    reagent, water = sample.isopropanol_absorbance, sample.water_absorbance
    found.add("isopropanol", None if reagent is None or water is None else abs(reagent - water))
    needed = (
        ("normality", strength),
        ("titrant", titrant),
        ("blank", blank_m3),
        ("aliquot", sample.aliquot_m3),
        ("volume", sample.volume_m3),
    )
    out.lacks = [key for key, value in needed if value is None]
    if not (strength and titrant and sample.aliquot_m3 and sample.volume_m3) or blank_m3 is None:
        return out
    out.values["normality"] = strength
    whole = sample.volume_m3 / sample.aliquot_m3
    out.below = titrant.below
    if titrant.value is not None:
        mass_kg = titrated_kg(strength, titrant.value, blank_m3) * whole
        if titrant.below:
            out.limit_kg = max(out.limit_kg, mass_kg)
        else:
            out.mass_kg = mass_kg
    first_m3 = None if titrant.below else titrant.value
    for name, value in _controls(sample, strength, first_m3, blank_m3, whole):
        # The text asks for these and sets no limits: those are the laboratory's own.
        found.confirm("acid_" + name.rsplit("_", 1)[0], None if value is None else True)
        if value is not None:
            out.values[name] = value
    return out


def _controls(
    sample: "Acid", strength: float, first_m3: "float | None", blank_m3: float, whole: float
) -> "list[tuple[str, float | None]]":
    """9(3), 9(4)."""
    difference = spike = check = None
    if sample.duplicate_m3 is not None and first_m3 is not None:
        pair = (first_m3 - blank_m3, sample.duplicate_m3 - blank_m3)
        difference = 100 * stats.relative_difference(*pair)
    if sample.spike_kg and sample.spiked_m3 is not None:
        base_m3 = blank_m3 if first_m3 is None else first_m3
        spike = 100 * titrated_kg(strength, sample.spiked_m3, base_m3) / sample.spike_kg
    if sample.check_kg and sample.check_titrant_m3 is not None:
        check = 100 * titrated_kg(strength, sample.check_titrant_m3, blank_m3) / sample.check_kg
    controls: list[tuple[str, float | None]] = [
        ("duplicate_pct", difference),
        ("spike_recovery_pct", spike),
        ("check_recovery_pct", check),
    ]
    for kind in ("method_blank", "field_blank", "trip_blank"):
        used_m3 = getattr(sample, kind + "_m3")
        mass_mg = (
            None if used_m3 is None else titrated_kg(strength, used_m3, blank_m3) * whole * 1e6
        )
        controls.append((kind + "_mg", mass_mg))
    return controls
