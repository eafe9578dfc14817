"""`isokin calc`."""

from pathlib import Path

import click

from isocalc.office.evaluate import Evaluation
from isokin.office import result, terminal
from isokin.office.options import PATH, json_option
from isokin.office.sheet import read_sheet


@click.command()
@click.argument("sheet", type=PATH)
@json_option
def command(sheet: Path, as_json: bool) -> None:
    """Results and verdict from a typed data sheet."""
    typed = read_sheet(sheet)
    evaluation = Evaluation(typed.run, typed.lab, typed.records)
    document = result.document(evaluation)
    if as_json:
        terminal.print_json(document)
    else:
        terminal.print_result(document, evaluation.method)
