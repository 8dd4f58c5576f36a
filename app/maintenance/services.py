"""Orders for the greasing and oil changes on the schedule: one live order of each kind on a bridge."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import timedelta
from typing import Any

import sqlalchemy as sa

from app.core.chunking import chunks
from app.core.context import Context
from app.core.db import lock_all
from app.maintenance import policy, records
from app.maintenance.models import KINDS, TO_DO, Status, WorkOrder
from app.register.models import Bridge, Unit
from app.scheduling.models import Duty
from app.web.formatting import counted, day

_IDS: sa.BindParameter[list[int]] = sa.bindparam("ids", expanding=True)
# The kind is hidden in an expression, since its index would tempt the planner to scan the fleet.
_IS_COMING = sa.and_((Duty.kind + "").in_(policy.SERVICES), Duty.overdue_at <= sa.bindparam("horizon"))
_DUTIES = sa.select(Duty.__table__).where(Duty.bridge_id.in_(_IDS), _IS_COMING).order_by(Duty.due)
# Nearly every upload changes a duty, and for most bridges this one query is all that follows.
_CONCERNED = sa.union(
    sa.select(Duty.bridge_id).where(Duty.bridge_id.in_(_IDS), _IS_COMING),
    sa.select(WorkOrder.bridge_id).where(
        WorkOrder.bridge_id.in_(_IDS), WorkOrder.unit_ids.is_not(None), (WorkOrder.status + "").in_(TO_DO)
    ),
)
_ORDERS = (
    sa.select(WorkOrder)
    .where(WorkOrder.bridge_id.in_(_IDS), WorkOrder.unit_ids.is_not(None))
    .execution_options(populate_existing=True)
)


def follow_duties(ctx: Context, *, bridge_ids: Collection[int]) -> None:
    """Callers hold the bridges' locks. Running it again changes nothing."""
    ctx.session.flush()
    connection, horizon = ctx.session.connection(), {"horizon": ctx.now + _lead(ctx)}
    concerned = [
        bridge_id
        for ids in chunks(bridge_ids)
        for bridge_id in connection.scalars(_CONCERNED, {"ids": ids, **horizon})
    ]
    for ids in chunks(concerned):
        duties, orders = defaultdict(list), defaultdict(list)
        for duty in connection.execute(_DUTIES, {"ids": ids, **horizon}):
            duties[duty.bridge_id, duty.kind].append(duty)
        for order in ctx.session.scalars(_ORDERS, {"ids": ids}):
            orders[order.bridge_id, order.kind].append(order)
        # One flush for all the new orders, since an import may raise thousands.
        with ctx.session.no_autoflush:
            for key in sorted({*duties, *orders}):
                _follow(ctx, duties[key], orders[key])
        ctx.session.flush()


def raise_coming_services(ctx: Context) -> None:
    """The job, for duties that the passing of time has brought near. Commits as it goes."""
    same = (WorkOrder.bridge_id == Duty.bridge_id, WorkOrder.kind == Duty.kind)
    covered = sa.exists().where(*same, WorkOrder.closed_at.is_(None), WorkOrder.serves_until >= Duty.due)
    waiting = sa.select(Duty.bridge_id).where(_IS_COMING, ~covered).distinct()
    for ids in chunks(ctx.session.scalars(waiting, {"horizon": ctx.now + _lead(ctx)}).all(), 100):
        lock_all(ctx.session, Bridge, ids)
        follow_duties(ctx, bridge_ids=ids)
        ctx.session.commit()


def _lead(ctx: Context) -> timedelta:
    """To the end of the due day."""
    return timedelta(days=ctx.settings.house.work.service_lead_days + 1)


def _follow(ctx: Context, duties: Sequence[Any], orders: Sequence[WorkOrder]) -> None:
    live = next((order for order in orders if not order.closed_at), None)
    cancelled = [order for order in orders if order.status == Status.CANCELLED]
    owed = [(duty, left) for duty in duties if (left := _not_waived(duty, cancelled))]
    if live and not live.is_to_do:
        return
    if not owed:
        if live:
            records.withdraw(ctx, live, "The schedule no longer asks for it.")
        return
    first = owed[0][0]
    unit_ids = sorted(set().union(*(ids for _, ids in owed)))
    values = {
        "unit_ids": unit_ids,
        "serves_until": owed[-1][0].due,
        "crew_id": first.crew_id if first.assigned else None,
    }
    if live is None:
        types = set(ctx.session.scalars(sa.select(Unit.type).where(Unit.id.in_(unit_ids)).distinct()))
        bridge = ctx.session.get_one(Bridge, first.bridge_id)
        order = records.new_order(ctx, bridge, types, kind=first.kind, due=first.due, **values)
        records.note(ctx, order, _scope(order))
        return
    if "due" not in live.chosen:
        values |= {"due": first.due, "overdue_at": first.overdue_at}
    if records.follow(live, values) & {"unit_ids", "due"}:
        records.note(ctx, live, _scope(live))


def _not_waived(duty: Any, cancelled: Sequence[WorkOrder]) -> set[int]:
    """A cancelled order is not raised again for the same turn of the same units."""
    waived = (order.unit_ids or () for order in cancelled if duty.due <= order.serves_until)
    return set(duty.unit_ids).difference(*waived)


def _scope(order: WorkOrder) -> str:
    bearings = counted(len(order.unit_ids or ()), "bearing")
    return f"On the schedule: {KINDS[order.kind].lower()} of {bearings}, due {day(order.due)}."
