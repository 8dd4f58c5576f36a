"""The queue, and what belongs to one inspection's record."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session, contains_eager, joinedload

from app.core.errors import NotFound
from app.core.search import matches
from app.inspections.models import Closure, Finding, Inspection, Observation, Review
from app.photos.models import Photo
from app.register.models import Bridge, Position, Support
from app.review.models import ReviewStep

_IS_ITS_OWN = sa.and_(Observation.inspection_id == Inspection.id, ~Observation.superseded)
_IS_OPEN_THERE = sa.and_(Finding.unit_id == Observation.unit_id, Finding.closed_at.is_(None))


def queue(wanted: Mapping[str, Any]) -> sa.Select[Inspection]:
    """The oldest first. `wanted` holds the fields of QueueFilterSchema that were set."""
    query = sa.select(Inspection).options(joinedload(Inspection.bridge), joinedload(Inspection.author))
    query = query.where(Inspection.review == wanted.get("review", Review.SUBMITTED.value))
    query = query.filter_by(**{name: wanted[name] for name in ("kind", "bridge_id") if name in wanted})
    if "q" in wanted:
        found = sa.select(Bridge.id).where(matches(wanted["q"], Bridge.search_text))
        query = query.where(Inspection.bridge_id.in_(found))
    if "findings" in wanted:
        open_there = sa.exists().where(_IS_ITS_OWN, _IS_OPEN_THERE)
        immediate = open_there.where(Finding.immediate)
        query = query.where(
            {"immediate": immediate, "some": open_there, "none": ~open_there}[wanted["findings"]]
        )
    return query.order_by(Inspection.day, Inspection.id)


def open_findings_by_inspection(session: Session, inspection_ids: Sequence[int]) -> dict[int, list[Finding]]:
    """The findings now open on the units that each inspection saw, the most urgent first."""
    query = (
        sa.select(Observation.inspection_id, Finding)
        .join(Finding, _IS_OPEN_THERE)
        .where(Observation.inspection_id.in_(inspection_ids), ~Observation.superseded)
        .distinct()
        .order_by(Finding.urgency.desc(), Finding.id)
    )
    found: dict[int, list[Finding]] = {each: [] for each in inspection_ids}
    for inspection_id, finding in session.execute(query):
        found[inspection_id].append(finding)
    return found


def cleared_findings(session: Session, inspection: Inspection) -> Sequence[Finding]:
    """Those that were open when it arrived, and that later readings than theirs have ended."""
    seen_later = sa.exists().where(
        Observation.inspection_id == inspection.id,
        Observation.unit_id == Finding.unit_id,
        Observation.observed_at >= Finding.last_seen_at,
    )
    query = sa.select(Finding).filter_by(bridge_id=inspection.bridge_id, closure=Closure.CLEARED.value)
    query = query.where(Finding.closed_at >= inspection.received_at, seen_later)
    if inspection.review == Review.APPROVED:
        query = query.where(Finding.closed_at <= (inspection.reviewed_at or inspection.received_at))
    return session.scalars(query.order_by(Finding.urgency.desc(), Finding.id)).all()


def readings_of(session: Session, inspection: Inspection) -> Sequence[Observation]:
    """Every revision, in the order of the bearings on the bridge."""
    return session.scalars(
        sa.select(Observation)
        .join(Position, Position.id == Observation.position_id)
        .join(Support, Support.id == Position.support_id)
        .options(contains_eager(Observation.position).contains_eager(Position.support))
        .options(joinedload(Observation.unit), joinedload(Observation.revised_by))
        .where(Observation.inspection_id == inspection.id)
        .order_by(Support.ordinal, Position.ordinal, Observation.observed_at, Observation.id)
    ).all()


def steps_of(session: Session, inspection: Inspection) -> Sequence[ReviewStep]:
    query = sa.select(ReviewStep).options(joinedload(ReviewStep.user)).filter_by(inspection_id=inspection.id)
    return session.scalars(query.order_by(ReviewStep.id)).all()


def inspection_with_uuid(session: Session, uuid: UUID) -> Inspection:
    inspection = session.scalar(sa.select(Inspection).where(Inspection.uuid == uuid))
    if inspection is None:
        raise NotFound("There is no such inspection.")
    return inspection


def fingerprint(session: Session, inspection: Inspection) -> str:
    """Changes whenever anything that a reviewer is shown of this record does."""
    parts = (
        sa.select(Observation.id, Observation.excluded_reason).filter_by(inspection_id=inspection.id),
        sa.select(Photo.id, Photo.position_id, Photo.caption).filter_by(record=inspection.uuid),
        sa.select(ReviewStep.id).filter_by(inspection_id=inspection.id),
    )
    record = [sorted(map(repr, session.execute(part))) for part in parts]
    findings = open_findings_by_inspection(session, [inspection.id])[inspection.id]
    verdicts = [(finding.id, finding.action, finding.immediate) for finding in findings]
    return hashlib.sha256(repr((record, verdicts)).encode()).hexdigest()[:24]


def changed_since_approval(session: Session, inspection: Inspection) -> bool:
    """Corrections and late photos, which the report stored at the approval does not hold."""
    if inspection.review != Review.APPROVED or inspection.reviewed_at is None or inspection.imported:
        return False
    since = inspection.reviewed_at
    revised = sa.exists().where(Observation.inspection_id == inspection.id, Observation.revised_at > since)
    pictured = sa.exists().where(Photo.record == inspection.uuid, Photo.received_at > since)
    return bool(session.scalar(sa.select(sa.or_(revised, pictured))))
