from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.db import Base, index_where
from app.inspections.models import Inspection


class ReportIssue(Base):
    """An inspection's report as it was approved. Once it has its PDF, it never changes."""

    __tablename__ = "report_issues"
    __table_args__ = (
        sa.UniqueConstraint("inspection_id", "number"),
        index_where("retry_at IS NOT NULL", "retry_at"),
    )
    noun = "report"

    id: Mapped[int] = mapped_column(primary_key=True)
    inspection_id: Mapped[int] = mapped_column(sa.ForeignKey("inspections.id"))
    number: Mapped[int]
    issued_at: Mapped[datetime]
    # Kept as text, so that it reads as the PDF does after a rename.
    issued_by: Mapped[str | None]
    reason: Mapped[str | None]
    # Tell a correction or a photo that came later.
    last_observation_id: Mapped[int]
    photo_count: Mapped[int]
    # All that the PDF will say, taken at approval and dropped once the PDF is stored. It has a "format".
    content: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    # Set for as long as the PDF is still to be made.
    retry_at: Mapped[datetime | None]
    failure: Mapped[str | None]
    # Of the PDF, which is also its name in app.core.storage.
    sha256: Mapped[str | None]
    size_bytes: Mapped[int | None]

    inspection: Mapped[Inspection] = relationship()
