"""Making a backup while the server runs."""

import hashlib
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import sqlalchemy as sa

from app.backups.archive import (
    DATABASE,
    HOUSE_RULES,
    MANIFEST,
    SIDE_FILES,
    Manifest,
    member_name,
    open_archive,
)
from app.backups.snapshots import checked_row_counts, files_named_in, take_snapshot
from app.core import clock
from app.core.errors import NotFound, Refused
from app.core.migrate import known_schemas
from app.core.settings import Settings
from app.core.storage import appearing_whole, get_file, stored_digests

# Passes the items through, and may show how far it is under this heading.
Progress = Callable[[Collection[str], str], Iterable[str]]


@dataclass(frozen=True)
class Outcome:
    manifest: Manifest
    # Files that the database names, and that are missing or damaged.
    lost: set[str]


def unseen(items: Collection[str], _heading: str) -> Iterable[str]:
    return items


def make_backup(
    settings: Settings, engine: sa.Engine, path: Path, *, with_files: bool = True, progress: Progress = unseen
) -> Outcome:
    """An earlier backup at this path is replaced only once the new one is whole."""
    _refuse_other_file(path)
    # Beside the backup, since the data's own disk may be full and the system's temporary folder small.
    with (
        TemporaryDirectory(dir=path.parent, suffix=".part") as staging,
        appearing_whole(path) as partial,
        ZipFile(partial, "w", strict_timestamps=False) as archive,
    ):
        snapshot, made_at = Path(staging) / DATABASE, clock.now()
        take_snapshot(engine, snapshot)
        rows, hashes = checked_row_counts(snapshot), {}
        for name, source in {DATABASE: snapshot, **_side_files(settings)}.items():
            archive.write(source, name, ZIP_DEFLATED)
            with source.open("rb") as file:
                hashes[name] = hashlib.file_digest(file, "sha256").hexdigest()
        # A file is stored before its row and never removed, so listing after the snapshot misses none.
        kept = _add_files(settings, archive, progress) if with_files else set()
        schema = known_schemas()[-1]
        manifest = Manifest(made_at=made_at, schema=schema, rows=rows, sha256=hashes, files=len(kept))
        archive.writestr(MANIFEST, manifest.as_json())
        return Outcome(manifest, files_named_in(snapshot) - kept if with_files else set())


def _refuse_other_file(path: Path) -> None:
    if not path.parent.is_dir():
        raise Refused(f"There is no folder {path.parent}.")
    if path.exists() and not path.is_file():
        raise Refused(f"{path} is not a file. Give the backup a file name.")
    if path.exists() and path.stat().st_size:
        try:
            with open_archive(path):
                return
        except Refused:
            raise Refused(f"{path} exists and is not a backup, so it was left alone.") from None


def _side_files(settings: Settings) -> dict[str, Path]:
    paths = {name: settings.data / name for name in SIDE_FILES}
    if named := settings.variables.get("HOUSE_RULES"):
        paths[HOUSE_RULES] = Path(named)
    return {name: path for name, path in paths.items() if path.exists()}


def _add_files(settings: Settings, archive: ZipFile, progress: Progress) -> set[str]:
    kept = set()
    for digest in progress(sorted(stored_digests(settings)), "Copying files"):
        try:
            content = get_file(settings, digest)
        except NotFound:
            continue
        archive.writestr(member_name(digest), content)
        kept.add(digest)
    return kept
