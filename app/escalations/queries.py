"""The lists of cases, suggestions and manufacturers, for the pages and the API alike."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import joinedload, selectinload

from app.core.search import matches
from app.escalations.models import Case, Manufacturer, Status, Warranty
from app.inspections.models import BridgeState, UnitState
from app.register.models import Bridge, Position, Unit


def case_query(wanted: Mapping[str, Any], now: datetime) -> sa.Select[Case]:
    """`wanted` holds the fields of CaseFilterSchema that were set. The newest come first."""
    exact = ("bridge_id", "position_id", "unit_id", "finding_id", "manufacturer_id")
    conditions = [getattr(Case, name) == wanted[name] for name in exact if name in wanted]
    status = wanted.get("status")
    if status:
        conditions.append(
            Case.closed_at.is_not(None) if status == Status.CLOSED else Case.closed_at.is_(None)
        )
    if status == "overdue":
        conditions += [Case.status == Status.SENT.value, Case.overdue_at <= now]
    elif status in tuple(Status):
        conditions.append(Case.status == status)
    if "q" in wanted:
        named = Case.bridge.has(matches(wanted["q"], Bridge.search_text))
        conditions.append(sa.or_(named, Case.unit.has(matches(wanted["q"], Unit.search_text))))
    related = [joinedload(each) for each in (Case.bridge, Case.unit, Case.finding, Case.manufacturer)]
    related.append(joinedload(Case.position).joinedload(Position.support))
    return sa.select(Case).options(*related).where(*conditions).order_by(Case.id.desc())


def suggestion_query() -> sa.Select[Unit]:
    """Units with a fault of unknown cause, and no case that is open or was closed since it was last seen."""
    flagged = sa.select(BridgeState.bridge_id).where(BridgeState.consult_manufacturer > 0)
    return (
        sa.select(Unit)
        .join(UnitState)
        .options(joinedload(Unit.bridge), joinedload(Unit.position).joinedload(Position.support))
        .where(UnitState.bridge_id.in_(flagged), *needs_case())
        # The sum keeps the planner off a walk through the whole fleet by urgency.
        .order_by((UnitState.urgency + 0).desc(), Unit.id)
    )


def needs_case() -> tuple[sa.ColumnElement[bool], ...]:
    current = sa.or_(Case.closed_at.is_(None), Case.closed_at >= UnitState.last_observed_at)
    has_case = sa.exists().where(Case.unit_id == UnitState.unit_id, current)
    return UnitState.consult_manufacturer == sa.true(), ~has_case


def manufacturer_query(wanted: Mapping[str, Any]) -> sa.Select[Manufacturer]:
    related = (
        selectinload(Manufacturer.contacts),
        selectinload(Manufacturer.warranties).joinedload(Warranty.only_on),
    )
    named = matches(wanted.get("q", ""), Manufacturer.search_text)
    return sa.select(Manufacturer).options(*related).where(named).order_by(Manufacturer.search_text)
