"""Simulated photos: each bearing with an open finding, at its last visit and the routine one before."""

from dataclasses import replace
from datetime import timedelta
from uuid import uuid5

import sqlalchemy as sa

from app.core.context import Context
from app.inspections.models import Finding, Inspection, Observation
from app.photos.simulated import simulated_photo
from app.photos.storing import store_photo

DEMO_ORDER = 10

_RUST = {"kind": "circle", "x1": 0.37, "y1": 0.66, "x2": 0.49, "y2": 0.66}
_CRACK = {"kind": "arrow", "x1": 0.9, "y1": 0.88, "x2": 0.75, "y2": 0.77}


def populate(ctx: Context) -> None:
    open_findings = sa.select(Finding).where(Finding.closed_at.is_(None)).order_by(Finding.id)
    latest = {
        f.observation.unit_id: f.observation for f in ctx.session.scalars(open_findings) if f.observation
    }
    for seen in latest.values():
        earlier = (
            sa.select(Observation)
            .join(Inspection)
            .where(Observation.unit_id == seen.unit_id, Observation.observed_at < seen.observed_at)
            .where(Inspection.kind == "routine")
            .order_by(Observation.observed_at.desc())
        )
        for observation in (seen, *ctx.session.scalars(earlier.limit(1))):
            _photograph(ctx, observation)


def _photograph(ctx: Context, seen: Observation) -> None:
    position, unit, visit = seen.position, seen.unit, seen.inspection
    rusty, cracked = seen.corrosion not in (None, "none"), seen.adjacent_damage not in (None, "none")
    picture = simulated_photo(
        position.id,
        f"{position.bridge.code} {position.title}, {visit.day:%b %Y}",
        bearing_type=unit.type,
        offset=(seen.longitudinal_mm or 0) / (unit.capacity_mm or 100),
        rusty=rusty,
        cracked=cracked,
    )
    values = {
        "record": visit.uuid,
        "label_code": position.label_code,
        "question": "adjacent_damage" if cracked else "corrosion" if rusty else None,
        "annotations": [_RUST] * rusty + [_CRACK] * cracked,
        "taken_at": seen.observed_at + timedelta(minutes=1),
    }
    as_sent = replace(ctx, now=visit.received_at, user=visit.author.actor if visit.author else None)
    store_photo(as_sent, uuid5(visit.uuid, position.label_code), picture, values)
