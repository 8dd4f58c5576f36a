from datetime import date, datetime
from enum import StrEnum
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.models import Crew, User
from app.core.db import Base, index_where
from app.core.fields import words
from app.inspections.models import Finding
from app.register.models import Bridge, Position, Unit


class Kind(StrEnum):
    INVESTIGATION = "investigation"
    RUST_TREATMENT = "rust_treatment"
    FREEING = "freeing"
    GREASING = "greasing"
    OIL_CHANGE = "oil_change"
    RESETTING = "resetting"
    REPAIR = "repair"
    REPLACING = "replacing"


class Priority(StrEnum):
    """Most pressing first."""

    URGENT = "urgent"
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"


class Status(StrEnum):
    OPEN = "open"
    IN_PROGRESS = "in_progress"
    COMPLETED = "completed"  # and awaiting verification
    VERIFIED = "verified"
    CANCELLED = "cancelled"  # by an engineer
    WITHDRAWN = "withdrawn"  # by Bearingbook, because the need went away


class Outcome(StrEnum):
    """What a verifier makes of a finding that is still open."""

    MENDED = "mended"
    MONITOR = "monitor"
    FURTHER_WORK = "further_work"


class ReportState(StrEnum):
    PROGRESS = "progress"  # a note on unfinished work
    SUBMITTED = "submitted"
    VERIFIED = "verified"
    REJECTED = "rejected"
    SET_ASIDE = "set_aside"  # it came when the order could not take it, and an engineer must look
    FILED = "filed"  # an engineer has looked, and it stays on the record only


KINDS = {kind.value: words(kind) for kind in Kind} | {Kind.REPLACING.value: "Replacement"}
TO_DO = (Status.OPEN.value, Status.IN_PROGRESS.value)


class WorkOrder(Base):
    """Work on one bearing or, for scheduled greasing and oil changes, on several of one bridge."""

    __tablename__ = "work_orders"
    __table_args__ = (
        # By position, so that a fault seen on the new unit counts against the replacement's order.
        index_where("closed_at IS NULL", "position_id", "code", name="ix_work_orders_fault", unique=True),
        index_where(
            "position_id IS NULL AND closed_at IS NULL",
            "bridge_id",
            "kind",
            name="ix_work_orders_service",
            unique=True,
        ),
        sa.Index(None, "status", "id"),
        # Each list of live orders can be read in the order of its deadlines, and stop at the page's end.
        index_where("closed_at IS NULL", "overdue_at", "id"),
        *(
            sa.Index(None, name, "closed_at", "overdue_at", "id")
            for name in ("bridge_id", "position_id", "priority")
        ),
    )
    noun = "work order"

    id: Mapped[int] = mapped_column(primary_key=True)
    bridge_id: Mapped[int] = mapped_column(sa.ForeignKey("bridges.id"))
    position_id: Mapped[int | None] = mapped_column(sa.ForeignKey("positions.id"))
    unit_id: Mapped[int | None] = mapped_column(sa.ForeignKey("units.id"), index=True)
    # For a scheduled service: the units that it is owed on, and the latest of their due dates.
    unit_ids: Mapped[list[Any] | None]
    serves_until: Mapped[date | None]

    # The latest finding of this fault, and how bad it was when the order last looked.
    finding_id: Mapped[int | None] = mapped_column(sa.ForeignKey("findings.id"), index=True)
    code: Mapped[str | None]
    urgency: Mapped[int | None]
    severity: Mapped[float | None]
    last_seen_at: Mapped[datetime | None]

    kind: Mapped[str]
    status: Mapped[str]
    priority: Mapped[str]
    due: Mapped[date]
    # The end of the due day at the bridge, so that one comparison serves every time zone.
    overdue_at: Mapped[datetime]
    # None is the bridge's usual crew.
    crew_id: Mapped[int | None] = mapped_column(sa.ForeignKey("crews.id"))
    assignee_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    traffic_block: Mapped[bool | None]
    jacking: Mapped[bool | None]
    instructions: Mapped[str | None]
    root_cause: Mapped[str | None]
    cost: Mapped[float | None]
    # The names of the values that an engineer set, which Bearingbook then leaves alone.
    chosen: Mapped[list[Any]]

    raised_at: Mapped[datetime]
    # When the work that awaits verification, or was verified, was done.
    done_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    closed_by_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    close_reason: Mapped[str | None]
    version: Mapped[int]

    bridge: Mapped[Bridge] = relationship()
    position: Mapped[Position | None] = relationship()
    unit: Mapped[Unit | None] = relationship()
    finding: Mapped[Finding | None] = relationship()
    crew: Mapped[Crew | None] = relationship()
    usual_crew: Mapped[Crew | None] = relationship(
        secondary="bridges",
        primaryjoin="WorkOrder.bridge_id == Bridge.id",
        secondaryjoin="Bridge.crew_id == Crew.id",
        viewonly=True,
    )
    assignee: Mapped[User | None] = relationship(foreign_keys=assignee_id)
    closed_by: Mapped[User | None] = relationship(foreign_keys=closed_by_id)
    reports: Mapped[list["WorkReport"]] = relationship(back_populates="order", order_by="WorkReport.id")
    history: Mapped[list["OrderEntry"]] = relationship(order_by="OrderEntry.id", viewonly=True)

    @property
    def number(self) -> str:
        return f"WO-{self.id}"

    @property
    def title(self) -> str:
        return f"{self.number} {KINDS[self.kind]}"

    @property
    def place(self) -> str:
        return self.position.full_title if self.position else self.bridge.code

    @property
    def crew_in_charge(self) -> Crew | None:
        return self.crew or self.usual_crew

    @property
    def is_to_do(self) -> bool:
        return self.status in TO_DO

    @property
    def completion(self) -> "WorkReport | None":
        """The report that awaits verification, or that was verified."""
        standing = (ReportState.SUBMITTED, ReportState.VERIFIED)
        return next((report for report in self.reports if report.state in standing), None)


class WorkReport(Base):
    """What a crew sent about an order. Its answers never change, and no report is ever dropped."""

    __tablename__ = "work_reports"
    noun = "report"

    id: Mapped[int] = mapped_column(primary_key=True)
    # Made by the sender. The report's photos carry it as their record.
    uuid: Mapped[UUID] = mapped_column(unique=True)
    order_id: Mapped[int] = mapped_column(sa.ForeignKey("work_orders.id"), index=True)
    # The checklist that was filled in: a Kind, or "progress".
    form: Mapped[str]
    form_version: Mapped[int]
    answers: Mapped[dict[str, Any]]
    done_at: Mapped[datetime]
    received_at: Mapped[datetime]
    author_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    state: Mapped[str] = mapped_column(index=True)
    # Why it was set aside or rejected, or what the verifier said.
    remark: Mapped[str | None]
    decided_at: Mapped[datetime | None]
    new_unit_id: Mapped[int | None] = mapped_column(sa.ForeignKey("units.id"))

    order: Mapped[WorkOrder] = relationship(back_populates="reports")
    author: Mapped[User | None] = relationship()
    new_unit: Mapped[Unit | None] = relationship()


class OrderEntry(Base):
    """One line of an order's history."""

    __tablename__ = "work_order_entries"

    id: Mapped[int] = mapped_column(primary_key=True)
    order_id: Mapped[int] = mapped_column(sa.ForeignKey("work_orders.id"), index=True)
    at: Mapped[datetime]
    author: Mapped[str]
    text: Mapped[str]
    # When a reading showed the fault. A time rather than a row, so that it follows corrections.
    seen_at: Mapped[datetime | None]

    order: Mapped[WorkOrder] = relationship()
