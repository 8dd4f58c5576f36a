"""Plan shapes, and reading between the rows of a table."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.codes.clause import all_given


@dataclass(frozen=True)
class Shape:
    """A circle or a rectangle, in mm. Its length lies along the bridge."""

    length: float
    width: float
    is_round: bool = False

    @property
    def area(self) -> float:
        return self.length * self.width * (math.pi / 4 if self.is_round else 1)

    @property
    def perimeter(self) -> float:
        return math.pi * self.length if self.is_round else 2 * (self.length + self.width)

    @property
    def modulus(self) -> float:
        """The section modulus for a load that is off centre along its length."""
        return self.area * self.length / (8 if self.is_round else 6)

    @property
    def inertia(self) -> float:
        return self.modulus * self.length / 2

    @property
    def narrowest(self) -> float:
        return min(self.length, self.width)

    @property
    def diagonal(self) -> float:
        return self.length if self.is_round else math.hypot(self.length, self.width)

    @property
    def turned(self) -> "Shape":
        return Shape(self.width, self.length, self.is_round)


def circle(*, diameter_mm: float) -> Shape:
    return Shape(diameter_mm, diameter_mm, is_round=True)


def shape(
    *, diameter_mm: float | None = None, length_mm: float | None = None, width_mm: float | None = None
) -> Shape:
    if diameter_mm is not None:
        return circle(diameter_mm=diameter_mm)
    length, width = all_given(length_mm=length_mm, width_mm=width_mm)
    return Shape(length, width)


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear between the ascending `xs`, and level beyond their ends."""
    x = min(max(x, xs[0]), xs[-1])
    upper = max(1, bisect_left(xs, x))
    share = (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1])
    return ys[upper - 1] + share * (ys[upper] - ys[upper - 1])
