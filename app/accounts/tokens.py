"""Bearer tokens. Only their hashes are stored."""

import hashlib
import secrets
from datetime import datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.models import ApiToken, User
from app.core.changes import log_change
from app.core.context import Actor, Context, Role
from app.core.db import fetch
from app.core.errors import NotFound

_IN_FORCE = sa.and_(
    ApiToken.revoked_at.is_(None),
    sa.or_(ApiToken.expires_at.is_(None), ApiToken.expires_at > sa.bindparam("now")),
)
_HOLDER = (
    sa.select(User.id, User.email, User.name, User.role, User.unit_system, User.crew_id)
    .join(ApiToken, ApiToken.user_id == User.id)
    .where(ApiToken.digest == sa.bindparam("digest"), User.active, _IN_FORCE)
)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(ctx: Context, user_id: int, name: str, lifetime: timedelta | None = None) -> str:
    secret = f"bb_{secrets.token_urlsafe(32)}"
    expires_at = ctx.now + lifetime if lifetime else None
    token = ApiToken(
        user_id=user_id, name=name, digest=digest_of(secret), created_at=ctx.now, expires_at=expires_at
    )
    ctx.session.add(token)
    log_change(ctx, "issued", token, f"token {name} for {fetch(ctx.session, User, user_id).email}")
    return secret


def revoke_token(ctx: Context, token_id: int) -> ApiToken:
    """Users revoke their own tokens, and admins anyone's."""
    token = fetch(ctx.session, ApiToken, token_id)
    if ctx.user and token.user_id != ctx.user.id and not ctx.user.can(Role.ADMIN):
        raise NotFound("There is no such token.")
    if token.revoked_at is None:
        token.revoked_at = ctx.now
        log_change(ctx, "revoked", token, f"token {token.name}")
    return token


def tokens_in_force(ctx: Context, user_id: int) -> list[ApiToken]:
    query = sa.select(ApiToken).where(ApiToken.user_id == user_id, _IN_FORCE).order_by(ApiToken.id)
    return list(ctx.session.scalars(query, {"now": ctx.now}))


def token_holder(session: Session, secret: str, now: datetime) -> Actor | None:
    row = session.connection().execute(_HOLDER, {"digest": digest_of(secret), "now": now}).first()
    return Actor(*row) if row else None
