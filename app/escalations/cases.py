"""Opening, drafting and closing a case, and turning its advice into a work order."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import Any

import sqlalchemy as sa
from marshmallow import ValidationError

from app.core.changes import EDITED_MEANWHILE, edit, log_change
from app.core.clock import start_of_day
from app.core.context import Context
from app.core.db import fetch, lock
from app.core.errors import Conflict
from app.escalations.models import Case, Link, Status
from app.escalations.names import find_manufacturer
from app.inspections.models import Finding
from app.maintenance.models import WorkOrder
from app.maintenance.orders import raise_on_bearing, raise_order
from app.notifications.outbox import withdraw_mails
from app.register.models import Bridge, Position, Unit

# House rules: the days that a manufacturer is given unless the engineer says otherwise.
REPLY_DAYS = 14
REPLY_DAYS_IF_IMMEDIATE = 3

LONGEST_ADVICE = 5000

_ASK = (
    "Please tell us the likely cause, whether the bearing can stay in service, "
    "and what repair or replacement you advise."
)
_STANDS = {
    Status.DRAFT: "is still a draft",
    Status.UNSENT: "has already been issued, though it has not gone out",
    Status.SENT: "has been sent, and awaits a reply",
    Status.ANSWERED: "has been answered",
    Status.CLOSED: "is closed",
}


class AlreadyOpen(Conflict):
    def __init__(self, case: Case) -> None:
        super().__init__(f"Case {case.number} is already open on this.")
        self.case_id = case.id


def open_case(ctx: Context, *, finding_id: int | None = None, position_id: int | None = None) -> Case:
    """A draft about a finding, or about a bearing's worst open finding, if it has one."""
    if bool(finding_id) == bool(position_id):
        raise ValidationError({"finding_id": ["Name either a finding or a bearing."]})
    finding = fetch(ctx.session, Finding, finding_id) if finding_id else None
    unit = finding.unit if finding else fetch(ctx.session, Position, position_id or 0).unit
    bridge = lock(ctx.session, Bridge, unit.bridge_id)
    _refuse_second(ctx, unit, finding_id)
    if finding is None:
        still_open = sa.select(Finding).where(Finding.unit_id == unit.id, Finding.closed_at.is_(None))
        finding = ctx.session.scalar(still_open.order_by(Finding.urgency.desc(), Finding.id).limit(1))
    days = REPLY_DAYS_IF_IMMEDIATE if finding and finding.immediate else REPLY_DAYS
    reply_by = ctx.today(bridge.timezone) + timedelta(days=days)
    fault = finding.message if finding else "Our inspection found a defect whose cause we cannot tell."
    case = Case(
        bridge=bridge,
        position=unit.position,
        unit=unit,
        finding=finding,
        manufacturer=find_manufacturer(ctx.session, unit.manufacturer),
        engineer_id=ctx.user_id,
        opened_at=ctx.now,
        question=f"{fault} {_ASK}",
        reply_by=reply_by,
        overdue_at=_end_of(reply_by, bridge),
        left_out_photos=[],
    )
    ctx.session.add(case)
    ctx.session.flush()
    log_change(ctx, "opened", case, case.label, bridge_id=bridge.id)
    return case


def edit_draft(ctx: Context, case_id: int, values: Mapping[str, Any]) -> Case:
    """`values` are some of DraftSchema's."""
    case = lock_case(ctx, case_id)
    require(case, "What it says can no longer be changed.", Status.DRAFT)
    check_version(case, values.get("version"))
    edit(ctx, case, draft_changes(ctx, case, values), case.label, bridge_id=case.bridge_id)
    return case


def draft_changes(ctx: Context, case: Case, values: Mapping[str, Any]) -> dict[str, Any]:
    """What the draft would hold with these values laid over it."""
    reply_by = values.get("reply_by") or case.reply_by
    if reply_by < ctx.today(case.bridge.timezone):
        raise ValidationError({"reply_by": ["This day has passed."]})
    return {
        "question": values.get("question") or case.question,
        "reply_by": reply_by,
        "overdue_at": _end_of(reply_by, case.bridge),
        "left_out_photos": sorted(map(str, values.get("left_out_photos", case.left_out_photos))),
    }


