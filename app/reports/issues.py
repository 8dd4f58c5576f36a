"""Keeping the approved report unchanged.

Approval takes a copy of all that the report says, inside its own transaction. The PDF is made from that
copy afterwards, with no lock held, so nothing that arrives in between can get into it.
"""

from datetime import timedelta

import sqlalchemy as sa

from app.core.changes import log_change
from app.core.context import Context
from app.core.db import fetch, lock
from app.core.errors import Conflict, NotFound, Refused, Throttled
from app.core.storage import get_file, put_file
from app.inspections.models import Inspection, Observation
from app.photos.models import Photo
from app.register.bridges import find_bridge
from app.register.models import Bridge
from app.reports.content import inspection_content, why_draft
from app.reports.models import ReportIssue
from app.reports.printing import print_inspection
from app.web.formatting import day, moment

_RETRY_AFTER = timedelta(minutes=10)
_MOST_IN_ONE_RUN = 20


def on_inspection_approved(ctx: Context, *, inspection_id: int) -> None:
    issue_report(ctx, inspection_id)


def issue_report(ctx: Context, inspection_id: int, reason: str | None = None) -> ReportIssue:
    """The next issue of an approved inspection's report. Earlier issues stay."""
    inspection = fetch(ctx.session, Inspection, inspection_id)
    bridge = lock(ctx.session, Bridge, inspection.bridge_id)
    ctx.session.refresh(inspection)
    if why := why_draft(ctx, inspection):
        raise Conflict(f"The report cannot be issued. {why}")
    earlier = issues_of(ctx, inspection_id)
    number, by = len(earlier) + 1, ctx.user.name if ctx.user else None
    about = {"number": number, "date": moment(ctx.now, bridge.timezone), "by": by, "reason": reason}
    content = inspection_content(ctx, inspection, issue=about)
    issue = ReportIssue(
        inspection=inspection,
        number=number,
        issued_at=ctx.now,
        issued_by=by,
        reason=reason,
        last_observation_id=_last_observation_id(ctx, inspection_id),
        photo_count=len(content["photos"]),
        content=content,
        retry_at=ctx.now,
    )
    ctx.session.add(issue)
    label = f"issue {number} of the report on {bridge.code}, {day(inspection.day)}"
    log_change(ctx, "filed", issue, label, bridge_id=bridge.id, reason=reason)
    return issue


def issues_of(ctx: Context, inspection_id: int) -> list[ReportIssue]:
    """The latest first."""
    query = sa.select(ReportIssue).filter_by(inspection_id=inspection_id).order_by(ReportIssue.number.desc())
    return list(ctx.session.scalars(query))


def current_issue(ctx: Context, inspection: Inspection) -> ReportIssue | None:
    """The stored issue that holds the readings as they now stand, if there is one."""
    issues = issues_of(ctx, inspection.id)
    if not issues or issues[0].last_observation_id != _last_observation_id(ctx, inspection.id):
        return None
    return None if why_draft(ctx, inspection) else issues[0]


def late_photos(ctx: Context, issue: ReportIssue) -> int:
    count = ctx.session.scalar(sa.select(sa.func.count()).where(Photo.record == issue.inspection.uuid))
    return max(0, (count or 0) - issue.photo_count)


def latest_inspection(ctx: Context, bridge_code: str) -> Inspection:
    bridge = find_bridge(ctx.session, bridge_code)
    if bridge is None:
        raise NotFound(f"There is no bridge {bridge_code}.")
    return latest_inspection_of(ctx, bridge)


def latest_inspection_of(ctx: Context, bridge: Bridge) -> Inspection:
    """By when it was made, not by when it arrived."""
    ended = sa.select(sa.func.max(Observation.observed_at)).where(
        Observation.inspection_id == Inspection.id, ~Observation.superseded
    )
    order = (Inspection.day.desc(), ended.scalar_subquery().desc(), Inspection.id.desc())
    inspection = ctx.session.scalar(
        sa.select(Inspection).filter_by(bridge_id=bridge.id).order_by(*order).limit(1)
    )
    if inspection is None:
        raise NotFound(f"Bridge {bridge.code} has no inspection to report on.")
    return inspection


def inspection_pdf(ctx: Context, inspection: Inspection) -> bytes:
    """The current issue, or else a report made now. Commit afterwards."""
    if issue := current_issue(ctx, inspection):
        return issue_pdf(ctx, issue)
    return print_inspection(ctx.settings, inspection_content(ctx, inspection))


def issue_pdf(ctx: Context, issue: ReportIssue) -> bytes:
    """Makes and stores the PDF if the job has not yet. Call it with no lock held, and commit afterwards."""
    this = ReportIssue.id == issue.id
    if content := ctx.session.scalar(sa.select(ReportIssue.content).where(this)):
        pdf = print_inspection(ctx.settings, content)
        stored = {"sha256": put_file(ctx.settings, pdf), "size_bytes": len(pdf)}
        # If two made it at once, the first to get here is the issue, for both.
        ctx.session.execute(
            sa.update(ReportIssue)
            .where(this, ReportIssue.sha256.is_(None))
            .values(**stored, content=None, retry_at=None, failure=None)
        )
    ctx.session.refresh(issue)
    return get_file(ctx.settings, issue.sha256 or "")


def store_waiting_issues(ctx: Context) -> None:
    """The job. One report that cannot be made does not hold up the rest."""
    waiting = sa.select(ReportIssue).where(ReportIssue.retry_at <= ctx.now).order_by(ReportIssue.retry_at)
    for issue in ctx.session.scalars(waiting.limit(_MOST_IN_ONE_RUN)).all():
        try:
            issue_pdf(ctx, issue)
        except Throttled:
            return
        except (Refused, OSError) as error:
            issue.failure, issue.retry_at = str(error), ctx.now + _RETRY_AFTER
        ctx.session.commit()


def file_name(inspection: Inspection, issue: ReportIssue | None = None) -> str:
    name = f"{inspection.bridge.code} inspection {inspection.day.isoformat()}"
    return f"{name} issue {issue.number}" if issue else name


def _last_observation_id(ctx: Context, inspection_id: int) -> int:
    newest = sa.select(sa.func.max(Observation.id)).where(Observation.inspection_id == inspection_id)
    return ctx.session.execute(newest).scalar_one()
