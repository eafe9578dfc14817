"""A progress bar for long work, on standard error so that `--json` output stays clean."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress

Report = Callable[[float, str], None]
"""Called with the fraction done, 0 to 1, and a few words on the present step."""


@contextmanager
def progress_bar(title: str) -> Iterator[Report]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(title, total=1.0)
        yield lambda done, step: bar.update(task, completed=done, description=f"{title}: {step}")
