"""What users do to an order before its work is done: raise, plan, start and cancel it."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from marshmallow import ValidationError

from app.accounts.models import Crew, User
from app.accounts.users import check_crew
from app.core.changes import edit
from app.core.clock import local_day
from app.core.context import Context, Role
from app.core.db import fetch, lock, lock_all
from app.core.errors import Conflict
from app.inspections.models import Finding
from app.maintenance import alerts, policy, records
from app.maintenance.models import KINDS, TO_DO, Status, WorkOrder
from app.register.bearings import lock_position
from app.register.models import Bridge, Position
from app.web.formatting import day, plain

_LABELS = {
    "kind": "work",
    "priority": "priority",
    "due": "deadline",
    "crew_id": "crew",
    "assignee_id": "assignee",
    "traffic_block": "traffic block",
    "jacking": "jacking",
    "instructions": "instructions",
    "cost": "cost",
    "root_cause": "root cause",
}
# Invoices and explanations often come after the work.
AFTERTHOUGHTS = ("cost", "root_cause")
_NEVER_BLANK = ("kind", "priority", "due")


def raise_order(
    ctx: Context,
    finding_id: int,
    *,
    kind: str | None = None,
    instructions: str | None = None,
    priority: str | None = None,
    due: date | None = None,
    **more: Any,
) -> WorkOrder:
    """The order for a finding. A fault has one live order, so if there is one, it takes these values."""
    finding = fetch(ctx.session, Finding, finding_id)
    position = lock_position(ctx, finding.position_id)
    ctx.session.refresh(finding)
    values = _given({"kind": kind, "instructions": instructions, "priority": priority, "due": due, **more})
    if order := records.live_order(ctx, finding.position_id, finding.code):
        order = records.lock_order(ctx, order.id)
        records.require(order, "changed until that is verified or rejected", *TO_DO)
        if instructions and order.instructions:
            values["instructions"] = f"{order.instructions}\n\n{instructions}"
        order.chosen = sorted({*order.chosen, *values})
        return plan_order(ctx, order.id, values)
    if finding.unit.removed_at and finding.code not in policy.OUTLIVE_THE_UNIT:
        raise Conflict("The unit that this was found on has been replaced. Raise the order on its bearing.")
    suggested = {"kind": policy.kind_for(finding), "priority": policy.priority_for(finding)}
    order = _raise_on(ctx, position, values, suggested | records.fault_values(finding))
    records.add_evidence(ctx, order, finding, position.bridge.timezone)
    return order


def raise_on_bearing(ctx: Context, position_id: int, values: Mapping[str, Any]) -> WorkOrder:
    """Work that no finding asked for, such as a replacement at the end of a unit's working life."""
    if not values.get("kind"):
        raise ValidationError({"kind": ["This is required."]})
    return _raise_on(ctx, lock_position(ctx, position_id), _given(values), {})


def plan_order(ctx: Context, order_id: int, values: Mapping[str, Any]) -> WorkOrder:
    """`values` are some of PlanSchema's."""
    order = records.lock_order(ctx, order_id)
    records.check_version(order, values.get("version"))
    changes = {
        name: value
        for name, value in values.items()
        if name in _LABELS and value != getattr(order, name) and (value or name not in _NEVER_BLANK)
    }
    if set(changes) - set(AFTERTHOUGHTS):
        records.require(order, "planned afresh; only its cost and root cause can change", *TO_DO)
    if "kind" in changes and order.position is None:
        raise ValidationError(
            {"kind": ["A scheduled service keeps its kind. Raise other work on a bearing."]}
        )
    _check_people(ctx, changes)
    if not changes:
        return order
    order.chosen = sorted({*order.chosen, *changes})
    changes = _consequences(ctx, order, changes) | changes
    edit(ctx, order, changes, records.label(order), bridge_id=order.bridge_id)
    order.overdue_at = policy.due_values(order.due, order.bridge.timezone)["overdue_at"]
    order.version += 1
    said = (f"{_LABELS[name]}: {_in_words(ctx, name, value)}" for name, value in changes.items())
    records.sign(ctx, order, f"Changed {'; '.join(said)}")
    ctx.session.flush()
    ctx.session.refresh(order)
    if set(changes) & {"crew_id", "assignee_id", "kind", "due"}:
        alerts.tell_crew(ctx, order, "is yours to do", order.instructions)
    return order


