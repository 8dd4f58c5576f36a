"""Operations on the outbox. Only app.notifications.delivery marks a mail as sent."""

import re
from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from typing import Any
from uuid import uuid4

import sqlalchemy as sa

from app.core.changes import log_change
from app.core.context import Context
from app.core.db import lock
from app.core.errors import Conflict
from app.notifications.mail_server import NO_SERVER, mail_server
from app.notifications.models import WAITING, Kind, Mail, MailStatus

SECRET_MARK = "[private link]"
PATIENCE = timedelta(days=5)
# Tomorrow's digest replaces it.
_DIGEST_PATIENCE = timedelta(hours=23)
_LONGEST_SUBJECT = 300
_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip()[:_LONGEST_SUBJECT]


def queue_mail(
    ctx: Context,
    kind: Kind,
    address: str,
    subject: str,
    body: str,
    *,
    name: str | None = None,
    reply_to: str | None = None,
    secret: str | None = None,
    attachments: Sequence[Mapping[str, str]] = (),
) -> Mail:
    """`secret` takes the place of the last SECRET_MARK in the body, and is kept only until it has gone."""
    mail = Mail(
        kind=kind.value,
        message_id=uuid4().hex,
        address=address,
        name=name,
        reply_to=reply_to,
        subject=one_line(subject),
        body=body,
        secret=secret,
        attachments=list(attachments) or None,
        created_at=ctx.now,
        status=MailStatus.QUEUED.value,
        attempts=0,
        next_attempt_at=ctx.now,
        give_up_at=ctx.now + (_DIGEST_PATIENCE if kind == Kind.DIGEST else PATIENCE),
    )
    ctx.session.add(mail)
    ctx.session.flush()
    return mail


def queue_test_mail(ctx: Context, address: str) -> Mail:
    if mail_server(ctx.settings) is None:
        raise Conflict(NO_SERVER)
    body = f"Mail from Bearingbook at {ctx.settings.public_url} reaches this address.\n"
    return queue_mail(ctx, Kind.TEST, address, "Test mail from Bearingbook", body)


def retry_mail(ctx: Context, mail_id: int) -> Mail:
    """Try a waiting or failed mail at the next tick."""
    mail = lock(ctx.session, Mail, mail_id)
    if mail.status not in (MailStatus.QUEUED, MailStatus.FAILED):
        raise Conflict(f"This mail cannot be tried again: its status is {mail.status}.")
    mail.status, mail.next_attempt_at, mail.give_up_at = MailStatus.QUEUED.value, ctx.now, ctx.now + PATIENCE
    log_change(ctx, "retried", mail, f"mail to {mail.address}")
    return mail


def cancel_mail(ctx: Context, mail_id: int) -> Mail:
    mail = lock(ctx.session, Mail, mail_id)
    if mail.status not in (MailStatus.QUEUED, MailStatus.FAILED):
        raise Conflict(f"This mail cannot be cancelled: its status is {mail.status}.")
    withdraw_mails(ctx, [mail.id])
    log_change(ctx, "cancelled", mail, f"mail to {mail.address}")
    return mail


def withdraw_mails(ctx: Context, mail_ids: Collection[int]) -> None:
    """Cancel those that have not gone. One that the server is taking this instant still ends as sent."""
    unsent = (Mail.id.in_(mail_ids), Mail.status.in_((*WAITING, MailStatus.FAILED.value)))
    ctx.session.execute(sa.update(Mail).where(*unsent).values(status=MailStatus.CANCELLED.value, secret=None))


def mail_query(wanted: Mapping[str, Any]) -> sa.Select[Mail]:
    """`wanted` holds the fields of MailFilterSchema that were set."""
    conditions = [getattr(Mail, name) == wanted[name] for name in ("status", "kind") if name in wanted]
    if "q" in wanted:
        conditions.append(Mail.address.icontains(wanted["q"], autoescape=True))
    return sa.select(Mail).where(*conditions).order_by(Mail.id.desc())
