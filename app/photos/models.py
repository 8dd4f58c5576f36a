from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.models import User
from app.core.db import Base
from app.register.models import Bridge, Position


class Photo(Base):
    __tablename__ = "photos"
    __table_args__ = (
        sa.Index(None, "position_id", "taken_at"),
        sa.Index(None, "bridge_id", "taken_at"),
        sa.Index(None, "taken_at"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[UUID] = mapped_column(unique=True)
    # The id of the inspection or task result that it belongs to, which may arrive before or after it.
    record: Mapped[UUID | None] = mapped_column(index=True)
    bridge_id: Mapped[int | None] = mapped_column(sa.ForeignKey("bridges.id"))
    position_id: Mapped[int | None] = mapped_column(sa.ForeignKey("positions.id"))
    # The label code and names that it came with, kept while they match no bearing.
    sent_place: Mapped[dict[str, Any] | None]
    # The name of the form's question that it shows.
    question: Mapped[str | None]
    caption: Mapped[str | None]
    # Marks kept apart from the image: {"kind": "arrow" or "circle", "x1", "y1", "x2", "y2"}, as fractions
    # of the upright picture. An arrow points from 1 to 2; a circle has its centre at 1 and passes through 2.
    annotations: Mapped[list[Any] | None]
    # Of the bytes as received, which is also their name in app.core.storage.
    sha256: Mapped[str]
    media_type: Mapped[str]
    size_bytes: Mapped[int]
    # Of the upright picture.
    width: Mapped[int]
    height: Mapped[int]
    taken_at: Mapped[datetime]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    received_at: Mapped[datetime]
    author_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))

    bridge: Mapped[Bridge | None] = relationship()
    position: Mapped[Position | None] = relationship()
    author: Mapped[User | None] = relationship()

    @property
    def timezone(self) -> str:
        return self.bridge.timezone if self.bridge else "UTC"

    @property
    def sent_for(self) -> str:
        return " / ".join((self.sent_place or {}).values())
