"""Routes for installation records."""

from typing import Any
from uuid import UUID

from app.core.context import Role
from app.core.db import db, fetch
from app.core.runtime import context
from app.installation import schemas
from app.installation.models import Installation
from app.installation.queries import installation_query
from app.installation.recording import concede, record_visit
from app.register.models import Position
from app.web.access import requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("installation", __name__, "How units were set, and their baselines")

Values = dict[str, Any]


@api.get("/installations")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.InstallationFilterSchema), location="query")
@api.response(200, page_of(schemas.InstallationSchema))
def list_installations(args: Values) -> Values:
    """Installation records, the latest first."""
    return api_page(installation_query(given(args)), args)


@api.get("/installations/<int:installation_id>")
@requires(Role.VIEWER)
@api.response(200, schemas.WholeInstallationSchema)
def get_installation(installation_id: int) -> Installation:
    """A record with its checks and visits."""
    return fetch(db.session, Installation, installation_id)


@api.put("/bearings/<int:position_id>/installation/<uuid:visit_id>")
@requires(Role.INSPECTOR)
@api.arguments(schemas.VisitInputSchema)
@api.response(201, schemas.WholeInstallationSchema)
@api.alt_response(200, schema=schemas.WholeInstallationSchema, description="It was stored before.")
def put_visit(values: Values, position_id: int, visit_id: UUID) -> tuple[Installation, int]:
    """Record the form for the unit that is installed now, under an id of your own. Safe to resend."""
    unit = fetch(db.session, Position, position_id).unit
    visit, is_new = committed(record_visit(context(), unit.id, visit_id, **values))
    return visit.installation, 201 if is_new else 200


@api.post("/installations/<int:installation_id>/accept")
@requires(Role.ENGINEER)
@api.arguments(schemas.ConcessionSchema)
@api.response(200, schemas.WholeInstallationSchema)
def accept(values: Values, installation_id: int) -> Installation:
    """Accept by concession an installation that did not pass."""
    return committed(concede(context(), installation_id, **values))
