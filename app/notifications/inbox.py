"""A user's own notifications. No one can read another's."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import joinedload

from app.core.context import Context
from app.core.db import fetch
from app.core.errors import NotFound
from app.notifications.models import Mail, Notification


def inbox_query(ctx: Context, wanted: Mapping[str, Any]) -> sa.Select[Notification]:
    """`wanted` holds the fields of InboxFilterSchema that were set."""
    query = sa.select(Notification).where(Notification.user_id == ctx.user_id)
    if "state" in wanted:
        unread = Notification.read_at.is_(None)
        query = query.where(unread if wanted["state"] == "unread" else ~unread)
    if "kind" in wanted:
        query = query.where(Notification.kind == wanted["kind"])
    return query.options(joinedload(Notification.mail)).order_by(Notification.id.desc())


def unread_count(ctx: Context) -> int:
    return ctx.session.scalar(sa.select(sa.func.count(Notification.id)).where(_unread(ctx))) or 0


def my_notification(ctx: Context, notification_id: int) -> Notification:
    notification = fetch(ctx.session, Notification, notification_id)
    if notification.user_id != ctx.user_id:
        raise NotFound("There is no such notification.")
    return notification


def my_mail(ctx: Context, notification_id: int) -> Mail:
    mail = my_notification(ctx, notification_id).mail
    if mail is None:
        raise NotFound("This notification has no mail, since you chose not to get any of its kind.")
    return mail


def mark_read(ctx: Context, notification_id: int) -> Notification:
    notification = my_notification(ctx, notification_id)
    notification.read_at = notification.read_at or ctx.now
    return notification


def mark_read_through(ctx: Context, last_id: int) -> None:
    """Up to the newest that the user has seen, so that an alert which came meanwhile stays unread."""
    seen = sa.update(Notification).where(_unread(ctx), Notification.id <= last_id)
    ctx.session.execute(seen.values(read_at=ctx.now))


def _unread(ctx: Context) -> sa.ColumnElement[bool]:
    return sa.and_(Notification.user_id == ctx.user_id, Notification.read_at.is_(None))
