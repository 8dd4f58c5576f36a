"""From an inspection report's content to its PDF. Nothing here touches the database."""

import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from PIL import Image

from app.core.settings import Settings
from app.core.storage import get_file
from app.pdf.rendering import render_pdf
from app.photos.models import Photo
from app.photos.pictures import rendition

_TEMPLATE = Path(__file__).with_name("inspection.typ")
# About 240 dots an inch across half a page.
_LONGEST_SIDE_PX = 800
_QUALITY = 80


class _Pictures(Mapping[str, bytes]):
    """Made one at a time, as they are asked for."""

    def __init__(self, settings: Settings, content: Mapping[str, Any]) -> None:
        self._settings, self._to_be_filed = settings, content["issue"] is not None
        self._pictures = {photo["file"]: photo["picture"] for photo in content["photos"]}

    def __iter__(self) -> Iterator[str]:
        return iter(self._pictures)

    def __len__(self) -> int:
        return len(self._pictures)

    def __getitem__(self, name: str) -> bytes:
        photo = Photo(**self._pictures[name])
        if self._to_be_filed:
            # A file store that is out of reach must delay the issue, not leave a gap in it for good.
            get_file(self._settings, photo.sha256)
        marked = rendition(self._settings, photo, "display", marked=True)
        smaller = io.BytesIO()
        with Image.open(io.BytesIO(marked)) as picture:
            picture.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX), reducing_gap=1.0)
            picture.save(smaller, "JPEG", quality=_QUALITY)
        return smaller.getvalue()


def print_inspection(settings: Settings, content: Mapping[str, Any]) -> bytes:
    return render_pdf(_TEMPLATE, content, _Pictures(settings, content))
