"""Recording a visit to a newly set unit, and an engineer's concession."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from marshmallow import ValidationError

from analytics.codes.check import Verdict, tally
from app.acceptance.entry_fields import recorded
from app.acceptance.lots import author_of
from app.acceptance.schemas import VERDICTS
from app.core.changes import edit, log_change
from app.core.clock import as_utc
from app.core.context import Context
from app.core.db import fetch
from app.core.errors import Conflict
from app.inspections.timing import CLOCK_TOLERANCE
from app.installation.baseline import take_readings
from app.installation.judging import judge_support, label_of
from app.installation.models import Installation, InstallationVisit
from app.register.bearings import lock_position
from app.register.models import Unit


def record_visit(
    ctx: Context, unit_id: int, uuid: UUID, answers: Mapping[str, Any], done_at: datetime | None = None
) -> tuple[InstallationVisit, bool]:
    """`answers` are those of InstallationAnswersSchema. Returns the visit, and whether it was new."""
    unit, answers = fetch(ctx.session, Unit, unit_id), recorded(answers)
    lock_position(ctx, unit.position_id)
    if earlier := ctx.session.scalar(sa.select(InstallationVisit).where(InstallationVisit.uuid == uuid)):
        if (earlier.installation.unit_id, earlier.answers) != (unit_id, answers):
            raise Conflict("A form with this id is already stored, with other answers. Open a new form.")
        return earlier, False
    if not answers:
        raise ValidationError("Answer at least one question.")
    done_at = as_utc(done_at, unit.bridge.timezone) if done_at else ctx.now
    if done_at > ctx.now + CLOCK_TOLERANCE:
        raise ValidationError({"done_at": ["This is in the future."]})
    done_at = min(done_at, ctx.now)
    record = installation_of(ctx, unit_id) or Installation(
        unit=unit,
        bridge_id=unit.bridge_id,
        verdict=Verdict.INCOMPLETE,
        judgement=[],
        last_visit_at=done_at,
        version=0,
    )
    visit = InstallationVisit(
        uuid=uuid, done_at=done_at, received_at=ctx.now, author=author_of(ctx), answers=answers
    )
    record.visits.append(visit)
    record.last_visit_at = max(record.last_visit_at, done_at)
    ctx.session.add(record)
    ctx.session.flush()
    log_change(ctx, "recorded", record, label_of(record), bridge_id=unit.bridge_id, after=answers)
    judge_support(ctx, unit)
    visit.remark = take_readings(ctx, visit) or None
    return visit, True


def concede(ctx: Context, installation_id: int, reason: str, version: int | None = None) -> Installation:
    """Let an installation stand that did not pass. Its checks stay as they are."""
    record = fetch(ctx.session, Installation, installation_id)
    lock_position(ctx, record.unit.position_id)
    ctx.session.refresh(record)
    if version not in (None, record.version):
        raise Conflict("The record has changed since you opened it. Look at it again before you decide.")
    if record.verdict == Verdict.PASS:
        raise Conflict("This installation has passed, so it needs no concession.")
    if record.concession:
        raise Conflict(f"{record.conceded_by} has already accepted it.")
    values = {"concession": reason, "conceded_by": author_of(ctx), "conceded_at": ctx.now}
    edit(ctx, record, values, label_of(record), verb="accepted", bridge_id=record.bridge_id, reason=reason)
    record.version += 1
    return record


def installation_of(ctx: Context, unit_id: int) -> Installation | None:
    return ctx.session.scalar(sa.select(Installation).where(Installation.unit_id == unit_id))


def outcome_in_words(visit: InstallationVisit) -> str:
    record = visit.installation
    return f"{VERDICTS[record.verdict]}: {tally(record.checks)}. {visit.remark or ''}".strip()
