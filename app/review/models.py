from datetime import datetime
from enum import StrEnum
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.models import User
from app.core.db import Base


class Step(StrEnum):
    APPROVED = "approved"
    RETURNED = "returned"
    RECALLED = "recalled"  # taken back from the crew
    ANSWERED = "answered"  # the crew sent corrections, or said why there are none


class ReviewStep(Base):
    """One step in an inspection's review. Rows are only ever added."""

    __tablename__ = "review_steps"

    id: Mapped[int] = mapped_column(primary_key=True)
    inspection_id: Mapped[int] = mapped_column(sa.ForeignKey("inspections.id"), index=True)
    step: Mapped[str]
    at: Mapped[datetime]
    user_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    comment: Mapped[str | None]
    # For a crew's answer: the id that its sender made, and what tells a resend from other content.
    uuid: Mapped[UUID | None] = mapped_column(unique=True)
    content_hash: Mapped[str | None]
    # What its sender was told about other people's corrections.
    notice: Mapped[str | None]

    user: Mapped[User | None] = relationship()
