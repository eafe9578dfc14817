"""The filter and the volume that a plan must allow for. Nozzles and times are in `sizing`."""

from isocalc import isokinetic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.field import Results
    from isocalc.methods.base import Method
    from isocalc.office.records import Records, Wishes


def filter_area_m2(records: "Records") -> "float | None":
    if records.filter_area_m2 or not records.filter_diameter_m:
        return records.filter_area_m2
    return isokinetic.circle_m2(records.filter_diameter_m)


def wanted_volume_m3(method: "Method", results: "Results", wishes: "Wishes") -> "float | None":
    """The dry standard volume that meets every wish and the method's own minimum."""
    volumes = [wishes.volume_m3]
    expected = wishes.concentration_kg_m3
    if wishes.catch_kg and expected:
        volumes.append(wishes.catch_kg / expected)
    if wishes.detectable_kg and wishes.detection_limit_kg_m3:
        volumes.append(wishes.detectable_kg / wishes.detection_limit_kg_m3)
    for check_id in ("sample_volume", "moisture_volume"):
        least_m3 = method.band(check_id)[0]
        if least_m3:
            least_m3 *= results.reference_scale
            if method.least_catch_kg and expected:  # A101 6(7)4: either is enough
                least_m3 = min(least_m3, method.least_catch_kg / expected)
            volumes.append(least_m3)
    return max((volume for volume in volumes if volume), default=None)
