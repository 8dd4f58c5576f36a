"""What escalations add to other features' pages."""

import sqlalchemy as sa
from flask import render_template

from app.core.context import Context, Role
from app.core.runtime import context
from app.escalations.models import Case, Status
from app.escalations.names import find_manufacturer
from app.escalations.queries import case_query, needs_case
from app.escalations.warranties import cover_of
from app.inspections.models import Finding, UnitState
from app.register.models import Bridge, Position
from app.web.layout import can
from app.web.lists import count_up_to_limit

_LISTED = 10


def finding_button(finding: Finding) -> str:
    ctx = context()
    if not can(Role.ENGINEER):
        return ""
    theirs = (Case.unit_id == finding.unit_id, Case.finding_id == finding.id, Case.closed_at.is_(None))
    if ctx.session.scalar(sa.select(Case.id).where(*theirs)):
        return ""
    return render_template("escalations/ask.html", values={"finding_id": finding.id})


def on_finding(finding: Finding) -> str:
    ctx = context()
    suggested = finding.closed_at is None and _is_suggested(ctx, finding.unit_id)
    return _cases(ctx, {"unit_id": finding.unit_id}, suggested=suggested)


def on_bearing(position: Position, state: UnitState | None) -> str:
    ctx = context()
    suggested = bool(state and state.consult_manufacturer and _is_suggested(ctx, state.unit_id))
    return _cases(ctx, {"position_id": position.id}, suggested=suggested, ask={"position_id": position.id})


def on_bridge(bridge: Bridge) -> str:
    return _cases(context(), {"bridge_id": bridge.id, "status": "open"}, suggested=False)


def manufacturer_of(position: Position, state: UnitState | None) -> str:
    ctx, unit = context(), position.unit
    maker = find_manufacturer(ctx.session, unit.manufacturer)
    if maker is None:
        return ""
    today = ctx.today(position.bridge.timezone)
    return render_template(
        "escalations/maker_panel.html", maker=maker, cover=cover_of(maker, unit), today=today
    )


def on_dashboard() -> str:
    """Only the cases that wait for us, or have waited too long for the manufacturer."""
    ctx = context()
    ours = sa.or_(Case.status != Status.SENT.value, Case.overdue_at <= ctx.now)
    query = case_query({"status": "open"}, ctx.now).where(ours)
    cases = ctx.session.scalars(query.limit(_LISTED)).all()
    if not cases:
        return ""
    return render_template(
        "escalations/panel.html",
        heading=f"Escalations that need attention ({count_up_to_limit(query):,})",
        cases=cases,
        wanted={"status": "open"},
        now=ctx.now,
    )


def _is_suggested(ctx: Context, unit_id: int) -> bool:
    flagged = sa.select(UnitState.unit_id).where(UnitState.unit_id == unit_id, *needs_case())
    return ctx.session.scalar(flagged) is not None


def _cases(
    ctx: Context, wanted: dict[str, int | str], *, suggested: bool, ask: dict[str, int] | None = None
) -> str:
    cases = ctx.session.scalars(case_query(wanted, ctx.now).limit(_LISTED)).all()
    if not (cases or suggested):
        return ""
    return render_template(
        "escalations/panel.html",
        heading="With the manufacturer",
        cases=cases,
        wanted=wanted if len(cases) == _LISTED else None,
        suggested=suggested,
        values=ask,
        now=ctx.now,
    )
