"""The one list of photos, for pages, panels and the API."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import selectinload

from app.core.clock import start_of_day
from app.photos.models import Photo
from app.register.models import Bridge, Position


def photo_query(filters: Mapping[str, Any]) -> sa.Select[Photo]:
    """The latest first."""
    query = sa.select(Photo).order_by(Photo.taken_at.desc(), Photo.id.desc())
    for name in ("bridge_id", "position_id", "record", "question"):
        if name in filters:
            query = query.where(getattr(Photo, name) == filters[name])
    if "bridge" in filters:
        named = sa.select(Bridge.id).where(Bridge.code == filters["bridge"]).scalar_subquery()
        query = query.where(Photo.bridge_id == named)
    if "taken_from" in filters:
        query = query.where(Photo.taken_at >= start_of_day(filters["taken_from"], "UTC"))
    if "taken_to" in filters:
        query = query.where(Photo.taken_at < start_of_day(filters["taken_to"] + timedelta(days=1), "UTC"))
    if "placed" in filters:
        query = query.where(
            Photo.position_id.is_not(None) if filters["placed"] else Photo.position_id.is_(None)
        )
    return query


def with_places(query: sa.Select[Photo]) -> sa.Select[Photo]:
    return query.options(
        selectinload(Photo.bridge), selectinload(Photo.position).joinedload(Position.support)
    )
