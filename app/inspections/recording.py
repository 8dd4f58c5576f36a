"""Storing an inspection exactly once, and correcting it without overwriting anything."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from marshmallow import ValidationError

from analytics.vocabulary import DutyKind
from app.core import events
from app.core.changes import log_change
from app.core.clock import as_utc, local_day
from app.core.context import Context
from app.core.db import begin_writing, fetch, lock, upsert
from app.core.errors import Conflict, Refused
from app.inspections.assessing import reassess
from app.inspections.history import MOVEMENT_FIELDS
from app.inspections.models import Finding, Inspection, Observation
from app.inspections.placing import Place, Places, check_in_service, clock_error, true_time
from app.inspections.schemas import VALUE_FIELDS
from app.register.models import Bridge, Position

_OTHER_CONTENT = (
    "An inspection with this id is already stored, with other content. Send this one under a new id."
)
_BRIDGE = sa.select(Bridge.id, Bridge.code, Bridge.timezone, Bridge.retired_at).with_for_update(
    key_share=True
)
_BRIDGE_BY_CODE = _BRIDGE.where(Bridge.code == sa.bindparam("code"))
_STORED = sa.select(Inspection.content_hash, Inspection.receipt).where(
    Inspection.uuid == sa.bindparam("uuid")
)


def record_inspection(ctx: Context, uuid: UUID, values: Mapping[str, Any]) -> tuple[dict[str, Any], bool]:
    """Store and assess what InspectionSchema loaded. Returns the receipt, and whether it was new."""
    digest = content_hash(values)
    begin_writing(ctx.session)
    connection = ctx.session.connection()
    bridge = _lock_bridge(ctx, values)
    # Before anything is judged: a resend gets its receipt even if the bearing has since been retired.
    if stored := connection.execute(_STORED, {"uuid": uuid}).first():
        if stored.content_hash != digest:
            raise Conflict(_OTHER_CONTENT)
        return dict(stored.receipt or {}), False
    if bridge is None:
        raise ValidationError({"bridge": [f"There is no bridge {values['bridge']}."]})

    behind = clock_error(values.get("sent_at"), ctx.now)
    places, rows = place_observations(ctx, bridge, values["observations"], behind)
    warning = _clock_warning(behind, rows)
    inspection = {
        "uuid": uuid,
        "bridge_id": bridge.id,
        "kind": values.get("kind") or DutyKind.ROUTINE.value,
        "day": local_day(max(row["observed_at"] for row in rows), bridge.timezone),
        "author_id": ctx.user_id,
        "received_at": ctx.now,
        "notes": values.get("notes"),
        "form_version": values.get("form_version"),
        "clock_warning": warning,
        "content_hash": digest,
    }
    insert = upsert(ctx.session, Inspection).on_conflict_do_nothing().returning(Inspection.id)
    inspection_id = connection.scalar(insert, inspection)
    if inspection_id is None:
        raise Conflict(_OTHER_CONTENT)
    connection.execute(sa.insert(Observation), [{**row, "inspection_id": inspection_id} for row in rows])
    findings = reassess(ctx, {row["unit_id"] for row in rows})
    receipt = {
        "id": str(uuid),
        "bridge": bridge.code,
        "received_at": ctx.now.isoformat(),
        "observations": len(rows),
        "findings": _receipt_findings(findings, places),
        "warnings": [warning] if warning else [],
    }
    connection.execute(sa.update(Inspection).where(Inspection.id == inspection_id), {"receipt": receipt})
    events.inspection_received.send(ctx, inspection_id=inspection_id)
    return receipt, True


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


def place_observations(
    ctx: Context, bridge: Any, observations: Sequence[Mapping[str, Any]], behind: timedelta | None = None
) -> tuple[list[Place], list[dict[str, Any]]]:
    """Each observation's place and its row to insert, or one error that names every fault."""
    known = Places(ctx.session, bridge.id)
    places, rows, errors = [], [], {}
    for index, observation in enumerate(observations):
        try:
            place = known.find(observation)
            rows.append(observation_row(observation, place, bridge, ctx.now, behind))
            places.append(place)
        except ValidationError as error:
            errors[index] = error.messages
    if errors:
        raise ValidationError({"observations": errors})
    return places, rows