def assign_orders(ctx: Context, order_ids: Collection[int], crew_id: int | None) -> None:
    lock_all(ctx.session, Bridge, {fetch(ctx.session, WorkOrder, each).bridge_id for each in order_ids})
    for order_id in order_ids:
        plan_order(ctx, order_id, {"crew_id": crew_id})


def start_order(ctx: Context, order_id: int) -> WorkOrder:
    order = records.lock_order(ctx, order_id)
    records.require(order, "started", Status.OPEN)
    records.set_status(order, Status.IN_PROGRESS)
    records.log_step(ctx, order, "started")
    return order


def cancel_order(ctx: Context, order_id: int, reason: str, version: int | None = None) -> WorkOrder:
    """Its finding stays open, and its duty stays on the schedule."""
    order = records.lock_order(ctx, order_id)
    records.require(order, "cancelled", *TO_DO)
    records.check_version(order, version)
    records.close(ctx, order, Status.CANCELLED, reason)
    records.log_step(ctx, order, "cancelled", reason)
    alerts.tell_crew(ctx, order, "is cancelled", reason)
    return order


def _raise_on(
    ctx: Context, position: Position, values: Mapping[str, Any], defaults: Mapping[str, Any]
) -> WorkOrder:
    bridge = lock(ctx.session, Bridge, position.bridge_id)
    if position.retired_at or bridge.retired_at:
        raise Conflict("This bearing is retired. Bring it back before ordering work on it.")
    _check_people(ctx, values)
    place = {"position_id": position.id, "unit_id": position.unit.id, "chosen": sorted({"kind", *values})}
    order = records.new_order(ctx, bridge, {position.unit.type}, **{**defaults, **values, **place})
    records.log_step(ctx, order, "raised")
    alerts.tell_crew(ctx, order, "is yours to do", order.instructions)
    return order


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _consequences(ctx: Context, order: WorkOrder, changes: Mapping[str, Any]) -> dict[str, Any]:
    """What follows from a new kind or priority, unless the engineer has said otherwise."""
    follows: dict[str, Any] = {}
    if "kind" in changes and order.unit:
        follows |= policy.site_needs(changes["kind"], {order.unit.type})
    if "priority" in changes and order.position:
        timezone, rank = order.bridge.timezone, policy.PRIORITY_ORDER.index
        if rank(changes["priority"]) < rank(order.priority):
            follows["due"] = min(order.due, policy.deadline(ctx, changes["priority"], ctx.today(timezone)))
        else:
            raised = local_day(order.raised_at, timezone)
            follows["due"] = max(order.due, policy.deadline(ctx, changes["priority"], raised))
    return {
        name: value
        for name, value in follows.items()
        if name not in order.chosen and value != getattr(order, name)
    }


def _check_people(ctx: Context, values: Mapping[str, Any]) -> None:
    check_crew(ctx.session, values.get("crew_id"))
    if values.get("assignee_id"):
        user = ctx.session.get(User, values["assignee_id"])
        if not (user and user.active and user.actor.can(Role.INSPECTOR)):
            raise ValidationError({"assignee_id": ["Choose an active inspector, engineer or admin."]})


def _in_words(ctx: Context, name: str, value: Any) -> str:
    match name:
        case "kind":
            return KINDS[value].lower()
        case "due":
            return day(value)
        case "crew_id":
            return ctx.session.get_one(Crew, value).name if value else "the bridge's usual one"
        case "assignee_id":
            return ctx.session.get_one(User, value).name if value else "nobody"
        case "cost" if value is not None:
            return f"{value:,.2f}"
        case _:
            return plain(value)
