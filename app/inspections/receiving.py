"""Storing inspections exactly once. Several are stored together for little more than the cost of one."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from marshmallow import ValidationError

from analytics.vocabulary import DutyKind
from app.core import events
from app.core.clock import local_day
from app.core.context import Actor, Context
from app.core.db import begin_writing
from app.core.errors import Conflict
from app.inspections.assessing import reassess
from app.inspections.models import Finding, Inspection, Observation
from app.inspections.placing import Place, Places, clock_error, clock_warning
from app.register.models import Bridge, Position

# The receipt, and whether the inspection was new.
Outcome = tuple[dict[str, Any], bool]

_OTHER_CONTENT = (
    "An inspection with this id is already stored, with other content. Send this one under a new id."
)
_LABELLED = sa.select(Position.label_code, Bridge.code).join(Bridge, Bridge.id == Position.bridge_id)
_LABELLED = _LABELLED.where(Position.label_code.in_(sa.bindparam("labels", expanding=True)))
_BRIDGES = (
    sa.select(Bridge.id, Bridge.code, Bridge.timezone, Bridge.retired_at)
    .where(Bridge.code.in_(sa.bindparam("codes", expanding=True)))
    .order_by(Bridge.id)
    .with_for_update(key_share=True)
)
_STORED = sa.select(Inspection.uuid, Inspection.content_hash, Inspection.receipt).where(
    Inspection.uuid.in_(sa.bindparam("uuids", expanding=True))
)
_INSERT_INSPECTIONS = sa.insert(Inspection).returning(Inspection.uuid, Inspection.id)
_INSERT_OBSERVATIONS = sa.insert(Observation)
_SET_RECEIPT = sa.update(Inspection).where(Inspection.id == sa.bindparam("key"))


@dataclass(frozen=True, slots=True)
class Submission:
    uuid: UUID
    # What InspectionSchema loaded.
    values: Mapping[str, Any]
    author: Actor | None
    received_at: datetime


@dataclass(slots=True)
class _Accepted:
    submission: Submission
    inspection: dict[str, Any]
    places: list[Place]
    rows: list[dict[str, Any]]
    receipt: dict[str, Any] = field(default_factory=dict)


def receive(ctx: Context, submissions: Sequence[Submission]) -> list[Outcome | Exception]:
    """Store and assess them. One that is refused gets its error in place of a receipt, and stores nothing."""
    begin_writing(ctx.session)
    ctx.session.flush()
    bridges = _lock_bridges(ctx, submissions)
    places = Places.of_bridges(ctx.session, {bridge.id for bridge in bridges if bridge})
    found = ctx.session.connection().execute(_STORED, {"uuids": [each.uuid for each in submissions]})
    stored = {uuid: (digest, receipt or {}) for uuid, digest, receipt in found}
    outcomes: list[Outcome | Exception] = []
    accepted = []
    for submission, bridge in zip(submissions, bridges, strict=True):
        digest = content_hash(submission.values)
        # Before anything is judged: a resend gets its receipt even if the bearing has since been retired.
        if earlier := stored.get(submission.uuid):
            outcomes.append((earlier[1], False) if earlier[0] == digest else Conflict(_OTHER_CONTENT))
        elif bridge is None:
            outcomes.append(
                ValidationError({"bridge": [f"There is no bridge {submission.values['bridge']}."]})
            )
        else:
            try:
                accepted.append(_accept(submission, digest, bridge, places[bridge.id]))
            except ValidationError as error:
                outcomes.append(error)
            else:
                stored[submission.uuid] = digest, accepted[-1].receipt
                outcomes.append((accepted[-1].receipt, True))
    if accepted:
        _store(ctx, accepted)
    return outcomes


def content_hash(values: Mapping[str, Any]) -> str:
    """Blind to blanks, key order and the time of sending, so a later release computes the same hash."""

    def canonical(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {k: canonical(v) for k, v in value.items() if v is not None and k != "sent_at"}
        if isinstance(value, list):
            return [canonical(item) for item in value]
        if isinstance(value, datetime):
            return (value.astimezone(UTC) if value.tzinfo else value).isoformat()
        return float(value) if type(value) is int else value

    return hashlib.sha256(json.dumps(canonical(values), sort_keys=True, default=str).encode()).hexdigest()


def _lock_bridges(ctx: Context, submissions: Sequence[Submission]) -> list[Any]:
    """By its labels if a record has them, since a bridge may be renumbered while a tablet is away."""
    connection = ctx.session.connection()
    labels = [each.values["observations"][0].get("label_code") for each in submissions]
    owners = {}
    if any(labels):
        owners = {row[0]: row[1] for row in connection.execute(_LABELLED, {"labels": labels})}
    codes = [
        owners.get(label, each.values["bridge"]) for label, each in zip(labels, submissions, strict=True)
    ]
    by_code = {bridge.code: bridge for bridge in connection.execute(_BRIDGES, {"codes": codes})}
    return [by_code.get(code) for code in codes]


def _accept(submission: Submission, digest: str, bridge: Any, known: Places) -> _Accepted:
    values, now = submission.values, submission.received_at
    behind = clock_error(values.get("sent_at"), now)
    places, rows = known.place_all(values["observations"], bridge, now, behind)
    warning = clock_warning(behind, rows)
    inspection = {
        "uuid": submission.uuid,
        "bridge_id": bridge.id,
        "kind": values.get("kind") or DutyKind.ROUTINE.value,
        "day": local_day(max(row["observed_at"] for row in rows), bridge.timezone),
        "author_id": submission.author and submission.author.id,
        "received_at": now,
        "notes": values.get("notes"),
        "form_version": values.get("form_version"),
        "clock_warning": warning,
        "content_hash": digest,
    }
    receipt = {
        "id": str(submission.uuid),
        "bridge": bridge.code,
        "received_at": now.isoformat(),
        "observations": len(rows),
        "findings": [],
        "warnings": [warning] if warning else [],
    }
    return _Accepted(submission, inspection, places, rows, receipt)


def _store(ctx: Context, accepted: Sequence[_Accepted]) -> None:
    connection = ctx.session.connection()
    inspections = [each.inspection | {"receipt": each.receipt} for each in accepted]
    ids = {row[0]: row[1] for row in connection.execute(_INSERT_INSPECTIONS, inspections)}
    rows = [row | {"inspection_id": ids[each.submission.uuid]} for each in accepted for row in each.rows]
    connection.execute(_INSERT_OBSERVATIONS, rows)
    findings = reassess(ctx, {row["unit_id"] for row in rows})
    for each in accepted:
        inspection_id = ids[each.submission.uuid]
        if found := _receipt_findings(findings, each.places):
            each.receipt["findings"] = found
            connection.execute(_SET_RECEIPT, {"key": inspection_id, "receipt": each.receipt})
        as_author = Context(ctx.session, ctx.settings, ctx.now, each.submission.author)
        events.inspection_received.send(as_author, inspection_id=inspection_id)


def _receipt_findings(findings: Sequence[Finding], places: Sequence[Place]) -> list[dict[str, Any]]:
    by_position = {place.position_id: place for place in places}
    return [
        {
            "support": place.support,
            "bearing": place.bearing,
            **{name: getattr(finding, name) for name in ("code", "action", "immediate", "message", "basis")},
        }
        for finding in findings
        if (place := by_position.get(finding.position_id))
    ]
