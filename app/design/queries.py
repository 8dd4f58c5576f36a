"""Finding sheets, and the bearings that share them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session, contains_eager

from app.core.search import matches
from app.design.models import DesignSheet
from app.register.models import Bridge, Position, Support, Unit

HAS_THE_MARK = sa.and_(Unit.bridge_id == DesignSheet.bridge_id, Unit.designation == DesignSheet.mark)
_IN_SERVICE = (Unit.removed_at.is_(None), Position.retired_at.is_(None))


def sheet_query(wanted: Mapping[str, Any]) -> sa.Select[DesignSheet]:
    """`wanted` holds the fields of SheetFilterSchema that were set."""
    exact = {"bridge_id": DesignSheet.bridge_id, "type": DesignSheet.type}
    return (
        sa.select(DesignSheet)
        .join(DesignSheet.bridge)
        .options(contains_eager(DesignSheet.bridge))
        .where(*(column == wanted[name] for name, column in exact.items() if name in wanted))
        .where(matches(wanted.get("q", ""), Bridge.search_text, DesignSheet.search_text))
        .order_by(DesignSheet.bridge_id, DesignSheet.mark)
    )


def sheets_of(session: Session, bridge_id: int) -> Sequence[DesignSheet]:
    return session.scalars(sheet_query({"bridge_id": bridge_id})).all()


def sheet_marked(session: Session, bridge_id: int, mark: str | None) -> DesignSheet | None:
    query = sa.select(DesignSheet).where(DesignSheet.bridge_id == bridge_id, DesignSheet.mark == mark)
    return session.scalar(query.execution_options(populate_existing=True)) if mark else None


def units_in_service(session: Session, bridge_id: int, mark: str | None = None) -> Sequence[Unit]:
    """In their order along the bridge, and read afresh."""
    query = (
        sa.select(Unit)
        .join(Unit.position)
        .join(Position.support)
        .options(contains_eager(Unit.position).contains_eager(Position.support))
        .where(Unit.bridge_id == bridge_id, *_IN_SERVICE)
        .where(sa.true() if mark is None else Unit.designation == mark)
        .order_by(Support.ordinal, Position.ordinal)
    )
    return session.scalars(query.execution_options(populate_existing=True)).all()


def position_ids(session: Session, sheets: Sequence[DesignSheet]) -> dict[int, list[int]]:
    """The bearings in service that have each sheet's mark, by the sheet's id."""
    query = (
        sa.select(DesignSheet.id, Unit.position_id)
        .join(Unit, HAS_THE_MARK)
        .join(Unit.position)
        .where(DesignSheet.id.in_([sheet.id for sheet in sheets]), *_IN_SERVICE)
        .order_by(Unit.position_id)
    )
    found: dict[int, list[int]] = defaultdict(list)
    for sheet_id, position_id in session.execute(query):
        found[sheet_id].append(position_id)
    return found
