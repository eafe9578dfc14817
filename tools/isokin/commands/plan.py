"""`isokin plan`."""

from pathlib import Path

import click

from isokin.office import terminal
from isokin.office.language import Language
from isokin.office.options import PATH, json_option, language_option
from isokin.office.plan import Plan
from isokin.office.report.plan_page import plan_page
from isokin.office.sheet import read_sheet


@click.command()
@click.argument("sheet", type=PATH)
@json_option
@click.option(
    "--card",
    type=PATH,
    metavar="DIR",
    help="Write the job to the card in this folder.",
)
@click.option(
    "--out",
    type=PATH,
    metavar="FILE",
    help="Write a sheet to print, in HTML. In a folder, it is plan.html.",
)
@language_option
def command(
    sheet: Path, as_json: bool, card: Path | None, out: Path | None, language: Language
) -> None:
    """Points, nozzle, K factor and times for a test."""
    plan = Plan(read_sheet(sheet))
    if card:
        plan.write_job(card)
    if out:
        out = out if out.suffix.lower() in (".html", ".htm") else out / "plan.html"
        out.parent.mkdir(parents=True, exist_ok=True)
        out.write_text(plan_page(plan, language), encoding="utf-8", errors="replace")
    if as_json:
        terminal.print_json(plan.document)
    else:
        terminal.print_plan(plan.document, plan.method)
        if out:
            click.echo(language("plan.written", out))
