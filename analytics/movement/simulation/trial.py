"""What a simulator is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from random import Random

from analytics.bearing import Bearing, Reading

_INSPECTION_YEARS = (1, 2, 3, 4, 5, 7, 9, 11)


class Fault(StrEnum):
    SEIZED = "seized from the start"
    SEIZED_LATELY = "seized lately"
    RESTRICTED = "moving a third as far"
    RATCHETING = "ratcheting 2 to 5 mm a year"
    RATCHETING_LATELY = "ratcheting from mid-life"
    NONE = "healthy"
    ONE_SEASON = "healthy, one season only"


@dataclass(frozen=True, slots=True, kw_only=True)
class Trial:
    readings: int = 16
    length_m: tuple[float, float] = (30, 150)
    # The share of readings with a slip of sign or decimal point.
    mistyped: float = 0.0

    @property
    def years(self) -> tuple[int, ...]:
        """Those of the bearing's life in which it is read twice."""
        return _INSPECTION_YEARS[: self.readings // 2]


Simulator = Callable[[Fault, Trial, Random], tuple[Bearing, list[Reading]]]
