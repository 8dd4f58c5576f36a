from datetime import date, datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, column_property, mapped_column, relationship

from app.accounts.models import User
from app.core.db import Base
from app.inspections.models import Finding
from app.maintenance.models import WorkOrder
from app.notifications.models import Mail
from app.register.models import Bridge, Position, Unit


class Status(StrEnum):
    DRAFT = "draft"
    UNSENT = "unsent"  # issued, but no mail of it has gone out
    SENT = "sent"
    ANSWERED = "answered"
    CLOSED = "closed"


class Manufacturer(Base):
    __tablename__ = "manufacturers"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    # Other names on nameplates, one on each line.
    aliases: Mapped[str | None]
    address: Mapped[str | None]
    notes: Mapped[str | None]
    search_text: Mapped[str]
    version: Mapped[int] = mapped_column()

    contacts: Mapped[list["Contact"]] = relationship(back_populates="manufacturer", order_by="Contact.id")
    warranties: Mapped[list["Warranty"]] = relationship(back_populates="manufacturer", order_by="Warranty.id")

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012


class ManufacturerKey(Base):
    """A name or alias as `app.register.names.name_key` reduces it."""

    __tablename__ = "manufacturer_keys"

    key: Mapped[str] = mapped_column(primary_key=True)
    manufacturer_id: Mapped[int] = mapped_column(sa.ForeignKey("manufacturers.id"), index=True)


class Contact(Base):
    __tablename__ = "manufacturer_contacts"
    # Contacts are deleted, and a form that is still open must not reach a newer one by the same id.
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    manufacturer_id: Mapped[int] = mapped_column(sa.ForeignKey("manufacturers.id"), index=True)
    name: Mapped[str]
    email: Mapped[str | None]
    phone: Mapped[str | None]
    version: Mapped[int] = mapped_column()

    manufacturer: Mapped[Manufacturer] = relationship(back_populates="contacts")

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012


class Warranty(Base):
    """Covers the maker's units, or those of one bridge or lot, for `years` or until `ends_on`."""

    __tablename__ = "warranties"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    manufacturer_id: Mapped[int] = mapped_column(sa.ForeignKey("manufacturers.id"), index=True)
    reference: Mapped[str]
    bridge_id: Mapped[int | None] = mapped_column(sa.ForeignKey("bridges.id"))
    lot: Mapped[str | None]
    years: Mapped[int | None]
    ends_on: Mapped[date | None]
    terms: Mapped[str | None]
    version: Mapped[int] = mapped_column()

    manufacturer: Mapped[Manufacturer] = relationship(back_populates="warranties")
    only_on: Mapped[Bridge | None] = relationship()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012

    @property
    def bridge(self) -> str | None:
        """Its number, as forms and the API name a bridge."""
        return self.only_on.code if self.only_on else None


