"""What the page is shown: the world as it stands, and the report on its card."""

import tempfile
from pathlib import Path
from typing import Any

from isokin.office.language import Language
from isokin.office.report.gather import gather
from isokin.office.report.page import report_page
from isokin.panel.live import LiveDay
from isokin.simulator import laboratory, volumes

_CHART_S = 300


def state(day: LiveDay) -> dict[str, Any]:
    return day.call(lambda: _state(day))


def _state(day: LiveDay) -> dict[str, Any]:
    world, plant = day.world, day.world.plant
    view = day.eyes.read(world.display.picture)
    return {
        "t_s": world.now_s,
        "speed": day.speed,
        "picture": world.display.picture.hex(),
        "screen": view.keys,
        "rows": view.rows,
        "buzzer": world.buzzer,
        "beeps": day.beeps,
        "deputy": day.deputy.working,
        "trouble": day.ending or day.deputy.complaint,
        "power": world.power,
        "card": world.electronics.card.image is not None,
        "points": day.preparation.points,
        "probe": plant.probe.position,
        "plug": plant.plugged,
        "sampled": plant.sampling_s > 0,
        "stack_c": world.conditions.stack.temperature_c,
        "truth": world.truth[-1] if world.truth else None,
        "flows": [(row["nozzle_l_min"], row["ideal_l_min"]) for row in world.truth[-_CHART_S:]],
        "faults": list(dict.fromkeys((fault.kind, fault.channel) for fault in world.faults.active)),
    }


def report(day: LiveDay) -> str | None:
    """The office's page for the card as it is now, or None if it has no log."""
    world = day.world
    files, catch, in_stack = day.call(
        lambda: (volumes.card_files(world.card), world.catch(), world.plant.probe.position)
    )
    if not any(name.startswith("logs/") for name in files):
        return None
    with tempfile.TemporaryDirectory() as folder:
        card = Path(folder) / "card"
        volumes.write_tree(files, card)
        found = gather([card])
        # The world keeps one catch, which is a run's own only if there has been no other.
        if len(found.entries) == 1 and not in_stack:
            (run,) = found.entries
            planned = run.document["method"] == day.preparation.job["method"]
            if planned and "isokinetic_pct" in run.document["results"]:
                laboratory.write_results(card, run.sample, run.started, catch)
                found = gather([card])
        return report_page(found, Language(day.language))
