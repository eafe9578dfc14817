"""`isokin report`."""

from pathlib import Path

import click

from isokin.errors import InputError
from isokin.office import terminal
from isokin.office.language import Language
from isokin.office.options import PATH, json_option, language_option, paths_argument
from isokin.office.report.gather import gather
from isokin.office.report.output import print_report, write_files
from isokin.office.report.series import EmissionLimit, parse_limit
from isokin.progress import progress_bar


@click.command()
@paths_argument
@click.option(
    "--lab",
    "labs",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Laboratory results, in place of those on the card.",
)
@click.option(
    "--amend",
    "amendments",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Amendments, beside those on the card.",
)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="LIMIT",
    help='An emission limit, such as "hcl=10 mg/m3".',
)
@click.option(
    "--out",
    type=PATH,
    metavar="DIR",
    help="The folder for the report.  [default: report; none with --json]",
)
@language_option
@click.option("--full", is_flag=True, help="Give every run its pages, however many there are.")
@json_option
def command(
    paths: tuple[Path, ...],
    labs: tuple[Path, ...],
    amendments: tuple[Path, ...],
    limits: tuple[str, ...],
    out: Path | None,
    language: Language,
    full: bool,
    as_json: bool,
) -> None:
    """Report on cards, folders, logs or data sheets."""
    emission_limits = [_limit(text) for text in limits]
    folder = out or (None if as_json else Path("report"))
    with progress_bar(language("print.reporting")) as progress:
        report = gather(paths, labs, amendments, emission_limits, full, progress)
        page = folder and write_files(report, folder, language)
    if as_json:
        terminal.print_json(report.document())
    elif page:
        print_report(report, page, language)


def _limit(text: str) -> EmissionLimit:
    try:
        return parse_limit(text)
    except ValueError as error:
        raise InputError("--limit", text, str(error)) from error
