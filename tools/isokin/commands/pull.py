"""`isokin pull`."""

from pathlib import Path

import click

from isokin.flashing.connection import connect
from isokin.flashing.logs import pull
from isokin.flashing.ports import find_port
from isokin.progress import progress_bar


@click.command()
@click.option("--port", help="The console's serial port. Found by itself if there is only one.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="logs",
    show_default=True,
    help="The folder to put the logs in.",
)
def command(port: str | None, out: Path) -> None:
    """Fetch the logs from the console's card over USB."""
    port = port or find_port(None)
    out.mkdir(parents=True, exist_ok=True)
    logs = []
    try:
        with progress_bar("Fetching") as report, connect(port) as console:
            for log in pull(console, out, report):
                logs.append(log)
    finally:
        for log in logs:
            if log.is_new:
                clash = (
                    f" ({log.name} here is a different file)" if log.path.name != log.name else ""
                )
                click.echo(f"{log.path}{clash}")
    fetched = sum(log.is_new for log in logs)
    click.echo(
        f"Logs on the card: {len(logs)}. Fetched: {fetched}. Already here: {len(logs) - fetched}."
    )
