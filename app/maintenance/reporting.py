"""Taking a crew's report. It is stored whatever has become of its order, since the work was real."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from marshmallow import ValidationError

from app.core.clock import as_utc, local_day
from app.core.context import Context
from app.core.errors import Conflict, NotFound
from app.inspections.timing import CLOCK_TOLERANCE
from app.maintenance import alerts, records
from app.maintenance.answers import checked_answers
from app.maintenance.checklists import FORM_VERSION, PROGRESS
from app.maintenance.models import KINDS, Kind, ReportState, Status, WorkOrder, WorkReport
from app.maintenance.new_unit import new_unit_values
from app.register.bearings import replace_unit
from app.web.formatting import day, moment


def submit_report(
    ctx: Context,
    order_id: int,
    uuid: UUID,
    *,
    answers: Mapping[str, Any],
    form: str | None = None,
    done_at: datetime | None = None,
) -> tuple[WorkReport, bool]:
    """Returns the report and whether it is new. `form` is the checklist used: by default, the order's."""
    order = records.lock_order(ctx, order_id)
    stored = ctx.session.scalar(sa.select(WorkReport).where(WorkReport.uuid == uuid))
    form = form or (stored.form if stored else order.kind)
    if order.position_id is None and form not in (order.kind, PROGRESS):
        raise ValidationError({"form": [f"{order.number} is for {KINDS[order.kind].lower()}."]})
    checked = checked_answers(ctx.session, order, form, answers)
    if stored:
        if (stored.order_id, stored.form, stored.answers) != (order.id, form, checked):
            raise Conflict("A report with this id is already stored, with other content. Use a new id.")
        return stored, False
    report = WorkReport(
        uuid=uuid,
        form=form,
        form_version=FORM_VERSION,
        answers=checked,
        done_at=_possible_time(ctx, order, done_at),
        received_at=ctx.now,
        author_id=ctx.user_id,
        state=ReportState.PROGRESS.value,
    )
    order.reports.append(report)
    if form == PROGRESS:
        _take_progress(ctx, order, report)
    elif obstacle := _why_set_aside(ctx, order, report):
        _set_aside(ctx, order, report, obstacle)
    else:
        _complete(ctx, order, report)
        alerts.tell_engineers(ctx, order, "awaits verification", checked.get("notes"))
    ctx.session.flush()
    return report, True


def outcome_in_words(report: WorkReport) -> str:
    number = report.order.number
    if report.state == ReportState.PROGRESS:
        return f"Your note is on {number}."
    if report.state == ReportState.SET_ASIDE:
        return f"{report.remark} Your report is kept, and an engineer will look at it."
    installed = (
        " The new unit is in the register, and its schedule has started." if report.new_unit_id else ""
    )
    return f"{number} is completed, and awaits an engineer's verification.{installed}"


def accept_report(ctx: Context, order_id: int, uuid: UUID) -> WorkReport:
    """Let a report that was set aside complete its order after all."""
    order, report = _lock_set_aside(ctx, order_id, uuid)
    if obstacle := why_not_acceptable(ctx, order):
        raise Conflict(f"{obstacle} This report can only be filed.")
    records.log_step(ctx, order, "accepted a report on", saying="Accepted the report that was set aside")
    if report.form != order.kind:
        order.kind, order.chosen = report.form, [name for name in order.chosen if name != "kind"]
    _complete(ctx, order, report)
    return report


def file_report(ctx: Context, order_id: int, uuid: UUID, reason: str) -> WorkReport:
    """An engineer has seen a report that was set aside. It stays on the record, and changes nothing."""
    order, report = _lock_set_aside(ctx, order_id, uuid)
    report.state, report.decided_at = ReportState.FILED.value, ctx.now
    report.remark = f"{report.remark} {reason}"
    order.version += 1
    records.log_step(ctx, order, "filed a report on", reason, saying="Filed the report that was set aside")
    return report


