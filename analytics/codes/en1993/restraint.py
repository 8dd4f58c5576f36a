"""Anchorage, clearances and the friction of a group of bearings: A.3."""

from analytics.codes.check import EN
from analytics.codes.clause import Outcome, at_most, clause, value
from analytics.codes.geometry import interpolate
from analytics.codes.seating import seat_friction_kn


@clause(EN, "A.3.3", "Anchorage against sliding", "kN")
def anchorage(
    *,
    uls_horizontal_kn: float,
    fixing_resistance_kn: float,
    dynamic: bool,
    seat: str | None = None,
    uls_min_kn: float | None = None,
    tested_friction: float | None = None,
) -> Outcome:
    friction, working = seat_friction_kn(seat, uls_min_kn, dynamic, tested_friction)
    limit = friction + fixing_resistance_kn
    return at_most(uls_horizontal_kn, limit, "μ_K / γ_μ × N + V_pd = {} + {}", working, fixing_resistance_kn)


@clause(EN, "A.3.5", "Play in a restrained direction", "mm")
def clearance(*, clearance_mm: float, agreed_clearance_mm: float = 2.0) -> Outcome:
    return at_most(clearance_mm, agreed_clearance_mm)


@clause(EN, "A.3.1(6)", "Lift to replace the bearing", "mm")
def jacking(*, jacking_mm: float) -> Outcome:
    return at_most(jacking_mm, 10).as_guideline()


def group_factor(bearings: int) -> float:
    """Table A.2: (16 − n) / 12 from 4 bearings to 10."""
    return interpolate(bearings, (4, 10), (1.0, 0.5))


@clause(EN, "A.3.6", "Adverse friction")
def adverse_friction(*, friction: float, adverse_bearings: int) -> Outcome:
    factor = group_factor(adverse_bearings)
    return value(
        0.5 * friction * (1 + factor), "n = {}; 0.5 × {} × (1 + {})", adverse_bearings, friction, factor
    )


@clause(EN, "A.3.6", "Relieving friction")
def relieving_friction(*, friction: float, relieving_bearings: int) -> Outcome:
    factor = group_factor(relieving_bearings)
    return value(
        0.5 * friction * (1 - factor), "n = {}; 0.5 × {} × (1 − {})", relieving_bearings, friction, factor
    )


@clause(EN, "A.3.6", "Friction force on the fixed point", "kN")
def group_force(
    *, adverse: float, adverse_load_kn: float, relieving: float, relieving_load_kn: float
) -> Outcome:
    force = adverse * adverse_load_kn - relieving * relieving_load_kn
    return value(force, "{} × {} − {} × {}", adverse, adverse_load_kn, relieving, relieving_load_kn)
