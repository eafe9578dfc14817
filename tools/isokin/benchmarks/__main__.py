"""`python -m isokin.benchmarks`: all the benchmarks, or the one that is named."""

import click

from isokin.benchmarks import control, office, speed
from isokin.errors import Failure


@click.command()
@click.argument("name", type=click.Choice(["control", "speed", "office"]), required=False)
@click.option(
    "--seeds",
    type=click.IntRange(min=1),
    help="Runs of each control scenario.  [default: 3; 1 with --sweep]",
)
@click.option("--sweep", is_flag=True, help="Control on other plants, stacks, flows and methods.")
def main(name: str | None, seeds: int | None, sweep: bool) -> None:
    """Measure control, the simulator's speed and the office's. Exit 1 if control misses a limit."""
    met = True
    try:
        if name in (None, "control"):
            met = control.sweep(seeds or 1) if sweep else control.main(seeds or 3)
        if name in (None, "speed"):
            speed.main()
        if name in (None, "office"):
            office.main()
    except Failure as error:
        raise click.ClickException(str(error)) from error
    raise SystemExit(0 if met else 1)


if __name__ == "__main__":
    main()
