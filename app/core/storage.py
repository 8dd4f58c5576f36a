"""Photos, attachments and stored reports. A file's name is its SHA-256, so it never changes."""

import hashlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from app.core.errors import NotFound
from app.core.settings import Settings


def put_file(settings: Settings, content: bytes) -> str:
    """Store durably and return the SHA-256. Call it before committing the row that names the file."""
    digest = hashlib.sha256(content).hexdigest()
    path = _path(settings, digest)
    if not path.exists():
        write_whole(path, [content])
    return digest


def write_whole(path: Path, pieces: Iterable[bytes]) -> None:
    """The file appears complete and durable, or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, partial = tempfile.mkstemp(dir=path.parent, suffix=".part")
    try:
        with os.fdopen(handle, "wb") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)
    _sync_folder(path.parent)


def get_file(settings: Settings, digest: str) -> bytes:
    try:
        return _path(settings, digest).read_bytes()
    except FileNotFoundError:
        raise NotFound("The stored file is missing. Restore it from a backup.") from None


def _path(settings: Settings, digest: str) -> Path:
    return settings.data / "files" / digest[:2] / digest


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
