"""What may be sent about an installation, and what the API says of it."""

from marshmallow import Schema, fields

from app.acceptance.schemas import VERDICTS, checks
from app.core import fields as f
from app.installation.form import InstallationAnswersSchema

STATES = {"waiting": "Failed, and not accepted", **VERDICTS}


def done_at() -> fields.DateTime:
    return f.instant("Measured at", help="The bridge's time, unless it has a zone. If blank, now.")


class VisitInputSchema(f.InputSchema):
    done_at = done_at()
    answers = fields.Nested(InstallationAnswersSchema, required=True)


class ConcessionSchema(f.InputSchema):
    reason = f.reason()
    version = f.version()


class InstallationFilterSchema(f.InputSchema):
    q = f.text("Search")
    state = f.choice("State", STATES)
    bridge_id = f.row_id("Bridge")
    position_id = f.row_id("Bearing")


class InstallationSchema(Schema):
    id = fields.Integer()
    bearing_id = fields.Integer(attribute="unit.position_id")
    bridge = fields.String(attribute="bridge.code")
    support = fields.String(attribute="unit.position.support.name")
    bearing = fields.String(attribute="unit.position.name")
    serial = fields.String(attribute="unit.serial", allow_none=True)
    last_visit_at = fields.DateTime()
    verdict = fields.String()
    concession = fields.String(allow_none=True)
    conceded_by = fields.String(allow_none=True)
    conceded_at = fields.DateTime(allow_none=True)
    version = fields.Integer()


class InstallationVisitSchema(Schema):
    id = fields.UUID(attribute="uuid")
    done_at = fields.DateTime()
    author = fields.String()
    answers = fields.Dict()
    is_baseline = fields.Boolean()
    remark = fields.String(allow_none=True)


class WholeInstallationSchema(InstallationSchema):
    checks = checks()
    visits = fields.List(fields.Nested(InstallationVisitSchema), attribute="history")
