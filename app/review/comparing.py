"""An inspection beside what was seen before it, bearing by bearing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session, aliased, joinedload

from analytics.checklist.questions import questions
from analytics.vocabulary import DutyKind
from app.inspections.models import Finding, Inspection, Observation, UnitState
from app.photos.models import Photo
from app.register.models import Position, Support, Unit
from app.review import queries
from app.review.differences import Revision, in_words, label_of, revisions, values_of
from app.review.models import ReviewStep

_CHECKS = ("locked", "corrosion", "adjacent_damage")
_SIZES = ("height_mm", "length_mm", "width_mm")


@dataclass(frozen=True)
class Comparison:
    reading: Observation
    # Newest first: the bearing's last reading and, if that was another kind of visit, the last of this kind.
    earlier: list[Observation]
    findings: list[Finding]
    photos: list[Photo]
    earlier_photos: list[Photo]

    def previous(self, name: str) -> Any:
        """The last value recorded on this same unit."""
        values = (values_of(each).get(name) for each in self.earlier if each.unit_id == self.reading.unit_id)
        return next((value for value in values if value is not None), None)

    @property
    def condition(self) -> list[tuple[str, str, str | None]]:
        """(label, value, the previous value if it differs), and what a routine visit left out."""
        shown, is_routine = [], self.reading.inspection.kind == DutyKind.ROUTINE
        for name in (*_CHECKS, *_SIZES):
            value, before = getattr(self.reading, name), self.previous(name)
            is_owed = is_routine and not self.reading.not_reached and (name in _CHECKS or before is not None)
            if value is not None or is_owed:
                was = None if before in (None, value) else in_words(name, before)
                shown.append((label_of(name), in_words(name, value), was))
        return shown

    @property
    def notable_answers(self) -> list[tuple[str, str, str | None]]:
        """(question, answer, the previous answer if it differs), leaving out what was and is sound."""
        notable = []
        for name, answer in (self.reading.answers or {}).items():
            before, options = self.previous(name), questions()[name].options
            changed = before is not None and before != answer
            if changed or not options or "action" in options[answer]:
                notable.append(
                    (label_of(name), in_words(name, answer), in_words(name, before) if changed else None)
                )
        return notable


@dataclass(frozen=True)
class Record:
    """All that a reviewer decides on."""

    inspection: Inspection
    fingerprint: str
    bearings: list[Comparison]
    findings: list[Finding]
    cleared: Sequence[Finding]
    not_visited: Sequence[Position]
    other_photos: list[Photo]
    revisions: list[Revision]
    steps: Sequence[ReviewStep]
    changed_since_approval: bool


def record_of(session: Session, inspection: Inspection) -> Record:
    # First, so that a change while the rest is read refuses the approval rather than slipping through it.
    fingerprint = queries.fingerprint(session, inspection)
    every = queries.readings_of(session, inspection)
    readings = [reading for reading in every if not reading.superseded]
    earlier = _earlier(session, inspection)
    findings = queries.open_findings_by_inspection(session, [inspection.id])[inspection.id]
    visits = {inspection.uuid, *(each.inspection.uuid for rows in earlier.values() for each in rows)}
    photos = defaultdict(list)
    for photo in session.scalars(sa.select(Photo).where(Photo.record.in_(visits)).order_by(Photo.taken_at)):
        photos[photo.record, photo.position_id].append(photo)
    bearings = [
        Comparison(
            reading,
            earlier[reading.id],
            [finding for finding in findings if finding.unit_id == reading.unit_id],
            photos.pop((inspection.uuid, reading.position_id), []),
            [p for each in earlier[reading.id] for p in photos[each.inspection.uuid, reading.position_id]],
        )
        for reading in readings
    ]
    return Record(
        inspection,
        fingerprint,
        bearings,
        findings,
        queries.cleared_findings(session, inspection),
        _not_visited(session, inspection, {reading.position_id for reading in readings}),
        [photo for (record, _), group in photos.items() if record == inspection.uuid for photo in group],
        revisions(every, inspection.bridge.timezone),
        queries.steps_of(session, inspection),
        queries.changed_since_approval(session, inspection),
    )


def _earlier(session: Session, inspection: Inspection) -> dict[int, list[Observation]]:
    """By the id of each reading. A visit that did not reach the bearing is passed over."""
    own, same_kind = aliased(Observation), Inspection.kind == inspection.kind
    newest = (Observation.observed_at.desc(), Observation.id.desc())
    ranked = (
        sa.select(
            own.id.label("own_id"),
            Observation.id,
            same_kind.label("same_kind"),
            sa.func.row_number().over(partition_by=own.id, order_by=newest).label("place"),
            sa.func.row_number()
            .over(partition_by=(own.id, Inspection.kind), order_by=newest)
            .label("in_kind"),
        )
        .select_from(own)
        .join(Observation, Observation.position_id == own.position_id)
        .join(Inspection, Inspection.id == Observation.inspection_id)
        .where(own.inspection_id == inspection.id, ~own.superseded, Inspection.id != inspection.id)
        .where(Observation.observed_at <= own.observed_at, ~Observation.superseded)
        .where(Observation.not_reached.is_(None))
        .subquery()
    )
    query = (
        sa.select(ranked.c.own_id, Observation)
        .join(Observation, Observation.id == ranked.c.id)
        .options(joinedload(Observation.inspection))
        .where(sa.or_(ranked.c.place == 1, sa.and_(ranked.c.same_kind, ranked.c.in_kind == 1)))
        .order_by(ranked.c.place)
    )
    found = defaultdict(list)
    for own_id, observation in session.execute(query):
        found[own_id].append(observation)
    return found


def _not_visited(session: Session, inspection: Inspection, visited: set[int]) -> list[Position]:
    in_service = (
        sa.select(Position)
        .join(Unit, Unit.position_id == Position.id)
        .join(UnitState, UnitState.unit_id == Unit.id)
        .join(Support, Support.id == Position.support_id)
        .options(joinedload(Position.support))
        .where(UnitState.bridge_id == inspection.bridge_id, Unit.installed <= inspection.day)
        .order_by(Support.ordinal, Position.ordinal)
    )
    return [position for position in session.scalars(in_service) if position.id not in visited]
