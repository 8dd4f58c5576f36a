"""Telling the user how far a long piece of work has got."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

# Told the name of the stage, and the fraction of it that is done.
Progress = Callable[[str, float], None]

_SECONDS_BETWEEN_LINES = 5


def no_progress(stage: str, fraction: float) -> None:
    """For callers with nobody to tell."""


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """On standard error: a bar on a terminal, and otherwise a line now and then, which suits a log."""
    if not sys.stderr.isatty():
        yield _lines()
        return
    # Imported here, because it would double the time that a piped command takes to start.
    from rich import console, progress

    with progress.Progress(
        console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("Opening", total=1)
        yield lambda stage, fraction: bar.update(task, description=stage, completed=min(fraction, 0.999))


def _lines() -> Progress:
    last = time.monotonic()

    def show(stage: str, fraction: float) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            click.echo(f"{stage}: {fraction:.0%}", err=True)
            last = time.monotonic()

    return show
