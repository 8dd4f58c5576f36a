"""The files that a command is given."""

import errno
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from app.core.errors import Refused

FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)


@contextmanager
def regular_file(path: Path) -> Iterator[Path]:
    """The reader goes through a file more than once, so a pipe, or - for standard input, is copied."""
    if path.is_file() and str(path) != "-":
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="bearingbook-") as folder:
        copy = Path(folder, "input")
        with click.open_file(str(path), "rb") as source, copy.open("wb") as target:
            shutil.copyfileobj(source, target)
        yield copy


@contextmanager
def file_faults() -> Iterator[None]:
    """A full disk or a missing folder gets a message. A closed pipe is left to click, which ends quietly."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.EPIPE:
            raise
        raise Refused(
            f"A file could not be read or written, and nothing was saved: {error.strerror}."
        ) from error
