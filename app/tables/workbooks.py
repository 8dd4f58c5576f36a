"""The sheets of an xlsx, xls or ods file."""

import json
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from app.core.errors import Refused, TooLarge
from app.tables.options import MEGABYTE

# A workbook may unpack to this many times the limit on a file's size.
UNPACKED_RATIO = 5
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONGEST_WAIT_S = 900


@dataclass
class Sheet:
    name: str
    path: Path
    size: int
    hidden: bool
    done: int = 0

    def rows(self) -> Iterator[list[Any]]:
        self.done = 0
        with self.path.open("rb") as file:
            while file.peek(1):
                batch = pickle.load(file)
                self.done += len(batch)
                yield from batch


def is_workbook(start: bytes) -> bool:
    return start.startswith((_ZIP, _OLE))


def unpack(path: Path, name: str, folder: Path, limit_mb: int) -> list[Sheet]:
    """The sheets, which live in `folder`."""
    damaged = Refused(
        f"{name} cannot be read as a workbook: it is damaged, is some other kind of file, or has a cell "
        "far outside its table. Save the table as xlsx or CSV and try again."
    )
    try:
        if zipfile.is_zipfile(path):
            _check_unpacked_size(path, name, limit_mb * UNPACKED_RATIO)
        program = [sys.executable, "-P", str(Path(__file__).with_name("unpacking.py"))]
        finished = subprocess.run(
            [*program, str(path), str(folder)], capture_output=True, check=True, timeout=_LONGEST_WAIT_S
        )
    except (zipfile.BadZipFile, NotImplementedError, ValueError, subprocess.SubprocessError):
        raise damaged from None
    answer = json.loads(finished.stdout)
    if answer.get("locked"):
        raise Refused(f"{name} is locked with a password. Save a copy without one.")
    return [Sheet(s["name"], folder / s["file"], s["rows"], s["hidden"]) for s in answer["sheets"]]


def _check_unpacked_size(path: Path, name: str, limit_mb: int) -> None:
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limit_mb * MEGABYTE:
        raise TooLarge(
            f"{name} unpacks to {size / MEGABYTE:,.0f} MB, and the limit is {limit_mb:,} MB. "
            "Save it as CSV, or split it."
        )
