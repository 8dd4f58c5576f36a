"""Upright JPEGs of a photo, made when first asked for and then kept in the data folder's cache."""

import logging
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Literal

from PIL import Image, ImageDraw, ImageFont

from app.core.errors import Refused
from app.core.settings import Settings
from app.core.storage import get_file, write_whole
from app.photos.exif import read_camera
from app.photos.formats import opened
from app.photos.marks import draw_marks
from app.photos.models import Photo

Size = Literal["thumbnail", "display"]

LONGEST_SIDES: dict[Size, int] = {"thumbnail": 400, "display": 1600}
_LARGE_PIXELS = 8_000_000
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}

logger = logging.getLogger(__name__)


def rendition(settings: Settings, photo: Photo, size: Size, marked: bool = False) -> bytes:
    """`marked` draws the annotations in. A photo that cannot be read gives a card that says so."""
    try:
        content = exact_rendition(settings, photo, size)
    except Refused as error:
        logger.warning("Photo %s cannot be shown. %s", photo.uuid, error)
        return apology(size)
    if not (marked and photo.annotations):
        return content
    with Image.open(BytesIO(content)) as image:
        draw_marks(image, photo.annotations)
        return _jpeg(image, image.info.get("icc_profile"))


def exact_rendition(settings: Settings, photo: Photo, size: Size) -> bytes:
    """Refuses where the stored file is missing or its pixels cannot be decoded."""
    path = settings.data / "cache" / f"photos-{LONGEST_SIDES[size]}" / photo.sha256[:2] / photo.sha256
    if content := _cached(path):
        return content
    decoder = _decoder(os.getpid(), photo.width * photo.height > _LARGE_PIXELS)
    return decoder.submit(_make, settings, photo.sha256, LONGEST_SIDES[size], path).result()


@cache
def apology(size: Size) -> bytes:
    side = LONGEST_SIDES[size]
    card = Image.new("RGB", (side, side * 3 // 4), "#e9edf0")
    centre, font = (card.width / 2, card.height / 2), ImageFont.load_default(side // 16)
    ImageDraw.Draw(card).text(centre, "This photo cannot be shown", "#4d5964", font, anchor="mm")
    return _jpeg(card)


@cache
def _decoder(_process_id: int, is_large: bool) -> ThreadPoolExecutor:
    """Large photos take turns on one thread, which bounds memory, and small ones do not wait for them.

    A lock would not do: the allocator keeps what each thread has freed. Threads do not survive a fork.
    """
    return ThreadPoolExecutor(1 if is_large else 2, "photos")


def _cached(path: Path) -> bytes | None:
    with suppress(OSError):
        return path.read_bytes()
    return None


def _make(settings: Settings, digest: str, side: int, path: Path) -> bytes:
    # Another request may have made it while this one waited its turn.
    if content := _cached(path):
        return content
    with opened(get_file(settings, digest)) as image:
        turn = _TURNS.get(read_camera(image).orientation)
        profile = image.info.get("icc_profile") if image.mode in ("RGB", "RGBA") else None
        small = _shrunk(image, side)
        content = _jpeg(small if turn is None else small.transpose(turn), profile)
    # A full disk should not also hide the photos.
    with suppress(OSError):
        write_whole(path, [content])
    return content


def _shrunk(image: Image.Image, side: int) -> Image.Image:
    """In RGB, with anything transparent on white."""
    scale = min(side / max(image.size), 1)
    size = (max(round(image.width * scale), 1), max(round(image.height * scale), 1))
    # A JPEG is then decoded straight to as little as an eighth of its size.
    image.draft(None, size)
    if image.mode.startswith("I"):
        image = image.point(lambda value: value / 256).convert("L")
    elif image.mode in ("1", "P"):
        image = image.convert("RGBA")
    small = image.resize(size, Image.Resampling.LANCZOS, reducing_gap=2).convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", size, "white"), small).convert("RGB")


def _jpeg(image: Image.Image, profile: bytes | None = None) -> bytes:
    output = BytesIO()
    image.save(output, "JPEG", quality=85, icc_profile=profile, comment=b"", xmp=b"")
    return output.getvalue()
