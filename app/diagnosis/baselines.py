"""An engineer marks a reset or a freeing, or takes such a mark back."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from marshmallow import ValidationError

from app.core.changes import log_change
from app.core.clock import as_utc, local_day
from app.core.context import Context
from app.core.db import fetch, lock
from app.core.errors import Conflict
from app.inspections.assessing import reassess
from app.inspections.decisions import start_baseline
from app.inspections.models import Baseline
from app.register.models import Bridge, Position, Unit
from app.web.formatting import day


def mark_baseline(ctx: Context, position_id: int, values: Mapping[str, Any]) -> Baseline:
    """For the unit that is installed now."""
    position = fetch(ctx.session, Position, position_id)
    bridge = lock(ctx.session, Bridge, position.bridge_id)
    ctx.session.refresh(position)
    unit, at = position.unit, as_utc(values["at"], bridge.timezone)
    if at > ctx.now:
        raise ValidationError({"at": ["This is in the future."]})
    if local_day(at, bridge.timezone) < unit.installed:
        raise ValidationError({"at": [f"This is before the unit was installed, on {day(unit.installed)}."]})
    if ctx.session.scalar(sa.select(Baseline.id).filter_by(unit_id=unit.id, at=at)):
        raise Conflict("A baseline already starts at that time.")
    return start_baseline(ctx, unit.id, at=at, kind=values["kind"], reason=values["reason"])


def position_of(ctx: Context, baseline_id: int) -> Position:
    return fetch(ctx.session, Unit, fetch(ctx.session, Baseline, baseline_id).unit_id).position


def withdraw_baseline(ctx: Context, baseline_id: int, reason: str) -> None:
    """The readings before it count again."""
    position = position_of(ctx, baseline_id)
    lock(ctx.session, Bridge, position.bridge_id)
    baseline = fetch(ctx.session, Baseline, baseline_id, populate_existing=True)
    log_change(
        ctx,
        "withdrew a baseline of",
        baseline,
        f"bearing {position.full_title}",
        bridge_id=position.bridge_id,
        before={"kind": baseline.kind, "at": baseline.at, "reason": baseline.reason},
        reason=reason,
    )
    ctx.session.delete(baseline)
    reassess(ctx, [baseline.unit_id])
