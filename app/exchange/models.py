from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.models import User
from app.core.db import Base


class Import(Base):
    """A file that changed something. It is saved in the same transaction as its rows."""

    __tablename__ = "imports"

    id: Mapped[int] = mapped_column(primary_key=True)
    # The upload's id, where the file came through the server.
    uuid: Mapped[UUID] = mapped_column(unique=True)
    kind: Mapped[str]
    file_name: Mapped[str]
    sha256: Mapped[str]
    at: Mapped[datetime]
    user_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    # The fields of importing.Outcome.
    outcome: Mapped[dict[str, Any]]

    user: Mapped[User | None] = relationship()
