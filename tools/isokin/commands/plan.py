"""`isokin plan`."""

from pathlib import Path

import click

from isokin.office import terminal
from isokin.office.plan import Plan
from isokin.office.sheet import read_sheet


@click.command()
@click.argument("sheet", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
@click.option(
    "--card",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write the job to the card in this folder.",
)
def command(sheet: Path, as_json: bool, card: Path | None) -> None:
    """Points, nozzle, K factor and times for a test."""
    plan = Plan(read_sheet(sheet))
    if card:
        plan.write_job(card)
    if as_json:
        terminal.print_json(plan.document)
    else:
        terminal.print_plan(plan.document, plan.method)
