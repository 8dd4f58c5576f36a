"""Orders in the daily digest and in crews' calendar feeds."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from sqlalchemy.orm import selectinload

from app.core.context import Context, Role
from app.maintenance.models import WorkOrder
from app.maintenance.queries import order_query
from app.maintenance.tasks import briefing
from app.notifications.digest import DAYS_AHEAD, Section, section
from app.notifications.feeds import Entry
from app.web.formatting import day


def order_sections(ctx: Context, *, role: str, crew_id: int | None) -> list[Section]:
    def listed(order: int, heading: str, status: str, *conditions: Any) -> Section:
        wanted = {"status": status, **({"crew_id": crew_id} if crew_id else {})}
        query = order_query(wanted, ctx.now).where(*conditions)
        return section(ctx, order, heading, f"/work-orders?{urlencode(wanted)}", query, _line)

    soon = (WorkOrder.overdue_at > ctx.now, WorkOrder.overdue_at <= ctx.now + timedelta(days=DAYS_AHEAD + 1))
    sections = [
        listed(30, "Overdue work orders", "overdue"),
        listed(60, f"Work orders due in the next {DAYS_AHEAD} days", "to_do", *soon),
    ]
    if role in (Role.ENGINEER, Role.ADMIN):
        sections.append(listed(42, "Work to verify", "to_check"))
    return sections


def order_entries(ctx: Context, *, crew_id: int, limit: int) -> list[Entry]:
    query = order_query({"status": "to_do", "crew_id": crew_id}).options(selectinload(WorkOrder.reports))
    return [
        Entry(
            key=f"order-{order.id}",
            due=order.due,
            bridge=order.bridge,
            title=f"{order.title}, {order.position.title}" if order.position else order.title,
            description=briefing(order),
            path=f"/work-orders/{order.id}",
        )
        for order in ctx.session.scalars(query.limit(limit))
    ]


def _line(order: WorkOrder) -> str:
    return f"{order.place}: {order.title}, {order.priority} priority, due {day(order.due)}"
