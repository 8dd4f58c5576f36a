"""Drawn pictures of a bearing under a deck, for the demo, the tests and the benchmark."""

from io import BytesIO
from random import Random

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

# The scene is drawn at this size, and then scaled.
_WIDTH, _HEIGHT = 800, 600
_CENTRE, _SOFFIT, _SHELF = 400, 190, 450
_PAINTS = ((96, 110, 118), (84, 104, 96), (122, 126, 130), (70, 88, 112))

Colour = tuple[int, int, int]


def simulated_photo(
    seed: int,
    caption: str,
    *,
    bearing_type: str = "spherical",
    offset: float = 0,
    rusty: bool = False,
    cracked: bool = False,
    width: int = _WIDTH,
) -> bytes:
    """A JPEG stamped SIMULATED, the same for the same arguments. `offset` is a share of the travel."""
    chance = Random(seed)
    scene = Image.new("RGB", (_WIDTH, _HEIGHT))
    draw = ImageDraw.Draw(scene, "RGBA")
    _draw_structure(draw, chance)
    _draw_bearing(draw, chance.choice(_PAINTS), bearing_type, round(45 * max(-1.4, min(offset, 1.4))))
    if rusty:
        _draw_rust(draw, chance)
    if cracked:
        _draw_cracks(draw, chance)
    scene = _weathered(scene.rotate(chance.uniform(-2, 2), Image.Resampling.BILINEAR), chance, width)
    _stamp(scene, caption)
    output = BytesIO()
    scene.save(output, "JPEG", quality=80)
    return output.getvalue()


def _shade(colour: Colour, factor: float) -> Colour:
    red, green, blue = (min(round(part * factor), 255) for part in colour)
    return red, green, blue


def _block(draw: ImageDraw.ImageDraw, centre: int, half: int, top: int, bottom: int, colour: Colour) -> None:
    """Lit from the front and darker under the deck, with its right side in view."""
    left, right = centre - half, centre + half
    draw.polygon(
        [(right, top), (right + 26, top - 8), (right + 26, bottom - 10), (right, bottom)], _shade(colour, 0.6)
    )
    for y in range(top, bottom):
        draw.line([(left, y), (right, y)], _shade(colour, 0.82 + 0.26 * (y - top) / (bottom - top)))
    draw.line([(left, top), (right, top)], _shade(colour, 1.25), 2)
    draw.line([(left, bottom), (right, bottom)], _shade(colour, 0.45), 2)


def _draw_structure(draw: ImageDraw.ImageDraw, chance: Random) -> None:
    concrete = _shade((172, 168, 158), chance.uniform(0.88, 1.08))
    for y in range(_SOFFIT, _HEIGHT):
        light = 0.16 + 0.22 * (y - _SOFFIT) / 220 if y < _SHELF - 40 else 0.5 + (y - _SHELF + 40) / 330
        draw.line([(0, y), (_WIDTH, y)], _shade(concrete, light))
    _block(draw, _CENTRE, _CENTRE, 0, _SOFFIT, concrete)
    for y in range(chance.randrange(30, 60), _SOFFIT, 62):
        draw.line([(0, y), (_WIDTH, y)], (60, 60, 55, 40), 2)
    for _ in range(14):
        x, length = chance.randrange(_WIDTH), chance.randrange(40, _SOFFIT)
        draw.line([(x, 0), (x, length)], (70, 68, 58, chance.randrange(8, 26)), chance.randrange(6, 30))
    draw.polygon([(150, 492), (680, 492), (730, 452), (190, 452)], (0, 0, 0, 80))
    draw.polygon([(165, 400), (635, 400), (661, 388), (195, 388)], _shade(concrete, 0.72))
    _block(draw, _CENTRE, 235, 400, 482, concrete)
    for _ in range(70):
        x, y, size = chance.randrange(_WIDTH), chance.randrange(486, _HEIGHT), chance.randrange(2, 8)
        draw.ellipse([x, y, x + size * 1.6, y + size], _shade(concrete, chance.uniform(0.45, 1.15)))


