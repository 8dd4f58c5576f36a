"""What comes out of real cameras' files, and of small ones made here with the same quirks."""

import struct
import sys
import zlib
from io import BytesIO
from uuid import uuid4

import pillow_heif
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageChops, ImageStat

from app.core.errors import Refused, TooLarge
from app.photos import formats
from app.photos.formats import identify
from tests.support.fleet import make_bridge
from tests.support.server import ROOT

SAMPLES = ROOT.parent / "shared/samples/photos"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="../shared/samples/photos is absent.")
pytestmark = pytest.mark.sqlite_only

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
# The stored picture's corners, in reading order, when upright they are red, green, blue and white.
# From EXIF's own definition: 6, say, is "row 0 is the right side, and column 0 the top".
STORED_CORNERS = {
    1: (RED, GREEN, BLUE, WHITE),
    2: (GREEN, RED, WHITE, BLUE),
    3: (WHITE, BLUE, GREEN, RED),
    4: (BLUE, WHITE, RED, GREEN),
    5: (RED, BLUE, GREEN, WHITE),
    6: (GREEN, WHITE, RED, BLUE),
    7: (WHITE, GREEN, BLUE, RED),
    8: (BLUE, RED, WHITE, GREEN),
}


@pytest.fixture
def shown(api):
    """Sends a photo, and returns what the server knows of it and its thumbnail."""

    def send(content, **parameters):
        url = f"/api/v1/photos/{uuid4()}"
        response = api("inspector").put(url, data=content, query_string=parameters)
        assert response.status_code == 201, response.text
        assert api("viewer").get(f"{url}/original").data == content
        thumbnail = api("viewer").get(f"{url}/thumbnail")
        assert "ETag" in thumbnail.headers, "this is the card that stands for an unreadable photo"
        return api("viewer").get(url).json, Image.open(BytesIO(thumbnail.data))

    return send


def saved(image, kind, **options):
    if kind == "HEIF":
        pillow_heif.register_heif_opener()
    image.save(output := BytesIO(), kind, **options)
    return output.getvalue()


def turned(orientation, kind):
    corners, exif = Image.new("RGB", (2, 2)), Image.Exif()
    corners.putdata(STORED_CORNERS[orientation])
    exif[ExifTags.Base.Orientation] = orientation
    size = (64, 96) if orientation > 4 else (96, 64)
    return saved(corners.resize(size, Image.Resampling.NEAREST), kind, exif=exif.tobytes())


def blank_png(width, height):
    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0")) + chunk(b"IEND", b"")


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "HEIF"])
def test_all_eight_orientations_come_out_upright(shown, kind):
    for orientation in STORED_CORNERS:
        photo, thumbnail = shown(turned(orientation, kind))
        assert (photo["width"], photo["height"]) == thumbnail.size == (96, 64)
        corners = [thumbnail.getpixel((x, y)) for y in (10, 54) for x in (10, 86)]
        assert tuple(tuple(255 * (part > 127) for part in c) for c in corners) == STORED_CORNERS[1], (
            orientation
        )


@needs_samples
def test_the_sample_landscapes_all_look_like_the_upright_one(shown):
    first, *others = (shown((SAMPLES / f"Landscape_{n}.jpg").read_bytes())[1] for n in range(1, 9))
    assert {thumbnail.size for thumbnail in (first, *others)} == {(400, 267)}
    # Only the digit drawn in the middle differs.
    assert max(max(ImageStat.Stat(ImageChops.difference(first, other)).mean) for other in others) < 5


