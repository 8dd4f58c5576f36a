from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from app.core.db import Base


class TaskRecord(Base):
    """A task's result as the tablet sent it, kept so that a resend is not acted on again."""

    __tablename__ = "task_records"

    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[UUID] = mapped_column(unique=True)
    kind: Mapped[str]
    key: Mapped[str]
    answers: Mapped[dict[str, Any]]
    author_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    done_at: Mapped[datetime]
    received_at: Mapped[datetime]
    content_hash: Mapped[str]
    # What its kind had to say to the crew.
    message: Mapped[str | None]
