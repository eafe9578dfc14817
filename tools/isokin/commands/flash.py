"""`isokin flash`."""

import click

from isokin import bundle
from isokin.flashing.connection import connect
from isokin.flashing.install import install
from isokin.flashing.ports import find_port
from isokin.progress import progress_bar


@click.command()
@click.option(
    "--board", required=True, type=click.Choice(bundle.BOARDS), help="The console's board."
)
@click.option("--port", help="Its serial port. Found by itself if there is only one.")
def command(board: str, port: str | None) -> None:
    """Install the firmware over USB, keeping calibration and logs."""
    port = port or find_port(board)
    files = bundle.build(board)
    with progress_bar("Flashing") as report, connect(port) as console:
        changes = install(console, board, files, report)
    for name in changes.removed:
        click.echo(f"removed {name}")
    click.echo(
        f"{port}: {len(files)} files verified, {len(changes.copied)} of them copied. "
        "The console is restarting."
    )
