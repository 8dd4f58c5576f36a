"""One unit's movement, worked out afresh with all that its page and its charts need."""

from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any

import sqlalchemy as sa

from analytics.bearing import Bearing, Reading
from analytics.movement import Movement, diagnose
from analytics.movement.neighbours import compare_neighbours
from app.core.context import Context
from app.inspections.history import load_histories
from app.inspections.logged import Purpose, logged_readings
from app.inspections.models import Baseline, Observation, UnitState
from app.register.models import Position, Unit


@dataclass(frozen=True, slots=True)
class Study:
    bearing: Bearing
    timezone: str
    movement: Movement
    # Oldest first.
    readings: list[Reading]
    excluded: list[Reading]
    logged: list[Reading]
    baselines: list[Baseline]

    @property
    def baseline(self) -> datetime | None:
        return self.baselines[-1].at if self.baselines else None


@dataclass(frozen=True, slots=True)
class Neighbour:
    position: Position
    # As `Movement.as_json` gives it.
    movement: dict[str, Any]


def study_of(ctx: Context, unit: Unit, as_of: datetime | None = None) -> Study:
    """With `as_of`, later readings and baselines are left out, as a report of that day needs."""
    session, bearing = ctx.session, unit.bearing

    def so_far(readings: list[Reading]) -> list[Reading]:
        return [each for each in readings if as_of is None or each.observed_at <= as_of]

    history = load_histories(session, [unit.id])[unit.id]
    started = sa.select(Baseline).where(Baseline.unit_id == unit.id).order_by(Baseline.at, Baseline.id)
    baselines = [each for each in session.scalars(started) if as_of is None or each.at <= as_of]
    judged = so_far(sorted(history.logged + history.readings, key=attrgetter("observed_at")))
    baseline = baselines[-1].at if baselines else None
    logged = logged_readings(session, [unit.id], Purpose.CHART) if history.logged else ()
    return Study(
        bearing,
        unit.bridge.timezone,
        diagnose(bearing, judged, ctx.settings.house.movement, baseline, keep_fit=True),
        so_far(history.readings),
        so_far(_excluded(ctx, unit)),
        so_far([reading for _, _, reading in logged]),
        baselines,
    )


def _excluded(ctx: Context, unit: Unit) -> list[Reading]:
    names = ("observed_at", "air_temp_c", "structure_temp_c", "longitudinal_mm", "transverse_mm")
    query = sa.select(Observation.id.label("ref"), *(getattr(Observation, name) for name in names)).where(
        Observation.unit_id == unit.id, ~Observation.superseded, Observation.excluded_reason.is_not(None)
    )
    return [Reading(**row) for row in ctx.session.execute(query.order_by(Observation.observed_at)).mappings()]


def support_line(ctx: Context, position: Position) -> list[Neighbour]:
    """The bearings in service on this one's support, itself included, each compared with the others."""
    rows = ctx.session.execute(
        sa.select(Position, UnitState.movement)
        .join(Unit, Unit.position_id == Position.id)
        .join(UnitState, UnitState.unit_id == Unit.id)
        .where(Position.support_id == position.support_id)
        .order_by(Position.ordinal)
    ).all()
    compared = compare_neighbours({each.name: movement for each, movement in rows})
    return [Neighbour(each, movement | {"neighbours": compared.get(each.name)}) for each, movement in rows]
