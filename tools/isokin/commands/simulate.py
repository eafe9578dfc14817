from pathlib import Path

import click

from isokin import bundle
from isokin.display.strings import LANGUAGES
from isokin.progress import progress_bar
from isokin.simulator import outputs
from isokin.simulator.scenario import read_scenario
from isokin.simulator.simulate import FieldDay, crashes


@click.command()
@click.argument("scenario", type=click.Path(path_type=Path))
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path))
@click.option("--language", type=click.Choice(LANGUAGES), default="en", show_default=True)
@click.option("--board", type=click.Choice(bundle.BOARDS), default="pico", show_default=True)
def command(scenario: Path, out: Path, language: str, board: str) -> None:
    """Run the firmware against a simulated stack."""
    day = FieldDay(read_scenario(scenario), board, language)
    outputs.check_folder(out)
    out.mkdir(parents=True, exist_ok=True)
    try:
        with progress_bar("Simulating") as report:
            outcome = day.run(report=report)
    finally:
        day.write(out)
    if printed := crashes(outcome):
        click.echo(f"The console printed:\n{printed}", err=True)
    click.echo(f"Simulated {day.world.now_s / 60:.1f} min. Card, truth and screens are in {out}")
