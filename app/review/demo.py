"""Simulated reviews: one inspection with its crew, and one that has come back corrected."""

from dataclasses import replace
from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa

from app.core.context import Context
from app.inspections.models import Inspection, Review
from app.inspections.schemas import VALUE_FIELDS
from app.register.models import Bridge
from app.review.correcting import answer_return
from app.review.deciding import return_inspection
from app.review.queries import readings_of

DEMO_ORDER = 55


def populate(ctx: Context) -> None:
    yesterday = replace(ctx, now=ctx.now - timedelta(days=1))
    if with_crew := _submitted(ctx, "SIM-05"):
        comment = "Simulated: please measure the gap of A2 / 1 again, at all four corners."
        return_inspection(yesterday, with_crew.id, comment=comment)
    if (corrected := _submitted(ctx, "SIM-03")) and corrected.author:
        return_inspection(
            yesterday, corrected.id, comment="Simulated: check the height of A1 / 1 in your notes."
        )
        first = readings_of(ctx.session, corrected)[0]
        reading = {name: getattr(first, name) for name in (*VALUE_FIELDS, "observed_at")}
        reading |= {"support": first.position.support.name, "bearing": first.position.name}
        reading["height_mm"] = (first.height_mm or 0) + 1
        answer = {"reason": "Simulated: the height was copied wrongly.", "observations": [reading]}
        answer_return(replace(ctx, user=corrected.author.actor), corrected.id, UUID(int=1, version=4), answer)


def _submitted(ctx: Context, bridge: str) -> Inspection | None:
    query = (
        sa.select(Inspection).join(Bridge).where(Bridge.code == bridge, Inspection.review == Review.SUBMITTED)
    )
    return ctx.session.scalars(query.order_by(Inspection.day)).first()
