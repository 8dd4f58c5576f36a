"""Which bearings get movement charts in an inspection report."""

from collections.abc import Sequence
from typing import Any

from app.core.context import Context
from app.diagnosis.figures import movement_svgs
from app.reports.as_of import Standing

# They are drawn inside the approval's transaction, which must stay short.
MOST_CHARTED = 8
_ABOUT_MOVEMENT = frozenset(
    {
        *("locked_in", "capacity_exceeded", "design_movement_exceeded", "near_design_limit"),
        *("fixed_bearing_moved", "excess_shear", "seized", "restricted", "drift", "capacity_forecast"),
    }
)


def movement_charts(ctx: Context, found: Sequence[Standing], system: str) -> dict[str, Any]:
    """Those with a movement finding, the worst first; failing any, the one with the most to move."""
    faulty = [each for each in found if _worst_fault(each) is not None]
    faulty.sort(key=lambda each: _worst_fault(each) or 0, reverse=True)
    measured = [each for each in found if any(seen.longitudinal_mm is not None for seen in each.readings)]
    moving = [each for each in measured if each.unit.bearing.moves_along]
    moving.sort(key=lambda each: each.unit.reversible_mm or 0, reverse=True)
    bearings = []
    for standing in faulty[:MOST_CHARTED] or moving[:1]:
        if svgs := movement_svgs(ctx, standing.unit, standing.moment, system):
            files = {
                f"chart-{standing.unit.id}-{number}.svg": svg.decode() for number, svg in enumerate(svgs)
            }
            bearings.append({"bearing": standing.unit.position.title, "files": files})
    return {
        "bearings": bearings,
        "for_findings": bool(faulty),
        "left_out": [each.unit.position.title for each in faulty[MOST_CHARTED:]],
    }


def _worst_fault(standing: Standing) -> int | None:
    ranks = (each.action.rank for each in standing.findings if each.finding.code in _ABOUT_MOVEMENT)
    return max(ranks, default=None)
