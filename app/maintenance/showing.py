"""An order's evidence and reports, gathered for its pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from flask import url_for
from sqlalchemy.orm import joinedload

from app.core.db import db
from app.core.tasks import Question
from app.inspections.models import Observation
from app.maintenance.answers import questions_of
from app.maintenance.models import WorkOrder, WorkReport
from app.maintenance.queries import order_query
from app.photos.models import Photo
from app.photos.queries import photo_query, with_places
from app.web.formatting import qty

_MOST_EVIDENCE_PHOTOS = 12


@dataclass(frozen=True)
class ShownReport:
    report: WorkReport
    # Each step's label, and whether it was ticked.
    steps: list[tuple[str, bool]]
    facts: list[tuple[str, str]]
    photos: list[tuple[str, list[Photo]]]


def shown_report(report: WorkReport) -> ShownReport:
    asked, answers = questions_of(db.session, report), report.answers
    photos = db.session.scalars(with_places(photo_query({"record": report.uuid}))).all()[::-1]
    labels = {question.name: question.label for question in asked if question.kind == "photos"}
    groups: dict[str, list[Photo]] = {q.label: [] for q in asked if q.kind == "photos" and q.required}
    for photo in photos:
        groups.setdefault(labels.get(photo.question or "", "Other photos"), []).append(photo)
    return ShownReport(
        report,
        steps=[(q.label, q.name in answers) for q in asked if q.kind == "check"],
        facts=[
            (q.label, _in_words(q, answers[q.name])) for q in asked if q.kind != "check" and q.name in answers
        ],
        photos=list(groups.items()),
    )


def evidence_of(order: WorkOrder) -> tuple[Sequence[Observation], Sequence[Photo]]:
    """The readings that showed the fault, as last corrected, and the photos of those visits."""
    instants = [entry.seen_at for entry in order.history if entry.seen_at]
    if not instants:
        return [], []
    readings = db.session.scalars(
        sa.select(Observation)
        .options(joinedload(Observation.inspection))
        .where(Observation.position_id == order.position_id, Observation.observed_at.in_(instants))
        .where(~Observation.superseded)
        .order_by(Observation.observed_at.desc())
    ).all()
    visits = Photo.record.in_([reading.inspection.uuid for reading in readings])
    photos = photo_query({"position_id": order.position_id}).where(visits).limit(_MOST_EVIDENCE_PHOTOS)
    return readings, db.session.scalars(photos).all()


def others_on_its_bearing(order: WorkOrder) -> Sequence[WorkOrder]:
    """Live orders that could share its visit or its traffic block."""
    if order.position_id is None:
        return []
    query = order_query({"position_id": order.position_id}).where(WorkOrder.id != order.id)
    return db.session.scalars(query).all()


def order_url(order: WorkOrder) -> str:
    return url_for("maintenance.order", order_id=order.id)


def under(order: WorkOrder) -> dict[str, Any]:
    """Where a form about this order leads back to."""
    crumbs = [
        ("Work orders", url_for("maintenance.orders")),
        (f"{order.title}, {order.place}", order_url(order)),
    ]
    return {"back": order_url(order), "crumbs": crumbs}


def _in_words(question: Question, answer: Any) -> str:
    if question.kind == "number":
        return qty(answer, question.unit)
    return str((question.choices or {}).get(answer, answer))
