"""Particulate by weighing. A101 7 and 8, GB/T 8.3.4 and 8.3.6."""

from isocalc import stats
from isocalc.office.findings import Catch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from isocalc.limits import Checklist
    from isocalc.office.samples import Particulate


def constant_weight_kg(weighings_kg: "Sequence[float]") -> float:
    """The mean of the last two weighings. A101 7(1)."""
    return stats.mean(weighings_kg[-2:])


def catch(sample: "Particulate", found: "Checklist") -> Catch:
    """md = (Wf - Wi) + (Cf - Ci), less any sulfuric acid. A101 (13) and note 15.

    The blanks are judged, not subtracted.
    """
    out = Catch()
    out.limit_kg = sample.detection_limit_kg
    if sample.mass_kg:
        out.mass_kg, out.below = sample.mass_kg.value, sample.mass_kg.below
        found.add("constant_weight", None)
    else:
        _weigh(sample, found, out)
    if out.mass_kg is not None and sample.sulfuric_acid_kg and not out.below:
        out.mass_kg -= sample.sulfuric_acid_kg
    found.add("field_blank", sample.field_blank_kg)
    found.add("lab_blank", sample.lab_blank_kg)
    return out


def _weigh(sample: "Particulate", found: "Checklist", out: Catch) -> None:
    total_kg = 0.0
    for part in ("filter", "rinse"):
        pair = {end: getattr(sample, "%s_%s_kg" % (part, end)) for end in ("before", "after")}
        if part == "rinse" and not any(pair.values()):
            continue  # a thimble weighed together with its nozzle has no rinse
        for end, weighings in pair.items():
            # In a tenth of a milligram on a hundred grams, rounding error exceeds a check's slack.
            change = round(abs(weighings[-1] - weighings[-2]), 12) if len(weighings) > 1 else None
            found.add("constant_weight", change, part + " " + end)
            if not weighings:
                out.lacks.append(part + "_" + end)
        if all(pair.values()):
            gain_kg = constant_weight_kg(pair["after"]) - constant_weight_kg(pair["before"])
            out.values[part + "_mg"] = gain_kg * 1e6
            total_kg += gain_kg
    out.mass_kg = None if out.lacks else round(total_kg, 12)
