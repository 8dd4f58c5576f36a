"""Writing the change log, and noticing that two people edited one thing."""

from collections.abc import Mapping
from typing import Any

from app.core.context import Context
from app.core.errors import Conflict
from app.core.models import Change

EDITED_MEANWHILE = "Someone else changed this while you were editing it, so your changes were not saved."


def log_change(
    ctx: Context,
    verb: str,
    subject: Any,
    label: str,
    *,
    bridge_id: int | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
    reason: str | None = None,
) -> None:
    """`subject` is the row that changed, and `label` names it for a reader."""
    if subject.id is None:
        ctx.session.flush()
    ctx.session.add(
        Change(
            at=ctx.now,
            user_id=ctx.user_id,
            author=ctx.user.name if ctx.user else "Bearingbook",
            verb=verb,
            subject=subject.__tablename__,
            subject_id=subject.id,
            label=label,
            bridge_id=bridge_id,
            reason=reason,
            before=dict(before) if before else None,
            after={name: value for name, value in after.items() if before or value is not None}
            if after
            else None,
        )
    )


def edit(
    ctx: Context,
    subject: Any,
    values: Mapping[str, Any],
    label: str,
    *,
    verb: str = "changed",
    bridge_id: int | None = None,
    reason: str | None = None,
) -> set[str]:
    """Set and log the values that differ, and return their names.

    A `version` among the values is the one that the editor started from.
    """
    values = dict(values)
    if values.pop("version", None) not in (None, getattr(subject, "version", None)):
        raise Conflict(EDITED_MEANWHILE)
    after = {name: value for name, value in values.items() if getattr(subject, name) != value}
    if after:
        before = {name: getattr(subject, name) for name in after}
        for name, value in after.items():
            setattr(subject, name, value)
        log_change(ctx, verb, subject, label, bridge_id=bridge_id, before=before, after=after, reason=reason)
    return set(after)
