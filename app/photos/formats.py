"""Telling from its content what a file is, and whether it is whole, without decoding it."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from io import BytesIO

from PIL import Image, ImageFile

from app.core.errors import Refused, TooLarge
from app.photos.exif import Camera, read_camera

LARGEST_BYTES = 30 * 1024 * 1024
MOST_PIXELS = 100_000_000
TOO_MANY_BYTES = "A photo may have 30 MB at most. Send a smaller copy."
EXTENSIONS = {"image/jpeg": "jpg", "image/png": "png", "image/webp": "webp", "image/heic": "heic"}

_TOO_MANY_PIXELS = "A photo may have 100 megapixels at most. Send a smaller copy."
_DAMAGED = "This photo is damaged or cut short, so it was not stored. Send the whole file."
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx")
_JPEG_END = b"\xff\xd9"
# What Pillow's and libheif's readers raise on a file that breaks its format.
_FORMAT_ERRORS = (OSError, SyntaxError, ValueError, EOFError, RuntimeError, IndexError, struct.error)

# Pillow's own limit is lower, and would warn of photos that are allowed here.
Image.MAX_IMAGE_PIXELS = MOST_PIXELS


@dataclass(frozen=True, slots=True)
class Identity:
    media_type: str
    # Of the upright picture.
    width: int
    height: int
    camera: Camera


def identify(content: bytes) -> Identity:
    """Refuses what is not a whole photo within the limits."""
    if len(content) > LARGEST_BYTES:
        raise TooLarge(TOO_MANY_BYTES)
    kind = _kind_of(content)
    with opened(content) as image:
        camera = read_camera(image)
        width, height = image.size[::-1] if camera.is_on_its_side else image.size
        if not _is_whole(kind, image, content):
            raise Refused(_DAMAGED)
    return Identity("image/heic" if kind == "HEIF" else f"image/{kind.lower()}", width, height, camera)


@contextmanager
def opened(content: bytes) -> Iterator[ImageFile.ImageFile]:
    """Only the headers are read until the block asks for pixels. A damaged file is refused."""
    kind = _kind_of(content)
    if kind == "HEIF":
        _load_heic_reader()
    try:
        with Image.open(BytesIO(content), formats=[kind]) as image:
            if image.width * image.height > MOST_PIXELS:
                raise TooLarge(_TOO_MANY_PIXELS)
            yield image
    except Image.DecompressionBombError:
        raise TooLarge(_TOO_MANY_PIXELS) from None
    except _FORMAT_ERRORS as error:
        raise Refused(_DAMAGED) from error


def _kind_of(content: bytes) -> str:
    """Pillow's name for the format. No other of its readers ever sees an upload."""
    if content.startswith(b"\xff\xd8\xff"):
        return "JPEG"
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return "PNG"
    if content.startswith(b"RIFF") and content[8:12] == b"WEBP":
        return "WEBP"
    if content[4:8] == b"ftyp" and any(brand in content[8:64] for brand in _HEIC_BRANDS):
        return "HEIF"
    if not content:
        raise Refused("The file is empty. Send the photo's bytes.")
    raise Refused("This is not a JPEG, PNG, WebP or HEIC photo, whatever its name says.")


@cache
def _load_heic_reader() -> None:
    try:
        import pillow_heif
    except ImportError:
        raise Refused(
            "This is a HEIC photo, and the server lacks the heic extra that reads them. "
            "Send a JPEG, or install it with: pip install 'bearingbook[heic]'"
        ) from None
    pillow_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


def _is_whole(kind: str, image: ImageFile.ImageFile, content: bytes) -> bool:
    if kind == "JPEG":
        # The headers, which may hold a whole small JPEG, end where Pillow stopped reading. Phones
        # append data after the end marker, and the picture's own data can never contain it.
        return image.fp is not None and content.rfind(_JPEG_END, image.fp.tell()) >= 0
    if kind == "HEIF":
        return _boxes_are_whole(content)
    if kind == "WEBP":
        return int.from_bytes(content[4:8], "little") + 8 <= len(content)
    image.verify()
    return True


def _boxes_are_whole(content: bytes) -> bool:
    """A HEIC file is a row of boxes, each starting with its size. The picture is in `mdat`."""
    start = 0
    while start + 8 <= len(content):
        size, name = struct.unpack_from(">I4s", content, start)
        if size == 1:
            (size,) = struct.unpack_from(">Q", content, start + 8)
        if name == b"mdat":
            return bool(start + size <= len(content))
        start += max(size, 8)
    return False
