"""Runs the rules over stored history, and stores the outcome. Callers hold the bridges' locks."""

from collections.abc import Collection
from typing import Any

import sqlalchemy as sa

from analytics.assessment import assess
from app.core import events
from app.core.chunking import chunks
from app.core.context import Context
from app.core.db import lock_all
from app.inspections.findings import FindingChanges, close_all, sync_findings
from app.inspections.history import load_histories
from app.inspections.models import Closure, Finding, UnitState
from app.inspections.states import StateChanges, state_row
from app.register.models import DESIGN_FIELDS, Bridge, Position, Unit, bearing_of

_UNITS = (
    sa.select(
        Unit.id,
        Unit.bridge_id,
        Unit.position_id,
        Unit.removed_at,
        sa.func.coalesce(Position.retired_at, Bridge.retired_at).label("retired_at"),
        Bridge.timezone,
        Bridge.latitude,
        Bridge.winter_month,
        Bridge.summer_month,
        *(getattr(Unit, name) for name in DESIGN_FIELDS),
    )
    .join(Position, Position.id == Unit.position_id)
    .join(Bridge, Bridge.id == Unit.bridge_id)
    .where(Unit.id.in_(sa.bindparam("unit_ids", expanding=True)))
)


def reassess(ctx: Context, unit_ids: Collection[int], *, replan: bool = False) -> list[Finding]:
    """Bring these units' findings, states and duties up to date, and return their open findings."""
    still_open: list[Finding] = []
    for chunk in chunks(sorted(unit_ids)):
        ctx.session.flush()
        histories = load_histories(ctx.session, chunk)
        states, changes = StateChanges(ctx.session, chunk), FindingChanges()
        unit: Any
        for unit in ctx.session.connection().execute(_UNITS, {"unit_ids": chunk}).all():
            history = histories[unit.id]
            if unit.removed_at or unit.retired_at:
                close_all(ctx, history, Closure.REPLACED if unit.removed_at else Closure.RETIRED, changes)
                states.drop(unit)
            else:
                bearing = bearing_of(unit)
                outcome = assess(
                    bearing,
                    history.readings,
                    ctx.settings.house,
                    baseline=history.baseline,
                    logged=history.logged,
                )
                findings = sync_findings(ctx, unit, history, outcome.findings, changes)
                states.put(state_row(unit, history, outcome, findings, ctx.settings.house.version))
                still_open += findings
        ctx.session.flush()
        states.save()
        changes.announce(ctx)
        if replan:
            events.plans_outdated.send(ctx, bridge_ids=sorted(states.bridges))
        elif outdated := sorted(states.bridges_to_replan):
            events.plans_outdated.send(ctx, bridge_ids=outdated, kinds=states.kinds_to_replan)
    return still_open


def reassess_outdated(ctx: Context) -> None:
    """After an upgrade or a change of house rules. Commits as it goes, so that crews are not held up."""
    version = ctx.settings.house.version
    # Two ranges instead of !=, so that the index answers at once when nothing is outdated.
    is_outdated = sa.or_(UnitState.rules_version < version, UnitState.rules_version > version)
    query = sa.select(UnitState.unit_id, UnitState.bridge_id).where(is_outdated).limit(200)
    while rows := ctx.session.execute(query).all():
        lock_all(ctx.session, Bridge, {row.bridge_id for row in rows})
        reassess(ctx, [row.unit_id for row in rows], replan=True)
        ctx.session.commit()
