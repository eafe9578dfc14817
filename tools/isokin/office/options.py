"""Options that the office's commands share."""

import click

from isokin.office.language import LANGUAGES, Language

language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    metavar="|".join(LANGUAGES),
    default="en",
    show_default=True,
    callback=lambda context, option, code: Language(code),
)
