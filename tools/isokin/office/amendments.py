"""Corrections after the fact. They stand in a file of their own, so the log stays as it is."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isocalc.checks import EQUIPMENT
from isokin.office import schema
from isokin.office.schema import Day, Many, Table, Text

# What a person told the console. What the console measured cannot be amended.
NAMES = (
    *("nozzle_m", "pitot_cp", "meter_y", "pulse_volume_m3"),
    *("diameter_m", "width_m", "depth_m", "after_disturbance_m", "before_disturbance_m"),
    *("o2_frac", "co2_frac", "co_frac", "moisture_frac", "condensed_kg", "desiccant_kg"),
    *("reference_o2_frac", "reference_temperature_c"),
)


@dataclass(frozen=True)
class Amendment:
    """`values` are SI, by setting name."""

    path: Path
    samples: list[str]
    reason: str
    by: str | None
    date: str | None
    values: dict[str, Any]


class _IsoDay(Day):
    def parse(self, raw: object) -> Any:  # noqa: ANN401
        return "{:04d}-{:02d}-{:02d}".format(*super().parse(raw))


def read_amendments(path: Path) -> list[Amendment]:
    """Each [[amendment]] of a TOML file. Raises InputError naming the field and the cause."""

    def build(
        sample: list[str],
        reason: str,
        by: str | None = None,
        date: str | None = None,
        **values: Any,  # noqa: ANN401
    ) -> Amendment:
        if not values:
            raise ValueError('corrects nothing; add a value, such as nozzle = "6.35 mm"')
        return Amendment(path, sample, reason, by, date, values)

    fields = (
        Many(Text("sample", required=True)),
        Text("reason", required=True),
        Text("by"),
        _IsoDay("date"),
        *map(schema.setting, NAMES),
        *(_IsoDay(item + "_calibrated") for item in EQUIPMENT),
    )
    table = Many(Table("amendment", fields, build, required=True))
    return schema.read_table(schema.load_toml(path), [table], path)["amendment"]
