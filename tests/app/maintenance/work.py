"""Acting as a crew on work orders. Each call commits."""

import json
from collections import defaultdict
from datetime import UTC, datetime
from functools import cache
from uuid import uuid4

import sqlalchemy as sa

from app.core.tasks import TaskResult
from app.maintenance.models import WorkOrder
from app.maintenance.orders import plan_order
from app.maintenance.tasks import WORK_ORDERS
from app.maintenance.verifying import verify_order
from app.photos.simulated import simulated_photo
from app.photos.storing import store_photo
from tests.support.fleet import inspect

# Steel on steel, so it is greased.
ROCKER = {"type": "rocker", "sliding_material": None}


def orders(ctx):
    ctx.session.flush()
    ctx.session.expire_all()
    return ctx.session.scalars(sa.select(WorkOrder).order_by(WorkOrder.id)).all()


def summary(ctx):
    return [(order.kind, order.status) for order in orders(ctx)]


def history(order):
    return " ".join(entry.text for entry in order.history).replace("\u00a0", " ")


def task_for(ctx, order, optional=False):
    """The form as a tablet would download it now."""
    tasks = WORK_ORDERS.offer(ctx, [order.bridge_id])
    return next(task for task in tasks if task.key.startswith(f"{order.id}:") and task.optional == optional)


def filled_in(task, **answers):
    asked = [
        each for each in task.questions if each.kind == "check" or (each.required and each.kind == "text")
    ]
    return {each.name: True if each.kind == "check" else "As found" for each in asked} | answers


@cache
def picture():
    return simulated_photo(1, "Test", width=64)


def send(ctx, task, done_at=None, photos=("before", "after"), **answers):
    """Returns what the crew is told."""
    when = datetime.fromisoformat(done_at).replace(tzinfo=UTC) if done_at else ctx.now
    result = TaskResult(id=uuid4(), key=task.key, done_at=when, answers=filled_in(task, **answers))
    told = WORK_ORDERS.submit(ctx, result)
    for question in photos:
        store_photo(ctx, uuid4(), picture(), {"record": result.id, "question": question})
    ctx.session.commit()
    return told


def complete(ctx, order, done_at=None, **answers):
    return send(ctx, task_for(ctx, order), done_at, **answers)


def verify(ctx, order, outcome="mended", **values):
    try:
        verify_order(ctx, order.id, outcome=outcome, **values)
        ctx.session.commit()
    finally:
        ctx.session.rollback()


def order_for(ctx, position, kind=None, **seen):
    """The order that this reading of 10 March raises, turned into work of this kind."""
    inspect(ctx, position, **seen)
    order = orders(ctx)[-1]
    plan_order(ctx, order.id, {"kind": kind})
    ctx.session.commit()
    return order


def calendar(command, until):
    """{kind: [dates]}, as `bearingbook due` prints it."""
    dates = defaultdict(list)
    for entry in json.loads(command("due", "--json", "--to", until).output):
        dates[entry["kind"]].append(entry["due"])
    return dates
