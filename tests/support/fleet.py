"""Small fleets for tests, made through the product's own operations. Each call commits."""

from uuid import uuid4

import sqlalchemy as sa

from app.inspections.models import Finding, Inspection
from app.inspections.recording import record_inspection
from app.inspections.schemas import InspectionSchema
from app.register.bearings import add_bearing
from app.register.bridges import create_bridge, find_bridge
from app.register.schemas import BridgeEditSchema, PlacedUnitSchema

# Its design range is -10 - 30 = -40 mm to +30 mm, and its travel ±50 mm.
DESIGN = {
    "type": "spherical",
    "fixity": "guided",
    "installed": "2020-03-10",
    "deck": "concrete",
    "expansion_length_m": 60,
    "reference_temp_c": 15,
    "min_temp_c": -10,
    "max_temp_c": 40,
    "irreversible_mm": -10,
    "reversible_mm": 30,
    "capacity_mm": 50,
    "design_rotation_rad": 0.01,
    "height_mm": 150,
    "sliding_material": "PTFE",
}
SOUND = {"locked": False, "corrosion": "none", "adjacent_damage": "none"}


def make_bridge(ctx, code="B1", **values):
    bridge = create_bridge(ctx, BridgeEditSchema().load({"bridge": code, **values}))
    ctx.session.commit()
    return bridge


def make_bearing(ctx, bridge="B1", support="P1", bearing="1", **design):
    """Returns the position, and makes the bridge if need be."""
    owner = find_bridge(ctx.session, bridge) or make_bridge(ctx, bridge)
    values = PlacedUnitSchema().load({**DESIGN, "support": support, "bearing": bearing, **design})
    position = add_bearing(ctx, owner.id, values)
    ctx.session.commit()
    return position


def inspection_body(position, observed_at="2021-03-10T10:00", kind="routine", **values):
    place = {"support": position.support.name, "bearing": position.name, "observed_at": observed_at}
    return {"bridge": position.bridge.code, "kind": kind, "observations": [{**place, **values}]}


def inspect(ctx, position, observed_at="2021-03-10T10:00", kind="routine", **values):
    """One observation as one inspection, which is returned."""
    uuid = uuid4()
    record_inspection(
        ctx, uuid, InspectionSchema().load(inspection_body(position, observed_at, kind, **values))
    )
    ctx.session.commit()
    return ctx.session.scalars(sa.select(Inspection).where(Inspection.uuid == uuid)).one()


def open_findings(ctx, position):
    ctx.session.expire_all()
    query = sa.select(Finding).where(Finding.position_id == position.id, Finding.closed_at.is_(None))
    return {finding.code: finding for finding in ctx.session.scalars(query)}
