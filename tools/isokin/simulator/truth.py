"""What really happened, second by second: the rows of truth.csv."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from isokin.simulator.plant import Plant

Row = dict[str, float]

_STEPS = 20
# These are the mean of the second's twenty steps.
_SAMPLED = (
    "probe_c",
    "filter_c",
    "impinger_c",
    "meter_c",
    "velocity_m_s",
    "dp_pa",
    "dh_pa",
    "valve_pin",
    "pump_pin",
    "probe_heater_pin",
    "filter_heater_pin",
    "zero_pin",
    "buzzer_pin",
    "gate",
    "power",
)
COLUMNS = (
    *("t_s", "point", "nozzle_l_min", "ideal_l_min", "meter_l_min", "pump", "valve", "vacuum_kpa"),
    *_SAMPLED,
)


class Recorder:
    def __init__(self, plant: Plant, pins: Mapping[str, float]) -> None:
        self._plant = plant
        self._pins = pins
        self._before = replace(plant.totals)
        self._samples: list[tuple[float, ...]] = []
        self._point = 0
        self.rows: list[Row] = []

    def step(self, point: int, power: bool) -> None:
        """Call at the end of every 50 ms."""
        plant, heat, probe = self._plant, self._plant.heat, self._plant.probe
        self._samples.append(
            (
                heat.probe.true_c,
                heat.filter.true_c,
                heat.impinger_c,
                heat.meter_c,
                probe.velocity_m_s,
                probe.dp_pa,
                plant.dh_pa,
                *self._pins.values(),
                plant.powered["supply"],
                power,
            )
        )
        if len(self._samples) == _STEPS // 2:
            self._point = point if plant.powered["pump"] else 0
        elif len(self._samples) == _STEPS:
            self._close_row()

    def _close_row(self) -> None:
        before, now = self._before, replace(self._plant.totals)
        values = (
            len(self.rows),
            self._point,
            60 * (now.nozzle_l - before.nozzle_l),
            60 * (now.ideal_l - before.ideal_l),
            60 * (now.meter_l - before.meter_l),
            now.pump_s - before.pump_s,
            now.valve_s - before.valve_s,
            now.vacuum_kpa_s - before.vacuum_kpa_s,
            *(sum(column) / _STEPS for column in zip(*self._samples, strict=True)),
        )
        # Adding 0 turns a rounded -0.0 into 0.0.
        self.rows.append({k: round(v, 4) + 0 for k, v in zip(COLUMNS, values, strict=True)})
        self._before = now
        self._samples.clear()


def write(rows: list[Row], path: Path) -> None:
    with path.open("w", newline="", encoding="ascii") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="ascii") as file:
        return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
