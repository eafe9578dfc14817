"""Options that the office's commands share."""

from pathlib import Path

import click

from isokin.office.language import LANGUAGES, Language

PATH = click.Path(path_type=Path)

paths_argument = click.argument("paths", nargs=-1, required=True, type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    metavar="|".join(LANGUAGES),
    default="en",
    show_default=True,
    callback=lambda context, option, code: Language(code),
)
