"""The list of installation records."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import contains_eager

from analytics.codes.check import Verdict
from app.core.context import Context
from app.core.search import matches
from app.installation.models import Installation
from app.register.models import Bridge, Position, Unit

_WAITING = (
    Installation.verdict == Verdict.FAIL,
    Installation.conceded_at.is_(None),
    Unit.removed_at.is_(None),
)


def installation_query(wanted: Mapping[str, Any]) -> sa.Select[Installation]:
    """`wanted` holds the fields of InstallationFilterSchema that were set."""
    query = (
        sa.select(Installation)
        .join(Installation.unit)
        .join(Installation.bridge)
        .options(contains_eager(Installation.bridge))
        .options(contains_eager(Installation.unit).joinedload(Unit.position).joinedload(Position.support))
        .where(matches(wanted.get("q", ""), Bridge.search_text, Unit.search_text))
    )
    if state := wanted.get("state"):
        query = query.where(*_WAITING) if state == "waiting" else query.where(Installation.verdict == state)
    if "bridge_id" in wanted:
        query = query.where(Installation.bridge_id == wanted["bridge_id"])
    if "position_id" in wanted:
        query = query.where(Unit.position_id == wanted["position_id"])
    return query.order_by(Installation.id.desc())


def count_waiting(ctx: Context) -> int:
    return (
        ctx.session.scalar(sa.select(sa.func.count()).select_from(Installation).join(Unit).where(*_WAITING))
        or 0
    )
