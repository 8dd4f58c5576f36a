"""Verifying a backup, and putting it back. The database changes last, in one transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from app.backups.archive import DATABASE, Archive, Manifest, damaged, open_archive
from app.backups.saving import Outcome, Progress, unseen
from app.backups.snapshots import checked_row_counts, engine_for, files_named_in
from app.backups.targets import target_for
from app.core import clock
from app.core.errors import Refused
from app.core.migrate import migrate, refuse_newer
from app.core.models import JobRun
from app.core.settings import Settings
from app.core.storage import put_file, stored_digests, write_whole


def verify_backup(path: Path, progress: Progress = unseen) -> Manifest:
    with open_archive(path) as archive, _verified(archive, None, progress):
        return archive.manifest


def restore_files(settings: Settings, path: Path, progress: Progress = unseen) -> Manifest:
    """Only adds and mends files, so it is safe while serving."""
    settings.data.mkdir(parents=True, exist_ok=True, mode=0o700)
    with open_archive(path) as archive:
        _put_files(settings, archive, progress)
        return archive.manifest


def restore_backup(
    settings: Settings, path: Path, *, overwrite: bool = False, progress: Progress = unseen
) -> tuple[Outcome, Path | None]:
    """Also returns the folder that keeps what was replaced, if anything was."""
    settings.data.mkdir(parents=True, exist_ok=True, mode=0o700)
    replaced = settings.data / "copies" / f"replaced-{clock.now():%Y%m%d-%H%M%S-%f}"
    with open_archive(path) as archive, target_for(settings.database_url) as target:
        holds_data = target.holds_data()
        if holds_data and not overwrite:
            raise Refused(
                f"{target.name} already holds data, so nothing was changed. "
                "Add --overwrite to replace it, or restore into an empty one."
            )
        with _verified(archive, settings.data, progress) as snapshot:
            _make_current(snapshot)
            _put_files(settings, archive, progress)
            lost = files_named_in(snapshot) - stored_digests(settings)
            if holds_data:
                target.keep_copy(replaced / DATABASE)
            target.replace_with(snapshot)
        for name, content in archive.side_files().items():
            _put_side_file(settings.data / name, content, replaced / name)
        return Outcome(archive.manifest, lost), replaced if replaced.exists() else None


@contextmanager
def _verified(archive: Archive, folder: Path | None, progress: Progress) -> Iterator[Path]:
    """Reads every byte, and yields the database, unpacked under this folder or the system's temporary one."""
    refuse_newer(archive.manifest.schema, "The backup")
    with TemporaryDirectory(dir=folder, suffix=".part") as staging:
        snapshot = Path(staging) / DATABASE
        archive.extract_database(snapshot)
        try:
            rows = checked_row_counts(snapshot)
        except sqlite3.DatabaseError as error:
            raise damaged(f"its database cannot be opened ({error})") from error
        if rows != archive.manifest.rows:
            raise damaged("its database does not hold the rows that its manifest counts")
        archive.side_files()
        for digest in progress(archive.digests, "Verifying files"):
            archive.stored_file(digest)
        yield snapshot


def _make_current(snapshot: Path) -> None:
    with engine_for(snapshot) as engine:
        migrate(engine, keep_copy=False)
        with engine.begin() as connection:
            # A job that was running when the backup was made would seem to be running still.
            connection.execute(sa.delete(JobRun))


def _put_files(settings: Settings, archive: Archive, progress: Progress) -> None:
    for digest in progress(archive.digests, "Restoring files"):
        put_file(settings, archive.stored_file(digest))


def _put_side_file(path: Path, content: bytes, copy: Path) -> None:
    if path.exists() and (earlier := path.read_bytes()) != content:
        write_whole(copy, [earlier])
    write_whole(path, [content])
