"""`isokin panel`."""

from contextlib import suppress

import click

from isokin.panel.server import Panel


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8450,
    show_default=True,
    help="On 127.0.0.1. With 0, any that is free.",
)
def command(port: int) -> None:
    """Try the console in a browser, on a simulated stack."""
    with Panel(port) as panel, suppress(KeyboardInterrupt):
        click.echo(f"Open {panel.url} in a browser. Ctrl-C ends it.")
        panel.serve_forever()
