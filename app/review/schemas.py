"""What a reviewer or a crew may say, and what the API says back."""

from marshmallow import Schema, fields, validate

from analytics.vocabulary import DutyKind
from app.core import fields as f
from app.inspections.models import Review
from app.inspections.representations import FindingSchema, StoredInspectionSchema, StoredObservationSchema
from app.inspections.schemas import MOST_OBSERVATIONS, InspectionSchema, ObservationSchema

STANDINGS = {Review.SUBMITTED.value: "Awaiting review", Review.RETURNED.value: "With the crew"}
WITH_FINDINGS = {
    "immediate": "With immediate findings",
    "some": "With open findings",
    "none": "With no open findings",
}


class QueueFilterSchema(f.InputSchema):
    q = f.text("Bridge search")
    review = f.choice("Review", STANDINGS, help="If blank, submitted.")
    findings = f.choice("Findings", WITH_FINDINGS)
    kind = f.choice("Kind", DutyKind)
    bridge_id = f.row_id("Bridge")


class ApprovalSchema(f.InputSchema):
    comment = f.text("Comment", lines=True, longest=2000)
    fingerprint = f.text(
        "Fingerprint", help="Of the record that you looked at. If it has changed, you are refused."
    )


class ReturnSchema(ApprovalSchema):
    comment = f.reason("Comment", help="What the crew must check or correct.")


class CorrectionsSchema(f.InputSchema):
    reason = f.reason("Answer")
    observations = fields.List(
        fields.Nested(ObservationSchema),
        allow_none=True,
        validate=validate.Length(max=MOST_OBSERVATIONS, error="Send at most {max} observations."),
        metadata={"description": "Each one whole, matched by its bearing. A bearing that is new is added."},
    )
    revision = f.row_id(
        "Revision",
        help="The highest observation id in the copy that the crew corrected. "
        "With it, what others have corrected since stands wherever the crew changed nothing.",
    )
    sent_at = f.instant("Sent", help=InspectionSchema().fields["sent_at"].metadata["description"])


class RevisionSchema(ObservationSchema):
    """Only the values that are given change; null blanks one. `answers` replaces all the answers."""

    class Meta:
        exclude = ("support", "bearing", "label_code")

    observed_at = f.instant("Observed", help="The bridge's time, unless it has a zone.")
    reason = f.reason()


class CorrectionReceiptSchema(Schema):
    id = fields.UUID()
    message = fields.String(allow_none=True, metadata={"description": "For the crew to read."})


class ReviewedInspectionSchema(StoredInspectionSchema):
    reviewer = fields.String(attribute="reviewer.name", dump_default=None, allow_none=True)
    reviewed_at = fields.DateTime(allow_none=True)
    review_comment = fields.String(allow_none=True)


class ComparisonSchema(Schema):
    reading = fields.Nested(StoredObservationSchema)
    earlier = fields.List(fields.Nested(StoredObservationSchema))


class DifferenceSchema(Schema):
    name = fields.String()
    before = fields.Raw(allow_none=True)
    after = fields.Raw(allow_none=True)


class StoredRevisionSchema(Schema):
    observation = fields.Nested(StoredObservationSchema)
    differences = fields.List(fields.Nested(DifferenceSchema))


class ReviewStepSchema(Schema):
    step = fields.String()
    at = fields.DateTime()
    user = fields.String(attribute="user.name", dump_default=None, allow_none=True)
    comment = fields.String(allow_none=True)


class ReviewRecordSchema(Schema):
    inspection = fields.Nested(ReviewedInspectionSchema)
    fingerprint = fields.String()
    bearings = fields.List(fields.Nested(ComparisonSchema))
    findings = fields.List(fields.Nested(FindingSchema))
    cleared = fields.List(fields.Nested(FindingSchema))
    not_visited = fields.Function(
        lambda record: [position.id for position in record.not_visited],
        metadata={
            "type": "array",
            "items": {"type": "integer"},
            "description": "The ids of the bearings left out.",
        },
    )
    revisions = fields.List(fields.Nested(StoredRevisionSchema))
    steps = fields.List(fields.Nested(ReviewStepSchema))
    changed_since_approval = fields.Boolean()
