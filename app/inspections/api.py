"""The route that tablets send inspections to, and those for decisions on findings."""

from typing import Any
from uuid import UUID

from flask import g, jsonify
from flask.typing import ResponseReturnValue

from app.core import clock
from app.core.context import Role
from app.core.errors import TooLarge
from app.core.group_commit import commit_with_others
from app.core.runtime import context
from app.inspections.decisions import close_finding, override_finding
from app.inspections.models import Finding
from app.inspections.receiving import Submission, receive
from app.inspections.representations import FindingSchema
from app.inspections.schemas import (
    MOST_OBSERVATIONS,
    FindingClosingSchema,
    InspectionSchema,
    OverrideSchema,
    ReceiptSchema,
)
from app.web.access import requires
from app.web.api import ApiBlueprint, committed, json_body

api = ApiBlueprint("recording", __name__, "Sending inspections, and deciding on findings")

_SCHEMA = InspectionSchema()


@api.put("/inspections/<uuid:inspection_id>")
@requires(Role.INSPECTOR)
@api.doc(requestBody={"required": True, "content": {"application/json": {"schema": InspectionSchema}}})
@api.response(201, ReceiptSchema, description="Stored durably and assessed.")
@api.alt_response(200, schema=ReceiptSchema, description="A resend: the same receipt.", success=True)
@api.alt_response(409, description="The same id was stored with other content.")
@api.alt_response(422, description="Nothing was stored; `errors` names each field.")
def put_inspection(inspection_id: UUID) -> ResponseReturnValue:
    """Store an inspection under an id that the sender made. Sending it again is safe."""
    body = json_body()
    _refuse_too_many(body)
    submission = Submission(inspection_id, _SCHEMA.load(body), g.actor, clock.now())
    receipt, is_new = commit_with_others(receive, submission)
    return jsonify(receipt), 201 if is_new else 200


def _refuse_too_many(body: Any) -> None:
    """Before the schema, which would check every one of them first."""
    observations = body.get("observations") if isinstance(body, dict) else None
    if isinstance(observations, list) and len(observations) > MOST_OBSERVATIONS:
        raise TooLarge(
            f"This has {len(observations):,} observations, and a request may have {MOST_OBSERVATIONS:,}. "
            "Send it as several inspections."
        )


@api.post("/findings/<int:finding_id>/override")
@requires(Role.ENGINEER)
@api.arguments(OverrideSchema)
@api.response(200, FindingSchema)
def override(values: dict[str, Any], finding_id: int) -> Finding:
    """Give a finding another action. The rule's own action withdraws an override."""
    return committed(override_finding(context(), finding_id, **values))


@api.post("/findings/<int:finding_id>/close")
@requires(Role.ENGINEER)
@api.arguments(FindingClosingSchema)
@api.response(200, FindingSchema)
def close(values: dict[str, Any], finding_id: int) -> Finding:
    """Close a finding for the readings stored so far."""
    return committed(close_finding(context(), finding_id, **values))