class Case(Base):
    """One question to a manufacturer about one unit."""

    __tablename__ = "escalations"
    __table_args__ = (sa.Index(None, "closed_at", "id"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    bridge_id: Mapped[int] = mapped_column(sa.ForeignKey("bridges.id"), index=True)
    position_id: Mapped[int] = mapped_column(sa.ForeignKey("positions.id"), index=True)
    unit_id: Mapped[int] = mapped_column(sa.ForeignKey("units.id"), index=True)
    # None where a crew could not tell a cause, and no rule found a fault.
    finding_id: Mapped[int | None] = mapped_column(sa.ForeignKey("findings.id"))
    manufacturer_id: Mapped[int | None] = mapped_column(sa.ForeignKey("manufacturers.id"), index=True)
    # Who opened it and, once it is issued, who did that.
    engineer_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    opened_at: Mapped[datetime]
    question: Mapped[str]
    reply_by: Mapped[date]
    # The end of that day at the bridge.
    overdue_at: Mapped[datetime]
    left_out_photos: Mapped[list[Any]]

    # From here on the dossier is kept as it was, whatever happens to the register and the readings.
    issued_at: Mapped[datetime | None]
    dossier: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    pdf_sha256: Mapped[str | None]
    sent_by_hand_at: Mapped[datetime | None]
    sent_by_hand_note: Mapped[str | None]
    reminders: Mapped[int] = mapped_column(default=0)
    reminded_at: Mapped[datetime | None]
    answered_at: Mapped[datetime | None]
    order_id: Mapped[int | None] = mapped_column(sa.ForeignKey("work_orders.id"))
    # The special inspections of the rest of its lot.
    event_id: Mapped[int | None] = mapped_column(sa.ForeignKey("unusual_events.id"))
    closed_at: Mapped[datetime | None]
    outcome: Mapped[str | None]
    version: Mapped[int] = mapped_column()

    bridge: Mapped[Bridge] = relationship()
    position: Mapped[Position] = relationship()
    unit: Mapped[Unit] = relationship()
    finding: Mapped[Finding | None] = relationship()
    manufacturer: Mapped[Manufacturer | None] = relationship()
    engineer: Mapped[User | None] = relationship()
    order: Mapped[WorkOrder | None] = relationship()
    links: Mapped[list["Link"]] = relationship(back_populates="case", order_by="Link.id")
    replies: Mapped[list["Reply"]] = relationship(back_populates="case", order_by="Reply.id")

    if TYPE_CHECKING:
        sent_at: Mapped[datetime | None]
        status: Mapped[str]

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012

    @property
    def number(self) -> str:
        return f"ESC-{self.id}"

    @property
    def label(self) -> str:
        return f"case {self.number} on {self.position.full_title}"

    @property
    def path(self) -> str:
        return f"/escalations/{self.id}"


class Link(Base):
    """A secret address of one case, given to one recipient. Only its hash is stored here."""

    __tablename__ = "escalation_links"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(sa.ForeignKey("escalations.id"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    # None for a link that an engineer passed on themselves.
    mail_id: Mapped[int | None] = mapped_column(sa.ForeignKey("mails.id"))
    is_reminder: Mapped[bool]
    # What the engineer wrote with it.
    note: Mapped[str | None]
    created_at: Mapped[datetime]
    expires_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]

    case: Mapped[Case] = relationship(back_populates="links")
    mail: Mapped[Mail | None] = relationship(lazy="joined")

    def works_at(self, now: datetime) -> bool:
        return self.revoked_at is None and now < self.expires_at


class Reply(Base):
    """Never changed. It came through a link, or else an engineer recorded it."""

    __tablename__ = "escalation_replies"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(sa.ForeignKey("escalations.id"), index=True)
    link_id: Mapped[int | None] = mapped_column(sa.ForeignKey("escalation_links.id"))
    recorded_by_id: Mapped[int | None] = mapped_column(sa.ForeignKey("users.id"))
    author: Mapped[str]
    text: Mapped[str]
    received_at: Mapped[datetime]

    case: Mapped[Case] = relationship(back_populates="replies")
    link: Mapped[Link | None] = relationship()
    recorded_by: Mapped[User | None] = relationship()
    attachments: Mapped[list["Attachment"]] = relationship(
        back_populates="reply", order_by="Attachment.id", lazy="selectin"
    )


class Attachment(Base):
    __tablename__ = "escalation_attachments"

    id: Mapped[int] = mapped_column(primary_key=True)
    reply_id: Mapped[int] = mapped_column(sa.ForeignKey("escalation_replies.id"), index=True)
    name: Mapped[str]
    size_bytes: Mapped[int]
    sha256: Mapped[str]

    reply: Mapped[Reply] = relationship(back_populates="attachments")


# Worked out from the outbox and never stored, so a case cannot show as sent unless a mail of it was.
_FIRST_MAIL = sa.select(sa.func.min(Mail.sent_at)).join(Link).where(Link.case_id == Case.id)
_SENT_AT = sa.func.coalesce(Case.sent_by_hand_at, _FIRST_MAIL.correlate_except(Link, Mail).scalar_subquery())
Case.sent_at = column_property(_SENT_AT)
Case.status = column_property(
    sa.case(
        (Case.closed_at.is_not(None), Status.CLOSED.value),
        (Case.answered_at.is_not(None), Status.ANSWERED.value),
        (Case.issued_at.is_(None), Status.DRAFT.value),
        (_SENT_AT.is_(None), Status.UNSENT.value),
        else_=Status.SENT.value,
    )
)