def _draw_bearing(draw: ImageDraw.ImageDraw, paint: Colour, bearing_type: str, shift: int) -> None:
    _block(draw, _CENTRE, 180, 364, 397, paint)
    if "elastomeric" in bearing_type or bearing_type == "isolator":
        for layer in range(6):
            x, y = _CENTRE + shift * (5 - layer) // 5, 232 + 22 * layer
            draw.rounded_rectangle([x - 145, y, x + 160, y + 23], 11, (40, 40, 43), (22, 22, 24))
            draw.line([(x - 135, y + 7), (x + 135, y + 7)], (255, 255, 255, 26), 4)
    elif bearing_type in ("roller", "rocker"):
        for x in (_CENTRE + shift // 2 + side for side in (-72, 72)):
            draw.ellipse([x - 46, 230, x + 84, 360], _shade(paint, 0.5))
            draw.ellipse([x - 66, 232, x + 66, 364], _shade(paint, 0.95), _shade(paint, 1.25), 3)
            draw.ellipse([x - 11, 287, x + 11, 309], _shade(paint, 0.55))
    else:
        _block(draw, _CENTRE, 140, 300, 364, paint)
        _block(draw, _CENTRE, 112, 288, 300, (44, 44, 46))
        _block(draw, _CENTRE, 128, 244, 288, _shade(paint, 1.1))
        _block(draw, _CENTRE, 108, 237, 244, (226, 224, 214))
        _block(draw, _CENTRE + shift, 185, 232, 237, (196, 200, 204))
        draw.rectangle([_CENTRE - 40, 318, _CENTRE + 40, 348], (178, 180, 178), (90, 90, 90))
        draw.polygon([(_CENTRE - 8, 268), (_CENTRE + 8, 268), (_CENTRE, 226)], (190, 40, 36))
    _block(draw, _CENTRE + shift, 200, _SOFFIT + 2, 232, paint)
    draw.rectangle([_CENTRE + shift - 66, 207, _CENTRE + shift + 66, 226], (214, 212, 200))
    for tick in range(-6, 7):
        x = _CENTRE + shift + 10 * tick
        draw.line([(x, 226), (x, 217 if tick % 3 else 210)], (30, 30, 30))
    for x in (_CENTRE - 172, _CENTRE + 150):
        draw.rectangle([x + 6, 338, x + 17, 350], _shade(paint, 0.7))
        draw.rectangle([x, 348, x + 23, 364], _shade(paint, 1.2), _shade(paint, 0.5))


def _draw_rust(draw: ImageDraw.ImageDraw, chance: Random) -> None:
    for _ in range(420):
        x, y, size = chance.triangular(222, 570, 290), chance.triangular(345, 394, 385), chance.uniform(2, 13)
        draw.ellipse(
            [x, y, x + size * 1.5, y + size * 0.7], (*_shade((142, 74, 34), chance.uniform(0.6, 1.25)), 130)
        )
    for _ in range(26):
        x = chance.triangular(222, 570, 290)
        draw.line([(x, 398), (x, chance.randrange(410, 480))], (150, 84, 40, 46), chance.randrange(3, 13))


def _draw_cracks(draw: ImageDraw.ImageDraw, chance: Random) -> None:
    for x, lean in ((560, 3), (585, 5), (530, -2)):
        points = [(x + lean * step + chance.randrange(-6, 7), 400 + 9 * step) for step in range(10)]
        draw.line(points, (36, 34, 30), chance.randrange(2, 5))


def _weathered(scene: Image.Image, chance: Random, width: int) -> Image.Image:
    """Blotches, grain and a soft focus. The crop drops the corners that the tilt left empty."""
    size = (width, width * 3 // 4)
    scene = scene.resize(size, Image.Resampling.BILINEAR, (16, 16, _WIDTH - 16, _HEIGHT - 16))
    blotches = Image.frombytes("L", (32, 24), chance.randbytes(32 * 24)).resize(
        size, Image.Resampling.BILINEAR
    )
    grain = Image.frombytes("L", size, chance.randbytes(size[0] * size[1]))
    texture = Image.blend(blotches, grain, 0.5).point(lambda value: 212 + value // 6)
    return ImageChops.multiply(scene.filter(ImageFilter.BoxBlur(0.6)), texture.convert("RGB"))


def _stamp(scene: Image.Image, caption: str) -> None:
    draw, line = ImageDraw.Draw(scene, "RGBA"), max(scene.height // 12, 8)
    draw.rectangle([0, scene.height - line, scene.width, scene.height], (0, 0, 0, 170))
    text = " ".join(["SIMULATED ", *caption.split()])
    draw.text((line / 3, scene.height - line / 2), text, "white", ImageFont.load_default(line * 0.55), "lm")
