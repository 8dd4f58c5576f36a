"""Photos on the pages of a bearing, an inspection and a finding."""

from typing import Any

from flask import render_template, url_for

from app.core.context import Role
from app.core.db import db
from app.inspections.models import Finding, Inspection
from app.photos.models import Photo
from app.photos.queries import photo_query, with_places
from app.register.models import Position
from app.web.layout import can

_LATEST_OF_A_BEARING = 8
_MOST_OF_A_VISIT = 60


def bearing_panel(position: Position, state: object) -> str:
    add = url_for("photos.add_to_bearing", position_id=position.id)
    return _panel("Photos", {"position_id": position.id}, _LATEST_OF_A_BEARING, add=add)


def inspection_panel(inspection: Inspection) -> str:
    add = url_for("photos.add_to_inspection", inspection_id=inspection.id)
    return _panel("Photos", {"record": inspection.uuid}, _MOST_OF_A_VISIT, add=add)


def finding_panel(finding: Finding) -> str:
    if finding.observation is None:
        return ""
    wanted = {"position_id": finding.position_id, "record": finding.observation.inspection.uuid}
    return _panel("Photos from that visit", wanted, _MOST_OF_A_VISIT)


def _panel(heading: str, wanted: dict[str, Any], most: int, add: str | None = None) -> str:
    query, is_one_bearing = photo_query(wanted).limit(most + 1), "position_id" in wanted
    if not is_one_bearing:
        query = with_places(query).order_by(None).order_by(Photo.position_id.nulls_last(), Photo.taken_at)
    photos = db.session.scalars(query).all()
    add = add if can(Role.INSPECTOR) else None
    if not photos and not add:
        return ""
    return render_template(
        "photos/panel.html",
        heading=heading,
        photos=photos[:most],
        place=None if is_one_bearing else "bearing",
        more=url_for("photos.photos", **wanted) if len(photos) > most else None,
        add=add,
    )
