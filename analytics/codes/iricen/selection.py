"""The choice of a type (Tables 1.3 and 6.1), and the setting of the free end (6.7.1)."""

import math

from analytics.codes.check import IRICEN, Status
from analytics.codes.clause import Outcome, at_most, between, clause, value

# The range of vertical load in kN, and the movement one way in mm.
_RANGES = {
    "sliding": (200, 1330, 25),
    "rocker and roller": (600, 2660, 100),
    "pot": (200, 17_800, math.inf),
    "disc": (400, 17_800, math.inf),
    "spherical": (800, 26_700, math.inf),
    "plain elastomeric": (100, 450, 10),
    "laminated elastomeric": (300, 2200, 60),
}
_ROWS = {"rocker": "rocker and roller", "roller": "rocker and roller", "elastomeric": "laminated elastomeric"}
LISTED_TYPES = ("sliding", "pot", "disc", "spherical", *_ROWS)


def table_row(*, type: str, pad: str = "steel") -> str:
    return "plain elastomeric" if (type, pad) == ("elastomeric", "plain") else _ROWS.get(type, type)


@clause(IRICEN, "1.3", "Types that suit the load and movement")
def suitable_types(*, sls_max_kn: float, offset_mm: float) -> Outcome:
    suited = [
        name for name, (low, high, move) in _RANGES.items() if low <= sls_max_kn <= high and offset_mm <= move
    ]
    return Outcome(Status.VALUE, f"Table 1.3: {', '.join(suited) or 'none'}")


@clause(IRICEN, "1.3", "Load for this type", "kN")
def load_range(*, sls_max_kn: float, table_row: str) -> Outcome:
    low, high, _ = _RANGES[table_row]
    return between(sls_max_kn, low, high, "Table 1.3, {}", table_row).as_guideline()


@clause(IRICEN, "1.3", "Movement for this type", "mm")
def movement_range(*, offset_mm: float, table_row: str) -> Outcome:
    most = _RANGES[table_row][2]
    if math.isinf(most):
        return value(offset_mm, "Table 1.3 sets no limit for this type. The movement")
    return at_most(offset_mm, most, "Table 1.3, {}", table_row).as_guideline()


@clause(IRICEN, "6.7.1", "Offset to set, positive away from the fixed end", "mm")
def setting(
    *,
    day_temp_c: float,
    min_temp_c: float,
    max_temp_c: float,
    expansion_per_c: float,
    expansion_length_m: float,
    live_load_extension_mm: float,
) -> Outcome:
    """The bearing is to be central at the mean temperature under full live load."""
    mean, length = (min_temp_c + max_temp_c) / 2, 1000 * expansion_length_m
    offset = expansion_per_c * length * (day_temp_c - mean) - live_load_extension_mm
    working = "α L (T − T_mean) − live load movement = {} × {} × ({} − {}) − {}"
    return value(offset, working, expansion_per_c, length, day_temp_c, mean, live_load_extension_mm)
