"""Tables that belong to no one feature."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from app.core.db import Base


class Change(Base):
    """Who changed what. Rows are only ever added."""

    __tablename__ = "changes"
    __table_args__ = (sa.Index(None, "subject", "subject_id"), sa.Index(None, "bridge_id", "id"))

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    user_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    # Kept as text, so that the log reads the same after a rename.
    author: Mapped[str]
    verb: Mapped[str]
    subject: Mapped[str]
    subject_id: Mapped[int]
    label: Mapped[str]
    bridge_id: Mapped[int | None]
    reason: Mapped[str | None]
    before: Mapped[dict[str, Any] | None]
    after: Mapped[dict[str, Any] | None]


class JobRun(Base):
    """The last run of a scheduled job. A process claims the row before it runs the job."""

    __tablename__ = "job_runs"

    name: Mapped[str] = mapped_column(primary_key=True)
    next_at: Mapped[datetime]
    finished_at: Mapped[datetime | None]
    error: Mapped[str | None]


class Secret(Base):
    """In the database, so that every process shares it and a backup holds it."""

    __tablename__ = "secrets"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
