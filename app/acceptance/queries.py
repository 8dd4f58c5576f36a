"""Finding lots, and the units that came from them."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload

from app.acceptance.models import Lot
from app.core.search import matches
from app.register.models import Position, Unit
from app.register.names import distinct_values, lot_key, name_key, spellings_of


def lot_query(wanted: Mapping[str, Any]) -> sa.Select[Lot]:
    """`wanted` holds the fields of LotFilterSchema that were set."""
    query = sa.select(Lot).where(matches(wanted.get("q", ""), Lot.search_text)).order_by(Lot.id.desc())
    for name in {"scheme", "verdict", "decision"} & wanted.keys():
        query = query.where(getattr(Lot, name) == (None if wanted[name] == "open" else wanted[name]))
    return query


def find_lot(session: Session, manufacturer: str | None, lot: str | None) -> Lot | None:
    if not (manufacturer and lot):
        return None
    named = (Lot.maker_key == name_key(manufacturer), Lot.lot_key == lot_key(lot))
    return session.scalar(sa.select(Lot).where(*named))


def unit_query(session: Session, lot: Lot) -> sa.Select[Unit]:
    """Those that have not been replaced."""
    makers = spellings_of(session, {lot.maker_key})
    written = {
        each for name in makers for each in distinct_values(session, Unit.lot, Unit.manufacturer == name)
    }
    lots = [each for each in written if lot_key(each) == lot.lot_key]
    return (
        sa.select(Unit)
        .options(joinedload(Unit.bridge), joinedload(Unit.position).joinedload(Position.support))
        .where(Unit.manufacturer.in_(makers), Unit.lot.in_(lots), Unit.removed_at.is_(None))
        .order_by(Unit.id)
    )
