"""`isokin new`."""

from pathlib import Path

import click

from isocalc import methods
from isokin.errors import InputError
from isokin.office import inputs
from isokin.office.blank_lab import Sample, blank_workbook
from isokin.office.blank_sheet import blank_sheet
from isokin.office.language import Language
from isokin.office.options import PATH, language_option
from isokin.office.report.gather import read_runs
from isokin.progress import progress_bar


@click.command()
@click.argument("method", required=False, type=click.Choice(methods.NAMES, case_sensitive=False))
@click.option(
    "--card", type=PATH, metavar="DIR", help="List the samples of the card in this folder."
)
@click.option(
    "--out",
    type=PATH,
    metavar="FILE",
    help="The file to write.  [default: METHOD.toml, or DIR/lab.xlsx]",
)
@language_option
def command(method: str | None, card: Path | None, out: Path | None, language: Language) -> None:
    """Write a commented data sheet for METHOD, or a blank laboratory workbook for a card.

    METHOD with an --out that ends in .xlsx gives a workbook with no sample ids.
    """
    if card:
        out = out or (card if card.is_dir() else card.parent) / "lab.xlsx"
        if out.suffix.lower() != ".xlsx":
            raise InputError(out, "--out", "must end in .xlsx, as --card gives a workbook")
        data = blank_workbook(_samples(card, method, language), language)
    elif not method:
        raise click.UsageError("Give a METHOD, or --card.")
    elif out and out.suffix.lower() == ".xlsx":
        if not methods.load(method).samples:
            raise InputError(method, None, "takes no samples, so it has no laboratory workbook")
        data = blank_workbook([Sample("", "", "", method)] * 3, language)
    else:
        out = out or Path(f"{method}.toml")
        data = blank_sheet(method, language).encode()
    out.parent.mkdir(parents=True, exist_ok=True)
    try:
        with out.open("xb") as file:
            file.write(data)
    except FileExistsError:
        raise InputError(
            out, None, "exists already, and is left as it is; give another --out"
        ) from None
    click.echo(language("new.written", out))


def _samples(card: Path, method: str | None, say: Language) -> list[Sample]:
    with progress_bar(say("new.reading")) as progress:
        entries, unread = read_runs(inputs.find([card]), [], False, progress)
    for message in unread:
        click.echo(say("notice.unread", message), err=True)
    samples = [
        Sample(
            entry.sample,
            entry.run.name or "",
            entry.started[:10],
            entry.run.method or "",
            (entry.run.pollutant or "other") if entry.procedure == "gas" else None,
        )
        for entry in entries
        if entry.has_sample and method in (None, entry.run.method)
    ]
    if not samples:
        raise InputError(card, None, "holds no sample" + (f" by {method}" if method else ""))
    return list(dict.fromkeys(samples))
