"""Arrows and circles as lines, so that a page and a PDF draw them alike."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from PIL import Image, ImageDraw

Line = list[tuple[float, float]]

# Yellow on a dark edge shows on concrete, rust and shadow alike. Widths are shares of the longer side.
STROKES = (("#1c2733", 0.014), ("#ffd400", 0.008))
_HEAD_LENGTH = 0.05
_HEAD_ANGLE = math.radians(28)
_CIRCLE_STEPS = 48


def mark_lines(annotations: Sequence[Mapping[str, Any]] | None, width: int, height: int) -> list[Line]:
    """In the pixels of a picture of this size."""
    lines: list[Line] = []
    for mark in annotations or ():
        start, end = (mark["x1"] * width, mark["y1"] * height), (mark["x2"] * width, mark["y2"] * height)
        length = math.dist(start, end)
        if mark["kind"] == "circle":
            steps = range(_CIRCLE_STEPS + 2)
            lines.append([_from(start, length, math.tau * step / _CIRCLE_STEPS) for step in steps])
        else:
            back = math.atan2(start[1] - end[1], start[0] - end[0])
            head = min(_HEAD_LENGTH * max(width, height), length / 2)
            lines.append([start, end])
            lines.append([_from(end, head, back - _HEAD_ANGLE), end, _from(end, head, back + _HEAD_ANGLE)])
    return lines


def draw_marks(image: Image.Image, annotations: Sequence[Mapping[str, Any]]) -> None:
    draw, lines = ImageDraw.Draw(image), mark_lines(annotations, *image.size)
    for colour, share in STROKES:
        for line in lines:
            draw.line(line, fill=colour, width=math.ceil(share * max(image.size)), joint="curve")


def _from(point: tuple[float, float], distance: float, angle: float) -> tuple[float, float]:
    return point[0] + distance * math.cos(angle), point[1] + distance * math.sin(angle)
