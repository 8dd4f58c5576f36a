"""Routes for duties, the calendar and unusual events."""

from typing import Any

import sqlalchemy as sa

from app.core.context import Role
from app.core.db import fetch
from app.core.fields import ReasonSchema
from app.core.runtime import context
from app.register.models import Bridge
from app.scheduling import schemas
from app.scheduling.calendar import calendar
from app.scheduling.duties import assign_duty, lock_duty, record_service
from app.scheduling.models import Duty, UnusualEvent
from app.scheduling.queries import duty_query
from app.scheduling.unusual_events import record_event, waive_special
from app.web.access import requires
from app.web.api import ApiBlueprint, PageArgs, api_page, committed, given, list_args, page_of

api = ApiBlueprint("schedule", __name__, "What is due")

Values = dict[str, Any]


@api.get("/duties")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.DutyFilterSchema), location="query")
@api.response(200, page_of(schemas.DutySchema))
def list_duties(args: Values) -> Values:
    """The open duties, the longest overdue first."""
    return api_page(duty_query(given(args), context().now), args)


@api.patch("/duties/<int:duty_id>")
@requires(Role.ENGINEER)
@api.arguments(schemas.AssignmentSchema)
@api.response(200, schemas.DutySchema)
def assign(values: Values, duty_id: int) -> Duty:
    """Give a duty to a crew."""
    return committed(assign_duty(context(), duty_id, values.get("crew_id")))


@api.post("/duties/<int:duty_id>/service")
@requires(Role.ENGINEER)
@api.arguments(schemas.ServiceSchema)
@api.response(204)
def service(values: Values, duty_id: int) -> None:
    """Record a greasing or an oil change that was done without a work order."""
    ctx = context()
    duty = lock_duty(ctx, duty_id)
    record_service(ctx, duty.bridge_id, duty.kind, duty.unit_ids, values["day"])
    ctx.session.commit()


@api.post("/duties/<int:duty_id>/waive")
@requires(Role.ENGINEER)
@api.arguments(ReasonSchema)
@api.response(204)
def waive(values: Values, duty_id: int) -> None:
    """Waive a special inspection."""
    ctx = context()
    waive_special(ctx, duty_id, values["reason"])
    ctx.session.commit()


@api.get("/bridges/<int:bridge_id>/calendar")
@requires(Role.VIEWER)
@api.arguments(schemas.PeriodSchema, location="query")
@api.response(200, schemas.CalendarEntrySchema(many=True))
def bridge_calendar(period: Values, bridge_id: int) -> list[Values]:
    """A bridge's open duties and those that will follow."""
    ctx = context()
    bridge = fetch(ctx.session, Bridge, bridge_id)
    return [entry._asdict() for entry in calendar(ctx, **period, bridge_id=bridge.id)]


@api.get("/events")
@requires(Role.VIEWER)
@api.arguments(PageArgs, location="query")
@api.response(200, page_of(schemas.EventOutSchema))
def list_events(args: Values) -> Values:
    """Unusual events, the latest first."""
    return api_page(sa.select(UnusualEvent).order_by(UnusualEvent.day.desc(), UnusualEvent.id.desc()), args)


@api.post("/events")
@requires(Role.ENGINEER)
@api.arguments(schemas.EventSchema)
@api.response(201, schemas.EventOutSchema)
def create_event(values: Values) -> UnusualEvent:
    """Record an event for the bridges named, those within a circle, or both."""
    return committed(record_event(context(), values))