def close_case(ctx: Context, case_id: int, values: Mapping[str, Any]) -> Case:
    """Its links stop working, and mail of it that has not gone is cancelled."""
    case = lock_case(ctx, case_id)
    require(case, "There is nothing to close.", Status.DRAFT, Status.UNSENT, Status.SENT, Status.ANSWERED)
    check_version(case, values.get("version"))
    closing = {"closed_at": ctx.now, "outcome": values["outcome"]}
    edit(ctx, case, closing, case.label, verb="closed", bridge_id=case.bridge_id)
    end_links(ctx, case.links)
    return case


def reopen_case(ctx: Context, case_id: int, reason: str) -> Case:
    """Its old links stay revoked."""
    case = lock_case(ctx, case_id)
    require(case, "Only a closed case can be reopened.", Status.CLOSED)
    _refuse_second(ctx, case.unit, case.finding_id)
    reopened = {"closed_at": None, "outcome": None}
    edit(ctx, case, reopened, case.label, verb="reopened", bridge_id=case.bridge_id, reason=reason)
    return case


def order_from_advice(ctx: Context, case_id: int, values: Mapping[str, Any]) -> WorkOrder:
    """`values` are those of AdviceSchema. An order that the fault already has takes the advice."""
    case = lock_case(ctx, case_id)
    require(case, "A work order follows from the manufacturer's reply on an open case.", Status.ANSWERED)
    check_version(case, values.get("version"))
    if case.unit.removed_at:
        raise Conflict("This unit has been replaced. Raise any further work on its bearing's page.")
    plan = {name: values.get(name) for name in ("kind", "priority", "due")}
    advice = values.get("instructions") or case.replies[-1].text
    if len(advice) > LONGEST_ADVICE:
        raise ValidationError({"instructions": ["The reply is too long for a crew's tablet. Give its gist."]})
    plan["instructions"] = f"Manufacturer's advice ({case.number}): {advice}"
    if case.finding and case.finding.closed_at is None:
        order = raise_order(ctx, case.finding.id, **plan)
    else:
        order = raise_on_bearing(ctx, case.position_id, plan)
    case.order = order
    # Even where the order is the same, so that a form sent twice does not add its advice twice.
    case.version += 1
    log_change(ctx, f"passed to {order.number} the advice of", case, case.label, bridge_id=case.bridge_id)
    return order


def lock_case(ctx: Context, case_id: int) -> Case:
    lock(ctx.session, Bridge, fetch(ctx.session, Case, case_id).bridge_id)
    case = fetch(ctx.session, Case, case_id)
    ctx.session.expire(case)
    return case


def require(case: Case, otherwise: str, *statuses: Status) -> None:
    if case.status not in statuses:
        raise Conflict(f"Case {case.number} {_STANDS[Status(case.status)]}. {otherwise}")


def end_links(ctx: Context, links: list[Link]) -> None:
    for link in links:
        link.revoked_at = link.revoked_at or ctx.now
    withdraw_mails(ctx, [link.mail_id for link in links if link.mail_id])


def check_version(case: Case, version: int | None) -> None:
    """So that no one writes over another's draft, or decides without having seen the latest reply."""
    if version not in (None, case.version):
        raise Conflict(EDITED_MEANWHILE)


def _refuse_second(ctx: Context, unit: Unit, finding_id: int | None) -> None:
    alike = sa.select(Case).where(Case.unit_id == unit.id, Case.closed_at.is_(None))
    if other := ctx.session.scalar(alike.where(Case.finding_id == finding_id) if finding_id else alike):
        raise AlreadyOpen(other)


def _end_of(day: date, bridge: Bridge) -> datetime:
    return start_of_day(day + timedelta(days=1), bridge.timezone)
