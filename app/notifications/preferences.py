"""Which mail each user wants."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.core.context import Actor, Context, Role
from app.core.db import lock
from app.notifications.models import Kind, MailPreference

CHOICES = (Kind.IMMEDIATE.value, Kind.DIGEST.value, Kind.NOTICE.value)


def wishes_of(user: Actor, stored: MailPreference | None) -> dict[str, bool]:
    if stored:
        return {name: getattr(stored, name) for name in CHOICES}
    return {"immediate": user.can(Role.ENGINEER), "digest": user.can(Role.INSPECTOR), "notice": True}


def active_users(
    session: Session, *conditions: sa.ColumnElement[bool]
) -> list[tuple[Actor, dict[str, bool]]]:
    """Each with their wishes."""
    query = sa.select(User, MailPreference).outerjoin(MailPreference).where(User.active, *conditions)
    rows = session.execute(query.order_by(User.id))
    return [(user.actor, wishes_of(user.actor, stored)) for user, stored in rows]


def my_wishes(ctx: Context) -> dict[str, bool]:
    assert ctx.user
    return wishes_of(ctx.user, ctx.session.get(MailPreference, ctx.user.id))


def set_my_wishes(ctx: Context, values: Mapping[str, Any]) -> dict[str, bool]:
    assert ctx.user
    lock(ctx.session, User, ctx.user.id)
    wishes = my_wishes(ctx) | dict(values)
    ctx.session.merge(MailPreference(user_id=ctx.user.id, **wishes))
    return wishes
