from marshmallow import Schema, ValidationError, fields

from app.core import fields as f
from app.core.errors import Refused
from app.notifications.mail_server import wire_address
from app.notifications.models import Kind

STATES = {"unread": "Unread", "read": "Read"}
INBOX_KINDS = {"immediate": "Immediate findings", "digest": "Digests", "notice": "Other notices"}
MAIL_STATUSES = {
    "queued": "Not sent yet",
    "sending": "Being sent",
    "sent": "Sent",
    "failed": "Not sent",
    "cancelled": "Cancelled",
}


def _deliverable(address: str) -> None:
    try:
        if "@" in address:
            wire_address(address)
    except Refused as error:
        raise ValidationError(str(error)) from None


def mail_address(label: str = "Email", *, required: bool = False, help: str = "") -> fields.String:
    field = f.email(label, required=required, help=help)
    field.validators.append(_deliverable)
    return field


class InboxFilterSchema(f.InputSchema):
    state = f.choice("State", STATES)
    kind = f.choice("Kind", INBOX_KINDS)


class ReadThroughSchema(f.InputSchema):
    through_id = f.row_id("The newest notification to mark", required=True)


class NotificationSchema(Schema):
    id = fields.Integer()
    kind = fields.String()
    subject = fields.String()
    body = fields.String()
    path = fields.String()
    created_at = fields.DateTime()
    read_at = fields.DateTime(allow_none=True)
    mail_status = fields.String(attribute="mail.status", dump_default=None, allow_none=True)


class MailWishesSchema(f.InputSchema):
    immediate = f.yes_no(
        "Immediate findings", required=True, help="At once. Engineers always get them in the inbox."
    )
    digest = f.yes_no("Daily digest", required=True, help="What is due or overdue, on days when anything is.")
    notice = f.yes_no("Other notices", required=True, help="Reviews, orders and replies that concern you.")


class MailFilterSchema(f.InputSchema):
    q = f.text("Address search")
    status = f.choice("Status", MAIL_STATUSES)
    kind = f.choice("Kind", Kind)


class MailSchema(Schema):
    id = fields.Integer()
    kind = fields.String()
    address = fields.String()
    subject = fields.String()
    created_at = fields.DateTime()
    status = fields.String()
    attempts = fields.Integer()
    sent_at = fields.DateTime(allow_none=True)
    error = fields.String(allow_none=True)


class TrialMailSchema(f.InputSchema):
    address = mail_address("Send it to", required=True)


class MailServerSchema(Schema):
    host = fields.String()
    port = fields.Integer()
    security = fields.String()
    sender = fields.String()


class NewFeedSchema(f.InputSchema):
    crew_id = f.row_id("Crew", required=True)


class FeedFilterSchema(f.InputSchema):
    crew_id = f.row_id("Crew")


class FeedSchema(Schema):
    id = fields.Integer()
    crew_id = fields.Integer()
    user_id = fields.Integer()
    created_at = fields.DateTime()


class IssuedFeedSchema(FeedSchema):
    url = fields.String(metadata={"description": "Shown this once."})
