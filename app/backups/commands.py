"""`bearingbook backup` and `bearingbook restore`."""

import sys
from collections.abc import Collection, Iterator
from pathlib import Path

import click

from app.backups.archive import Manifest
from app.backups.restoring import restore_backup, restore_files, verify_backup
from app.backups.saving import make_backup
from app.command_line import checked_settings, explained_faults, transaction
from app.core.db import db
from app.web.formatting import counted

_COUNTED = {"bridges": "bridge", "positions": "bearing", "observations": "observation", "photos": "photo"}
_MOST_LISTED = 10


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--without-files", is_flag=True, help="Leave out photos and reports that are backed up otherwise."
)
def backup(file: Path, without_files: bool) -> None:
    """Write the database and the photos to FILE. The server may keep running."""
    with transaction() as ctx:
        outcome = make_backup(ctx.settings, db.engine, file, with_files=not without_files, progress=_shown)
    click.echo(f"Wrote {file} ({file.stat().st_size / 1e6:,.1f} MB): {_contents(outcome.manifest)}.")
    if not outcome.manifest.rows["bridges"]:
        click.echo(f"It holds no bridges. Is {ctx.settings.data} the data folder that you meant?", err=True)
    _fail_if_lost(outcome.lost)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--overwrite", "--force", is_flag=True, help="Replace a database that holds data; a copy is kept."
)
@click.option("--check", is_flag=True, help="Only verify the backup, and change nothing.")
@click.option("--only-files", is_flag=True, help="Only put back lost photos and reports; keep the database.")
def restore(file: Path, overwrite: bool, check: bool, only_files: bool) -> None:
    """Verify the backup FILE, then restore it into the database and file store that the settings name."""
    if overwrite + check + only_files > 1:
        raise click.UsageError("Give only one of --overwrite, --check and --only-files.")
    with explained_faults():
        if check:
            manifest = verify_backup(file, _shown)
            click.echo(f"The backup of {_made(manifest)} is sound: {_contents(manifest)}.")
        elif only_files:
            manifest = restore_files(checked_settings(), file, _shown)
            click.echo(f"The {counted(manifest.files, 'file')} of {_made(manifest)} are in the store.")
        else:
            outcome, replaced = restore_backup(checked_settings(), file, overwrite=overwrite, progress=_shown)
            click.echo(f"Restored the backup of {_made(outcome.manifest)}: {_contents(outcome.manifest)}.")
            if replaced:
                click.echo(f"What it replaced is kept in {replaced}")
            _fail_if_lost(outcome.lost)


def _shown(items: Collection[str], heading: str) -> Iterator[str]:
    with click.progressbar(items, label=heading, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        yield from bar


def _made(manifest: Manifest) -> str:
    return f"{manifest.made_at.day} {manifest.made_at:%b %Y, %H:%M} UTC"


def _contents(manifest: Manifest) -> str:
    counts = [counted(manifest.rows.get(table, 0), noun) for table, noun in _COUNTED.items()]
    return ", ".join([*counts, counted(manifest.files, "stored file")])


def _fail_if_lost(lost: set[str]) -> None:
    """All else was done, but a nightly run must not pass in silence."""
    if lost:
        raise click.ClickException(
            f"The file store lacks {counted(len(lost), 'file')} that the database names. "
            "`restore --only-files` puts files back from a backup that has them.\n"
            + "\n".join(sorted(lost)[:_MOST_LISTED])
        )
