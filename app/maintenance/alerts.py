"""Telling people about an order, in their inbox and by email."""

import sqlalchemy as sa

from app.accounts.models import User
from app.core.context import Context, Role
from app.maintenance.models import WorkOrder
from app.notifications.sending import notify
from app.web.formatting import day


def tell_crew(ctx: Context, order: WorkOrder, news: str, detail: str | None) -> None:
    """The assignee, the crew, and anyone who has reported on it."""
    crew = order.crew_in_charge
    named = {order.assignee_id, *(report.author_id for report in order.reports)} - {None}
    _tell(ctx, order, sa.or_(User.id.in_(named), User.crew_id == crew.id if crew else sa.false()), news, detail)


def tell_engineers(ctx: Context, order: WorkOrder, news: str, detail: str | None) -> None:
    _tell(ctx, order, User.role.in_((Role.ENGINEER.value, Role.ADMIN.value)), news, detail)


def _tell(ctx: Context, order: WorkOrder, who: sa.ColumnElement[bool], news: str, detail: str | None) -> None:
    user_ids = set(ctx.session.scalars(sa.select(User.id).where(who, User.active))) - {ctx.user_id}
    facts = f"{order.priority.capitalize()} priority, due {day(order.due)}."
    notify(
        ctx,
        sorted(user_ids),
        f"{order.title} on {order.place} {news}",
        f"{facts}\n\n{detail}" if detail else facts,
        f"/work-orders/{order.id}",
        f"work-order:{order.id}:{order.version}",
    )
