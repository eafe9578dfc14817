"""What a data sheet can hold beside the run and its samples. None means "not given"."""

from isocalc.run import Data
from isocalc.sizing import Reach

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from isocalc.fuel import Fuel
    from isocalc.office.equipment import Equipment
    from isocalc.office.moisture import Bulbs
    from isocalc.office.volumes import Flask, Syringe
    from isocalc.run import Run


class Sample(Data):
    """One result of a series, with what it is weighted by."""

    concentration_kg_m3 = 0.0
    velocity_m_s: "float | None" = None
    area_m2: "float | None" = None
    duration_s: "float | None" = None


class Wishes(Reach):
    """What a plan should reach, and what the equipment can do."""

    nozzles_m: "Sequence[float]" = ()
    volume_m3: "float | None" = None  # dry standard
    catch_kg: "float | None" = None
    detectable_kg: "float | None" = None  # the least mass that the laboratory can find
    concentration_kg_m3: "float | None" = None  # expected, for `catch_kg`
    detection_limit_kg_m3: "float | None" = None  # wanted, for `detectable_kg`


class Records(Data):
    reference_excess_air: "float | None" = None
    excess_air_from = "oxygen"  # GB/T (31), or "nitrogen" for (32)

    # In place of the run's own gas values.
    like_air = False
    total_pa: "float | None" = None
    above_barometer_m: "float | None" = None
    orsat_frac: "Sequence[float]" = ()  # what is left after CO2, O2 and CO are absorbed
    dry_density_kg_m3: "float | None" = None
    wet_density_kg_m3: "float | None" = None

    # Ways to the moisture, and to a volume that no meter counted.
    moisture_run: "Run | None" = None
    bulbs: "Bulbs | None" = None
    saturated = False
    fuel: "Fuel | None" = None
    syringe: "Syringe | None" = None
    flask: "Flask | None" = None

    filter_diameter_m: "float | None" = None
    filter_area_m2: "float | None" = None
    filter_material: "str | None" = None

    equipment: "Equipment | None" = None
    observed: "dict[str, list[float]] | None" = None  # by check id
    series: "Sequence[Sample]" = ()
    wishes: "Wishes | None" = None