def why_not_acceptable(ctx: Context, order: WorkOrder) -> str | None:
    """Why no further report can complete this order, if that is so."""
    if order.status in (Status.COMPLETED, Status.VERIFIED):
        return f"{order.number} had already been completed."
    if gone := records.why_gone(order):
        return gone
    rivals = sa.select(WorkOrder).filter_by(bridge_id=order.bridge_id, position_id=order.position_id)
    rivals = rivals.filter_by(code=order.code) if order.position_id else rivals.filter_by(kind=order.kind)
    if order.closed_at and (order.code or not order.position_id):
        rival = ctx.session.scalar(rivals.filter_by(closed_at=None))
        return f"{rival.number} has taken the place of {order.number}." if rival else None
    return None


def _why_set_aside(ctx: Context, order: WorkOrder, report: WorkReport) -> str | None:
    """A withdrawn order takes its report: the crew's own readings often arrive first and clear the fault."""
    if obstacle := why_not_acceptable(ctx, order):
        return obstacle
    if order.status == Status.CANCELLED:
        return f"{order.number} had been cancelled."
    if report.form != order.kind:
        return f"{order.number} had been changed to {KINDS[order.kind].lower()}."
    sent_back = (each.decided_at for each in order.reports if each.state == ReportState.REJECTED)
    if any(at and report.done_at < at for at in sent_back):
        return f"This work was done before {order.number} was sent back for more."
    if report.form == Kind.REPLACING and order.unit:
        installed = order.unit.installed
        if local_day(report.done_at, order.bridge.timezone) < installed:
            return f"Its date is before {day(installed)}, when the present unit was installed."
    return None


def _possible_time(ctx: Context, order: WorkOrder, done_at: datetime | None) -> datetime:
    instant = as_utc(done_at, order.bridge.timezone) if done_at else ctx.now
    if instant > ctx.now + CLOCK_TOLERANCE:
        raise ValidationError({"done_at": ["This is in the future. Report the work once it has been done."]})
    return min(instant, ctx.now)


def _take_progress(ctx: Context, order: WorkOrder, report: WorkReport) -> None:
    if order.status == Status.OPEN:
        records.set_status(order, Status.IN_PROGRESS)
    else:
        order.version += 1
    records.sign(ctx, order, f"Progress: {report.answers['notes']}")
    alerts.tell_engineers(ctx, order, "has a note from the crew", report.answers["notes"])


def _set_aside(ctx: Context, order: WorkOrder, report: WorkReport, obstacle: str) -> None:
    report.state, report.remark = ReportState.SET_ASIDE.value, obstacle
    order.version += 1
    records.sign(ctx, order, f"Sent a report, which is set aside for an engineer. {obstacle}")
    alerts.tell_engineers(ctx, order, "has a report that needs a look", obstacle)


def _complete(ctx: Context, order: WorkOrder, report: WorkReport) -> None:
    timezone = order.bridge.timezone
    report.state, report.remark = ReportState.SUBMITTED.value, None
    records.set_status(order, Status.COMPLETED)
    order.done_at = report.done_at
    order.root_cause = order.root_cause or report.answers.get("root_cause")
    records.log_step(ctx, order, "completed", f"The work was done on {moment(report.done_at, timezone)}.")
    if report.form == Kind.REPLACING and order.unit:
        # At once, not at verification: from now on, readings of this position are the new unit's.
        values = new_unit_values(order.unit, report.answers)
        values["installed"] = local_day(report.done_at, timezone)
        report.new_unit = replace_unit(ctx, order.unit.position_id, values, at=report.done_at)
        records.note(ctx, order, f"Unit {values['serial']} is installed, and its inspections start afresh.")


def _lock_set_aside(ctx: Context, order_id: int, uuid: UUID) -> tuple[WorkOrder, WorkReport]:
    order = records.lock_order(ctx, order_id)
    report = next((each for each in order.reports if each.uuid == uuid), None)
    if report is None:
        raise NotFound("This order has no such report.")
    if report.state != ReportState.SET_ASIDE:
        raise Conflict("This report is not set aside, or someone has dealt with it meanwhile.")
    return order, report
