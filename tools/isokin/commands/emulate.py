import json
from pathlib import Path

import click

from isokin.display.strings import LANGUAGES
from isokin.emulator.budgets import LIMITS, Figures
from isokin.emulator.emulate import EmulatedDay
from isokin.emulator.image import read_image
from isokin.emulator.pico import emulated_pico
from isokin.progress import progress_bar
from isokin.simulator.scenario import read_scenario
from isokin.simulator.simulate import crashes


@click.command()
@click.argument("scenario", type=click.Path(path_type=Path))
@click.option("--image", required=True, type=click.Path(path_type=Path), help="MicroPython's UF2.")
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path))
@click.option("--language", type=click.Choice(LANGUAGES), default="en", show_default=True)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@click.option("--profile", is_flag=True, help="Also write profile.txt: where the time goes.")
def command(
    scenario: Path, image: Path, out: Path, language: str, as_json: bool, profile: bool
) -> None:
    """Run the firmware on an emulated RP2040, and measure its budgets."""
    micropython = read_image(image)
    day = EmulatedDay(read_scenario(scenario), language)
    out.mkdir(parents=True, exist_ok=True)
    with progress_bar("Emulating") as report, emulated_pico(micropython) as pico:
        pico.profile = profile
        figures, outcome = day.measure(pico, out, report)
    if printed := crashes(outcome):
        click.echo(f"The console printed:\n{printed}", err=True)
    for violation, count in day.world.violations.items():
        click.echo(f"A chip was misused ({count} times): {violation}", err=True)
    if as_json:
        click.echo(json.dumps(figures, indent=2))
    else:
        click.echo(_table(figures))
        click.echo(f"Emulated {day.world.now_s / 60:.1f} min. Card, truth and screens are in {out}")


def _table(figures: Figures) -> str:
    rows = []
    for name, value in figures.items():
        row = f"{name:<24}{'not seen' if value is None else f'{value:.2f}':>9}"
        if name in LIMITS:
            missed = value is not None and value > LIMITS[name]
            row += f"   budget {LIMITS[name]}{', MISSED' if missed else ''}"
        rows.append(row)
    return "\n".join(rows)
