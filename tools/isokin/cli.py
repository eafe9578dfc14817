"""The `isokin` command: finds the subcommand and turns errors into messages and exit statuses."""

import importlib
import io
import pkgutil
import sys

import click

from isokin import commands
from isokin.errors import Failure


class _Commands(click.Group):
    """Imports a subcommand only when it is run, so the office never loads the simulator."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{commands.__name__}.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except Failure as failure:
            click.echo(f"isokin: {failure}", err=True)
            ctx.exit(failure.exit_status)
        except BrokenPipeError:
            raise
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            click.echo(f"isokin: {where}{error.strerror or error}", err=True)
            ctx.exit(1)


@click.group(cls=_Commands)
@click.version_option(package_name="isokin")
def cli() -> None:
    """Plan, simulate and report isokinetic stack tests, and install the console's firmware."""


def main() -> None:
    # A legacy console cannot show every character; an escape is better than a crash.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="isokin")