def observation_row(
    observation: Mapping[str, Any], place: Place, bridge: Any, now: datetime, behind: timedelta | None = None
) -> dict[str, Any]:
    claimed = as_utc(observation["observed_at"], bridge.timezone)
    observed_at = true_time(claimed, place, bridge.timezone, now, behind)
    check_in_service(place, observed_at, bridge.retired_at)
    return {
        **{name: observation.get(name) for name in VALUE_FIELDS},
        "answers": observation.get("answers") or None,
        "position_id": place.position_id,
        "unit_id": place.unit_at(observed_at),
        "observed_at": observed_at,
        "device_observed_at": None if observed_at == claimed else claimed,
    }


def revise_observation(
    ctx: Context, observation_id: int, values: Mapping[str, Any], reason: str, *, assess: bool = True
) -> Observation:
    """A new revision with these values laid over the old one's. With `assess` off, call `reassess`."""
    old = fetch(ctx.session, Observation, observation_id)
    bridge = lock(ctx.session, Bridge, old.position.bridge_id)
    ctx.session.refresh(old)
    if old.superseded:
        raise Conflict("Someone has corrected this reading meanwhile. Open the latest revision.")
    before = {name: getattr(old, name) for name in (*VALUE_FIELDS, "observed_at")}
    merged = {name: values.get(name, value) for name, value in before.items()}
    merged |= {"support": old.position.support.name, "bearing": old.position.name}
    row = observation_row(merged, Places(ctx.session, bridge.id).find(merged), bridge, ctx.now)
    changed = [name for name in before if row[name] != before[name]]
    if not changed:
        raise Refused("Nothing differs from the reading as it stands.")
    if "observed_at" not in changed:
        row |= {"unit_id": old.unit_id, "device_observed_at": old.device_observed_at}
    new = Observation(
        **row,
        inspection_id=old.inspection_id,
        revises_id=old.id,
        revised_by_id=ctx.user_id,
        revised_at=ctx.now,
        revision_reason=reason,
        # An exclusion was about the old movement; corrected figures count again.
        excluded_reason=None if set(changed) & set(MOVEMENT_FIELDS) else old.excluded_reason,
    )
    old.superseded = True
    ctx.session.add(new)
    log_change(
        ctx,
        "corrected",
        new,
        f"a reading of {old.position.full_title}",
        bridge_id=bridge.id,
        before={name: before[name] for name in changed},
        after={name: row[name] for name in changed},
        reason=reason,
    )
    if "observed_at" in changed:
        current = (Observation.inspection_id == old.inspection_id, ~Observation.superseded)
        latest = ctx.session.execute(
            sa.select(sa.func.max(Observation.observed_at)).where(*current)
        ).scalar_one()
        old.inspection.day = local_day(latest, bridge.timezone)
    if assess:
        reassess(ctx, {old.unit_id, new.unit_id})
    return new


def _lock_bridge(ctx: Context, values: Mapping[str, Any]) -> Any:
    """By its labels if the record has them, since a bridge may be renumbered while a tablet is away."""
    connection = ctx.session.connection()
    if label := values["observations"][0].get("label_code"):
        owner = sa.select(Position.bridge_id).where(Position.label_code == label).scalar_subquery()
        if bridge := connection.execute(_BRIDGE.where(Bridge.id == owner)).first():
            return bridge
    return connection.execute(_BRIDGE_BY_CODE, {"code": values["bridge"]}).first()


def _clock_warning(behind: timedelta | None, rows: Sequence[Mapping[str, Any]]) -> str | None:
    moved = any(row["device_observed_at"] for row in rows)
    if not behind and not moved:
        return None
    fault = "was wrong when the readings were taken"
    if behind:
        hours = abs(behind) / timedelta(hours=1)
        size = f"{hours / 24:.0f} days" if hours > 48 else f"{hours:.1f} hours"
        fault = f"was {size} {'slow' if behind > timedelta(0) else 'fast'} when it sent this"
    done = (
        "The times were adjusted; the tablet's own are kept" if moved else "The times stand as it gave them"
    )
    return f"The tablet's clock {fault}. {done}. Check them."


def _receipt_findings(findings: Sequence[Finding], places: Sequence[Place]) -> list[dict[str, Any]]:
    by_position = {place.position_id: place for place in places}
    return [
        {
            "support": by_position[finding.position_id].support,
            "bearing": by_position[finding.position_id].bearing,
            **{name: getattr(finding, name) for name in ("code", "action", "immediate", "message", "basis")},
        }
        for finding in findings
    ]
