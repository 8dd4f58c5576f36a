"""Routes for reviewing and correcting inspections."""

from typing import Any
from uuid import UUID

from sqlalchemy.orm import joinedload

from app.core.context import Role
from app.core.db import db
from app.core.runtime import context
from app.inspections.models import Inspection, Observation
from app.inspections.representations import StoredObservationSchema
from app.review import deciding, queries, schemas
from app.review.comparing import Record, record_of
from app.review.correcting import answer_return, correct_reading
from app.web.access import requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("review", __name__, "Reviewing and correcting inspections")

Values = dict[str, Any]


@api.get("/reviews")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.QueueFilterSchema), location="query")
@api.response(200, page_of(schemas.ReviewedInspectionSchema))
def list_queue(args: Values) -> Values:
    """The inspections that await review, or that are with their crews, the oldest first."""
    return api_page(queries.queue(given(args)).options(joinedload(Inspection.reviewer)), args)


@api.get("/inspections/<uuid:inspection_id>/review")
@requires(Role.VIEWER)
@api.response(200, schemas.ReviewRecordSchema)
def get_review(inspection_id: UUID) -> Record:
    """An inspection beside the previous readings, with its findings, corrections and review so far."""
    return record_of(db.session, queries.inspection_with_uuid(db.session, inspection_id))


@api.post("/inspections/<uuid:inspection_id>/approve")
@requires(Role.ENGINEER)
@api.arguments(schemas.ApprovalSchema)
@api.response(200, schemas.ReviewedInspectionSchema)
def approve(values: Values, inspection_id: UUID) -> Inspection:
    """Approve it, which locks it and stores its report."""
    return committed(deciding.approve_inspection(context(), _row_id(inspection_id), **values))


@api.post("/inspections/<uuid:inspection_id>/return")
@requires(Role.ENGINEER)
@api.arguments(schemas.ReturnSchema)
@api.response(200, schemas.ReviewedInspectionSchema)
def send_back(values: Values, inspection_id: UUID) -> Inspection:
    """Return it to its crew with a comment."""
    return committed(deciding.return_inspection(context(), _row_id(inspection_id), **values))


@api.post("/inspections/<uuid:inspection_id>/recall")
@requires(Role.ENGINEER)
@api.response(200, schemas.ReviewedInspectionSchema)
def recall(inspection_id: UUID) -> Inspection:
    """Take a returned inspection back into the queue."""
    return committed(deciding.recall_inspection(context(), _row_id(inspection_id)))


@api.put("/inspections/<uuid:inspection_id>/corrections/<uuid:correction_id>")
@requires(Role.INSPECTOR)
@api.arguments(schemas.CorrectionsSchema)
@api.response(201, schemas.CorrectionReceiptSchema, description="Stored durably, and back in the queue.")
@api.alt_response(200, schema=schemas.CorrectionReceiptSchema, description="A resend.", success=True)
@api.alt_response(409, description="The inspection is approved, or the id was stored with other content.")
def put_corrections(values: Values, inspection_id: UUID, correction_id: UUID) -> tuple[Values, int]:
    """A crew's answer to a return, under an id that the sender made. Sending it again is safe."""
    step, is_new = committed(answer_return(context(), _row_id(inspection_id), correction_id, values))
    return {"id": correction_id, "message": step.notice}, 201 if is_new else 200


@api.post("/observations/<int:observation_id>/revisions")
@requires(Role.INSPECTOR)
@api.arguments(schemas.RevisionSchema)
@api.response(201, StoredObservationSchema)
def revise(values: Values, observation_id: int) -> Observation:
    """Correct one reading. Once its inspection is approved, only an engineer may."""
    reason = values.pop("reason")
    if values.get("observed_at") is None:
        values.pop("observed_at", None)
    return committed(correct_reading(context(), observation_id, values, reason))


def _row_id(uuid: UUID) -> int:
    return queries.inspection_with_uuid(db.session, uuid).id
