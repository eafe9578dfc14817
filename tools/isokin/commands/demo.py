"""`isokin demo`."""

from pathlib import Path

import click

from isokin.errors import Failure
from isokin.office.language import Language
from isokin.office.options import language_option
from isokin.office.report import output
from isokin.office.report.gather import gather
from isokin.progress import progress_bar
from isokin.simulator import laboratory, outputs
from isokin.simulator.scenario import BUNDLED, read_scenario
from isokin.simulator.simulate import FieldDay, crashes


@click.command()
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="demo",
    show_default=True,
    help="The folder for the card and the report.",
)
@language_option
def command(out: Path, language: Language) -> None:
    """Sample a simulated stack with the real firmware, and report on it."""
    outputs.check_folder(out)
    day = FieldDay(read_scenario(BUNDLED / "demo.toml"), language=language.code)
    out.mkdir(parents=True, exist_ok=True)
    click.echo(language("print.demo"), err=True)
    try:
        with progress_bar(language("print.simulating")) as progress:
            outcome = day.run(report=progress)
    finally:
        day.write(out)
    if printed := crashes(outcome):
        raise Failure(f"the simulated console printed:\n{printed}")
    card = out / "card"
    run = gather([card]).entries[0]
    laboratory.write_results(card, run.sample, run.started, day.world.catch())
    report = gather([card])
    output.print_report(report, output.write_files(report, out / "report", language), language)
