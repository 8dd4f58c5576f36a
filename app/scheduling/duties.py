"""Operations on duties: giving them to a crew, and recording greasing and oil changes."""

from collections.abc import Collection
from datetime import date

from marshmallow import ValidationError

from analytics.vocabulary import DutyKind
from app.accounts.users import check_crew
from app.core import events
from app.core.changes import edit, log_change
from app.core.context import Context
from app.core.db import lock, lock_all
from app.core.errors import Conflict, NotFound
from app.core.fields import LARGEST_ID, words
from app.register.models import Bridge
from app.scheduling.models import Duty, Service
from app.scheduling.planning import replan

SERVICE_KINDS = (DutyKind.GREASING, DutyKind.OIL_CHANGE)


def lock_duty(ctx: Context, duty_id: int) -> Duty:
    duty = open_duty(ctx, duty_id)
    lock(ctx.session, Bridge, duty.bridge_id)
    return open_duty(ctx, duty_id)


def open_duty(ctx: Context, duty_id: int) -> Duty:
    duty = ctx.session.get(Duty, duty_id, populate_existing=True) if 0 <= duty_id <= LARGEST_ID else None
    if duty is None:
        raise NotFound("This duty is not open. It has been done, or its date has changed.")
    return duty


def assign_duty(ctx: Context, duty_id: int, crew_id: int | None) -> Duty:
    """With no crew, it goes back to the bridge's usual one."""
    duty = lock_duty(ctx, duty_id)
    check_crew(ctx.session, crew_id)
    values = {"crew_id": crew_id or duty.bridge.crew_id, "assigned": crew_id is not None}
    if edit(ctx, duty, values, duty_label(duty), verb="assigned", bridge_id=duty.bridge_id):
        ctx.session.flush()
        events.duties_changed.send(ctx, bridge_ids=[duty.bridge_id])
    return duty


def assign_duties(ctx: Context, duty_ids: Collection[int], crew_id: int | None) -> None:
    lock_all(ctx.session, Bridge, {open_duty(ctx, duty_id).bridge_id for duty_id in duty_ids})
    for duty_id in duty_ids:
        assign_duty(ctx, duty_id, crew_id)


def record_service(ctx: Context, bridge_id: int, kind: str, unit_ids: Collection[int], day: date) -> None:
    """These units were greased, or had their oil changed, on this day. Their next service counts from it."""
    bridge = lock(ctx.session, Bridge, bridge_id)
    if kind not in SERVICE_KINDS:
        raise Conflict(
            "Only greasing and oil changes are recorded this way. An inspection needs its readings."
        )
    if day > ctx.today(bridge.timezone):
        raise ValidationError({"day": ["Record the work once it has been done."]})
    ctx.session.add_all(Service(unit_id=each, bridge_id=bridge.id, kind=kind, day=day) for each in unit_ids)
    after = {"day": day, "bearings": len(unit_ids)}
    log_change(
        ctx, "recorded", bridge, f"{words(kind).lower()} on {bridge.code}", bridge_id=bridge.id, after=after
    )
    replan(ctx, bridge_ids=[bridge.id])


def duty_label(duty: Duty) -> str:
    return f"the {words(duty.kind).lower()} duty of {duty.bridge.code}, due {duty.due}"
