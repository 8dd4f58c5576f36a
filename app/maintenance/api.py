"""Routes for work orders."""

from typing import Any
from uuid import UUID

from app.core.context import Role
from app.core.db import db, fetch
from app.core.fields import ReasonSchema
from app.core.runtime import context
from app.core.tasks import Question
from app.maintenance import orders, reporting, schemas, verifying
from app.maintenance.answers import checklist_of
from app.maintenance.models import WorkOrder, WorkReport
from app.maintenance.queries import order_query
from app.web.access import requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("work_orders", __name__, "Work orders, from raising to verification")

Values = dict[str, Any]


@api.get("/work-orders")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.OrderFilterSchema), location="query")
@api.response(200, page_of(schemas.WorkOrderSchema))
def list_orders(args: Values) -> Values:
    """Live orders by deadline, or closed ones with the latest first."""
    return api_page(order_query(given(args), context().now), args)


@api.get("/work-orders/<int:order_id>")
@requires(Role.VIEWER)
@api.response(200, schemas.WorkOrderDetailSchema)
def get_order(order_id: int) -> WorkOrder:
    """One order with its reports and its history."""
    return fetch(db.session, WorkOrder, order_id)


@api.get("/work-orders/<int:order_id>/checklist")
@requires(Role.VIEWER)
@api.response(200, schemas.ChecklistQuestionSchema(many=True))
def get_checklist(order_id: int) -> list[Question]:
    """The questions that a report on this order answers."""
    order = fetch(db.session, WorkOrder, order_id)
    return checklist_of(db.session, order, order.kind)


@api.post("/findings/<int:finding_id>/work-order")
@requires(Role.ENGINEER)
@api.arguments(schemas.NewOrderSchema)
@api.response(200, schemas.WorkOrderSchema)
def raise_for_finding(values: Values, finding_id: int) -> WorkOrder:
    """Raise the finding's order. If it has a live one, that takes these values."""
    return committed(orders.raise_order(context(), finding_id, **values))


@api.post("/bearings/<int:position_id>/work-orders")
@requires(Role.ENGINEER)
@api.arguments(schemas.NewOrderSchema)
@api.response(201, schemas.WorkOrderSchema)
def raise_on_bearing(values: Values, position_id: int) -> WorkOrder:
    """Order work that no finding asked for. `kind` is required."""
    return committed(orders.raise_on_bearing(context(), position_id, values))


@api.patch("/work-orders/<int:order_id>")
@requires(Role.ENGINEER)
@api.arguments(schemas.PlanSchema)
@api.response(200, schemas.WorkOrderSchema)
def plan(values: Values, order_id: int) -> WorkOrder:
    """Plan or assign it. Once the work is done, only the cost and the root cause can change."""
    return committed(orders.plan_order(context(), order_id, values))


@api.post("/work-orders/<int:order_id>/start")
@requires(Role.INSPECTOR)
@api.response(200, schemas.WorkOrderSchema)
def start(order_id: int) -> WorkOrder:
    """Say that the work has begun."""
    return committed(orders.start_order(context(), order_id))


@api.put("/work-orders/<int:order_id>/reports/<uuid:report_id>")
@requires(Role.INSPECTOR)
@api.arguments(schemas.ReportSchema)
@api.response(
    201, schemas.StoredReportSchema, description="Stored. `state` says whether it completed the order."
)
@api.alt_response(200, schema=schemas.StoredReportSchema, description="A resend.", success=True)
@api.alt_response(409, description="The same id was stored with other content.")
def put_report(values: Values, order_id: int, report_id: UUID) -> tuple[WorkReport, int]:
    """Report the work as done, or its progress, under an id that the sender made."""
    report, is_new = committed(reporting.submit_report(context(), order_id, report_id, **values))
    return report, 201 if is_new else 200


@api.post("/work-orders/<int:order_id>/reports/<uuid:report_id>/accept")
@requires(Role.ENGINEER)
@api.response(200, schemas.StoredReportSchema)
def accept_report(order_id: int, report_id: UUID) -> WorkReport:
    """Let a report that was set aside complete the order."""
    return committed(reporting.accept_report(context(), order_id, report_id))


@api.post("/work-orders/<int:order_id>/reports/<uuid:report_id>/file")
@requires(Role.ENGINEER)
@api.arguments(ReasonSchema)
@api.response(200, schemas.StoredReportSchema)
def file_report(values: Values, order_id: int, report_id: UUID) -> WorkReport:
    """Keep a report that was set aside on the record only."""
    return committed(reporting.file_report(context(), order_id, report_id, **values))


@api.get("/work-orders/<int:order_id>/verify")
@requires(Role.ENGINEER)
@api.response(200, schemas.ScrutinySchema)
def scrutiny(order_id: int) -> verifying.Scrutiny:
    """What stands in the way of verifying it."""
    return verifying.scrutinise(context(), fetch(db.session, WorkOrder, order_id))


@api.post("/work-orders/<int:order_id>/verify")
@requires(Role.ENGINEER)
@api.arguments(schemas.VerificationSchema)
@api.response(200, schemas.WorkOrderSchema)
def verify(values: Values, order_id: int) -> WorkOrder:
    """Accept the completed work, and say what becomes of its finding."""
    return committed(verifying.verify_order(context(), order_id, **values))


@api.post("/work-orders/<int:order_id>/reject")
@requires(Role.ENGINEER)
@api.arguments(schemas.RejectionSchema)
@api.response(200, schemas.WorkOrderSchema)
def reject(values: Values, order_id: int) -> WorkOrder:
    """Send the completed work back to the crew."""
    return committed(verifying.reject_order(context(), order_id, **values))


@api.post("/work-orders/<int:order_id>/cancel")
@requires(Role.ENGINEER)
@api.arguments(schemas.CancellationSchema)
@api.response(200, schemas.WorkOrderSchema)
def cancel(values: Values, order_id: int) -> WorkOrder:
    """Cancel it. Its finding stays open, and its duty stays on the schedule."""
    return committed(orders.cancel_order(context(), order_id, **values))