@needs_samples
def test_the_sample_phones_photos_keep_their_time_place_and_shape(shown):
    nokia, _ = shown((SAMPLES / "HMD_Nokia_8.3_5G.jpg").read_bytes())
    assert nokia["taken_at"] == "2022-08-14T11:12:31+00:00"
    place = (60 + 8 / 60 + 48.14 / 3600, 24 + 54 / 60 + 24.38 / 3600)
    assert (nokia["latitude"], nokia["longitude"]) == pytest.approx(place, abs=3e-6)
    with_gps, _ = shown((SAMPLES / "IMG_5195.HEIC").read_bytes())
    assert (with_gps["media_type"], with_gps["latitude"] is None) == ("image/heic", False)
    portrait, thumbnail = shown((SAMPLES / "iphone_13_pro_max.HEIC").read_bytes())
    assert ((portrait["width"], portrait["height"]), thumbnail.size) == ((3024, 4032), (300, 400))


def test_a_cameras_time_with_no_zone_is_the_bridges_and_south_and_west_are_negative(ctx, shown):
    make_bridge(ctx, timezone="Asia/Kolkata")
    exif = Image.Exif()
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = "2021:03:10 10:00:00"
    exif.get_ifd(ExifTags.IFD.GPSInfo).update({1: "S", 2: (33.0, 30.0, 0.0), 3: "W", 4: (70.0, 0.0, 36.0)})
    photo, _ = shown(saved(Image.new("RGB", (8, 8)), "JPEG", exif=exif), bridge="B1")
    assert (photo["taken_at"], photo["latitude"], photo["longitude"]) == (
        "2021-03-10T04:30:00+00:00",
        -33.5,
        -70.01,
    )


def test_nonsense_from_a_camera_costs_only_the_time_and_place(shown):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 0
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = "0000:00:00 00:00:00"
    exif.get_ifd(ExifTags.IFD.GPSInfo).update({1: "N", 2: (0.0, 0.0, 0.0), 3: "E", 4: (0.0, 0.0, 0.0)})
    photo, _ = shown(saved(Image.new("RGB", (8, 8)), "JPEG", exif=exif))
    assert (photo["taken_at"], photo["latitude"]) == (photo["received_at"], None)


def test_transparent_grey_and_print_colours_show_as_they_look(shown):
    cases = [
        (Image.new("RGBA", (8, 8), (0, 0, 0, 0)), "PNG", WHITE),
        (Image.new("I;16", (8, 8), 0x8000), "PNG", (128, 128, 128)),
        (Image.new("RGB", (8, 8), BLUE).convert("P"), "PNG", BLUE),
        (Image.new("CMYK", (8, 8), (0, 255, 255, 0)), "JPEG", RED),
    ]
    for image, kind, colour in cases:
        assert shown(saved(image, kind))[1].getpixel((4, 4)) == pytest.approx(colour, abs=4)


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
def test_the_limits_are_30_mb_and_100_megapixels_exactly():
    small = turned(1, "JPEG")
    assert identify(small.ljust(30 * 2**20, b"\0")).width == 96
    assert identify(blank_png(10_000, 10_000)).width == 10_000
    with pytest.raises(TooLarge, match="30 MB"):
        identify(small.ljust(30 * 2**20 + 1, b"\0"))
    for size in ((10_000, 10_001), (60_000, 60_000)):
        with pytest.raises(TooLarge, match="100 megapixels"):
            identify(blank_png(*size))


def test_without_the_heic_extra_the_message_names_it(api, monkeypatch):
    heic = turned(1, "HEIF")
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    formats._load_heic_reader.cache_clear()
    response = api("inspector").put(f"/api/v1/photos/{uuid4()}", data=heic)
    assert (response.status_code, "bearingbook[heic]" in response.json["message"]) == (422, True)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "HEIF"])
def test_a_cut_file_is_refused_and_a_changed_byte_never_crashes(kind):
    whole = turned(6, kind)

    @given(st.integers(0, len(whole) - 5), st.integers(0, 255))
    def check(place, byte):
        with pytest.raises(Refused):
            identify(whole[:place])
        try:
            assert identify(whole[:place] + bytes([byte]) + whole[place + 1 :]).width > 0
        except Refused:
            return

    check()
