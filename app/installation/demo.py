"""Simulated installation records on the demo's newest bridge."""

from dataclasses import replace
from datetime import timedelta
from random import Random
from typing import Any
from uuid import UUID

import sqlalchemy as sa

from analytics.acceptance.installation import setting_entries
from analytics.movement.expectation import expectation_of
from app.accounts.models import User
from app.core.clock import start_of_day
from app.core.context import Context, Role
from app.inspections.models import Review
from app.installation.form import reading_entries
from app.installation.recording import concede, record_visit
from app.register.models import Bridge, Unit

DEMO_ORDER = 25

_DECK_C = 28.0
# By the unit's place on the bridge. The last unit is left for the visitor to record.
_FAULTS: dict[int, dict[str, Any]] = {2: {"plan_across_mm": 4.5}, 3: {"top_slope_percent": 0.35}}


def populate(ctx: Context) -> None:
    chance = Random(30)
    crew = ctx.session.scalars(sa.select(User).filter_by(role=Role.INSPECTOR.value)).one().actor
    units = ctx.session.scalars(
        sa.select(Unit).join(Bridge).where(Bridge.code == "SIM-30").order_by(Unit.id)
    ).all()
    for place, unit in enumerate(units[:-1]):
        then = replace(ctx, now=start_of_day(unit.installed, unit.bridge.timezone) + timedelta(hours=11))
        answers = _answers(unit, chance) | _FAULTS.get(place, {})
        visit, _ = record_visit(
            replace(then, user=crew), unit.id, UUID(int=chance.getrandbits(128), version=4), answers
        )
        if seen := visit.inspection:
            seen.review, seen.reviewer_id, seen.reviewed_at = Review.APPROVED.value, ctx.user_id, then.now
        if "plan_across_mm" in _FAULTS.get(place, {}):
            concede(then, visit.installation_id, "Simulated: the designer checked the eccentricity.")


def _answers(unit: Unit, chance: Random) -> dict[str, Any]:
    def error(most: float) -> float:
        return round(chance.uniform(-most, most), 1)

    bearing = unit.bearing
    thermal_mm = expectation_of(bearing).mm_per_c * (_DECK_C - (unit.reference_temp_c or _DECK_C))
    numbers = {
        **{name: error(1.4) for name in ("level_error_mm", "plan_along_mm", "plan_across_mm", "skew_mm")},
        "plate_length_mm": 700.0,
        "top_slope_percent": 0.05,
        "structure_temp_c": _DECK_C,
        "longitudinal_mm": round(thermal_mm + error(0.6), 1),
        "height_mm": (unit.height_mm or 0) + abs(error(1.2)),
        "sliding_gap_mm": 2.2,
    }
    return {
        entry.name: numbers.get(entry.name, True)
        for entry in (*setting_entries(bearing), *reading_entries(bearing))
        if entry.kind == "yes_no" or entry.name in numbers
    }
