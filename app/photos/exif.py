"""What the camera wrote into a photo. Cameras write much nonsense, and none of it may cost a photo."""

import struct
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from PIL import ExifTags, Image

_Tag, _Gps = ExifTags.Base, ExifTags.GPS
_NONSENSE = (ArithmeticError, LookupError, OSError, SyntaxError, TypeError, ValueError, struct.error)
_YEARS = range(1900, 2200)


@dataclass(slots=True)
class Camera:
    # EXIF's 1 to 8; 1 is upright.
    orientation: int = 1
    # Has no zone unless the camera recorded one.
    taken_at: datetime | None = None
    position: tuple[float, float] | None = None

    @property
    def is_on_its_side(self) -> bool:
        return self.orientation >= 5


def read_camera(image: Image.Image) -> Camera:
    camera, exif = Camera(), Image.Exif()
    # Not getexif(), which decodes a whole PNG to look for tags behind its pixels.
    if not (block := image.info.get("exif")):
        return camera
    with suppress(*_NONSENSE):
        exif.load(block)
        # The HEIC decoder has turned the picture already.
        if image.format != "HEIF" and exif[_Tag.Orientation] in range(1, 9):
            camera.orientation = int(exif[_Tag.Orientation])
    with suppress(*_NONSENSE):
        camera.taken_at = _time(exif.get_ifd(ExifTags.IFD.Exif))
    with suppress(*_NONSENSE):
        camera.position = _position(exif.get_ifd(ExifTags.IFD.GPSInfo))
    return camera


def _time(tags: dict[int, Any]) -> datetime | None:
    text = str(tags[_Tag.DateTimeOriginal]).strip("\0 ")
    taken_at = datetime.fromisoformat(text[:10].replace(":", "-") + text[10:])
    with suppress(ValueError):
        offset = str(tags.get(_Tag.OffsetTimeOriginal, "")).strip("\0 ")
        taken_at = datetime.fromisoformat(taken_at.isoformat() + offset)
    return taken_at if taken_at.year in _YEARS else None


def _position(tags: dict[int, Any]) -> tuple[float, float] | None:
    latitude = _degrees(tags[_Gps.GPSLatitude], tags[_Gps.GPSLatitudeRef])
    longitude = _degrees(tags[_Gps.GPSLongitude], tags[_Gps.GPSLongitudeRef])
    # A camera with no fix writes zeros, or 0/0, which reads as NaN and fails these comparisons.
    is_real = abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude, longitude) != (0, 0)
    return (latitude, longitude) if is_real else None


def _degrees(parts: Any, hemisphere: object) -> float:
    degrees, minutes, seconds = map(float, parts)
    size = round(degrees + minutes / 60 + seconds / 3600, 7)
    return -size if str(hemisphere).upper().startswith(("S", "W")) else size
