"""Simulated lots: accepted, accepted by concession, rejected and still under test."""

import io
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from random import Random
from typing import Any

import sqlalchemy as sa
from PIL import Image, ImageDraw

from app.acceptance import simulated
from app.acceptance.certificates import attach
from app.acceptance.lots import decide_lot, open_lot
from app.acceptance.models import Decision, Lot
from app.acceptance.results import add_results
from app.core.clock import start_of_day
from app.core.context import Context
from app.register.bearings import edit_unit
from app.register.models import Bridge, Unit

DEMO_ORDER = 20

Readings = Mapping[str, Mapping[str, Any]]


def populate(ctx: Context) -> None:
    _new_bridge(ctx)
    recent = replace(ctx, now=ctx.now - timedelta(days=9))
    pads = _pads(recent, "PAD-41", 24, "Station Road bridge: new pads")
    soft = {"general": simulated.ELASTOMERIC_READINGS["general"] | {"deflection_mm": 3.3, "sound": False}}
    _record(recent, pads, soft, "PAD-41-24")
    _record(
        recent, pads, {k: v for k, v in simulated.ELASTOMERIC_READINGS.items() if k != "general"}, "Test pair"
    )
    reason = "Simulated: one pad was soft and bulged unevenly. IRICEN 5.7.4 rejects the whole lot."
    decide_lot(recent, pads.id, Decision.REJECTED, reason)
    _record(
        ctx,
        _pads(ctx, "PAD-42", 8, "Mill Stream bridge: new pads"),
        {"moulded": simulated.ELASTOMERIC_READINGS["moulded"]},
        "Piece 1",
    )
    _stus(ctx)


def _new_bridge(ctx: Context) -> None:
    of_bridge = sa.select(Unit).join(Bridge).where(Bridge.code == "SIM-30", Unit.fixity != "fixed")
    units = ctx.session.scalars(of_bridge.order_by(Unit.id)).all()
    for unit in units:
        edit_unit(ctx, unit, {"lot": "NTL-1"})
    then = _before(ctx, units[0].installed)
    lot = _open(
        then,
        "spherical",
        units[0].manufacturer,
        "NTL-1",
        simulated.SPHERICAL_LOT | {"size": len(units)},
        "New Town link",
    )
    _record(then, lot, simulated.SPHERICAL_READINGS, units[0].serial or "1")
    _certify(then, lot, "material")
    decide_lot(then, lot.id, Decision.ACCEPTED)
    _certify(then, lot, "conformity")


def _stus(ctx: Context) -> None:
    unit = ctx.session.scalars(sa.select(Unit).where(Unit.type == "stu").order_by(Unit.id).limit(1)).one()
    then = _before(ctx, unit.installed)
    lot = _open(then, "stu", unit.manufacturer, unit.lot, simulated.STU_LOT, unit.bridge.name)
    _record(
        then, lot, {k: v for k, v in simulated.STU_READINGS.items() if k != "seal_wear"}, unit.serial or "1"
    )
    reason = "Simulated: the seals were proved on an earlier order of the same design."
    decide_lot(then, lot.id, Decision.CONCESSION, reason)


def _pads(ctx: Context, name: str, size: int, project: str) -> Lot:
    """With a general inspection of all but the last."""
    lot = _open(
        ctx, "elastomeric", "Simulated Maker B", name, simulated.ELASTOMERIC_LOT | {"size": size}, project
    )
    chance = Random(size)
    for number in range(1, size):
        scatter = {
            "deflection_mm": round(chance.uniform(2.2, 2.6), 2),
            "length_mm": 500 + chance.randrange(1, 6),
        }
        _record(
            ctx, lot, {"general": simulated.ELASTOMERIC_READINGS["general"] | scatter}, f"{name}-{number:02}"
        )
    _certify(ctx, lot, "test")
    return lot


def _before(ctx: Context, installed: date) -> Context:
    return replace(ctx, now=start_of_day(installed - timedelta(days=60), "UTC"))


def _open(
    ctx: Context,
    scheme: str,
    maker: str | None,
    name: str | None,
    particulars: Mapping[str, Any],
    project: str | None,
) -> Lot:
    head = {"manufacturer": maker, "lot": name, "project": project, "notes": "Simulated: no test was made."}
    return open_lot(ctx, head | {"scheme": scheme, "particulars": particulars})


def _record(ctx: Context, lot: Lot, readings: Readings, specimen: str) -> None:
    head = {"specimen": specimen, "tested_on": ctx.today(), "witness": "Demo inspector"}
    add_results(
        ctx, lot.id, [head | {"sheet": sheet, "readings": values} for sheet, values in readings.items()]
    )


def _certify(ctx: Context, lot: Lot, kind: str) -> None:
    page, file = Image.new("L", (600, 200), "white"), io.BytesIO()
    ImageDraw.Draw(page).text((30, 80), f"Simulated {kind} certificate, lot {lot.lot}", "black", font_size=22)
    page.save(file, "PNG")
    attach(ctx, lot.id, file.getvalue(), {"kind": kind, "name": f"Simulated {kind} certificate"})
