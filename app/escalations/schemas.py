"""What users and programs may send."""

import base64
from typing import Any

from marshmallow import ValidationError, fields, post_load, validate

from analytics.vocabulary import Action
from app.core import fields as f
from app.escalations.cases import LONGEST_ADVICE
from app.escalations.dispatch import LINK_DAYS
from app.escalations.evidence import MOST_PHOTOS
from app.escalations.replies import MOST_FILES, Upload
from app.maintenance.models import KINDS, Priority
from app.notifications.schemas import mail_address

STATUSES = {
    "open": "Any open case",
    "draft": "Draft",
    "unsent": "Not sent yet",
    "sent": "Sent",
    "overdue": "Reply overdue",
    "answered": "Answered",
    "closed": "Closed",
}
LOT_ACTIONS = {action.value: f.words(action) for action in reversed(Action)} | {
    "none": "No action",
    "not_inspected": "Not inspected",
}
_MOST_CONTACTS = 20
_LONGEST_ALIAS = 200


def _short_lines(aliases: str) -> None:
    if any(len(line) > _LONGEST_ALIAS for line in aliases.splitlines()):
        raise ValidationError(f"Put one name on each line, of at most {_LONGEST_ALIAS} characters.")


class ManufacturerSchema(f.InputSchema):
    name = f.text("Name", required=True)
    aliases = f.text(
        "Other names in the register",
        lines=True,
        longest=4000,
        check=_short_lines,
        help="One on each line. Case, accents, punctuation and endings such as Ltd are ignored anyway.",
    )
    address = f.text("Postal address", lines=True, longest=1000)
    notes = f.text("Notes", lines=True, longest=10_000)


class ManufacturerEditSchema(ManufacturerSchema):
    version = f.version()


class ManufacturerFilterSchema(f.InputSchema):
    q = f.text("Search")


class ContactSchema(f.InputSchema):
    name = f.text("Name or role", required=True)
    email = mail_address()
    phone = f.text("Phone", longest=60)


class ContactEditSchema(ContactSchema):
    version = f.version()


class WarrantySchema(f.InputSchema):
    reference = f.text("Reference", required=True, help="Such as its contract's number.")
    bridge = f.text("Only on bridge", help="A bridge's number. If blank, any bridge.")
    lot = f.text("Only for lot", help="If blank, any lot.")
    years = f.whole("Lasts from installation", 1, 200, unit="years")
    ends_on = f.day("Last day", help="With years as well, whichever comes first.")
    terms = f.text("Terms", lines=True, longest=10_000)


class WarrantyEditSchema(WarrantySchema):
    version = f.version()


class CaseFilterSchema(f.InputSchema):
    q = f.text("Search", help="Bridge, maker, serial number or lot.")
    status = f.choice("Status", STATUSES)
    manufacturer_id = f.row_id("Manufacturer")
    bridge_id = f.row_id("Bridge")
    position_id = f.row_id("Bearing")
    unit_id = f.row_id("Unit")
    finding_id = f.row_id("Finding")


class LotFilterSchema(f.InputSchema):
    action = f.choice("Status", LOT_ACTIONS)


class NewCaseSchema(f.InputSchema):
    finding_id = f.row_id("Finding")
    position_id = f.row_id("Bearing", help="Instead of a finding.")


class DraftSchema(f.InputSchema):
    question = f.text("Your question", required=True, lines=True, longest=10_000)
    reply_by = f.day("Reply wanted by", required=True)
    left_out_photos = fields.List(fields.UUID(), validate=validate.Length(max=MOST_PHOTOS))
    version = f.version()


class NewLinkSchema(f.InputSchema):
    link_days = f.whole("The link works for", 1, 365, unit="days", load_default=LINK_DAYS)


class IssueSchema(DraftSchema, NewLinkSchema):
    previewed = f.text(
        "Preview", help="The preview's fingerprint; if the record has changed since, it is refused."
    )


class RecipientsSchema(NewLinkSchema):
    contact_ids = fields.List(
        f.row_id("Contact", required=True), validate=validate.Length(max=_MOST_CONTACTS)
    )
    address = mail_address("Another address")


class SendSchema(IssueSchema, RecipientsSchema):
    pass


class SendAgainSchema(RecipientsSchema):
    note = f.text("Message", lines=True, longest=10_000, help="It opens the mail: a further question, say.")


class ByHandSchema(f.InputSchema):
    note = f.reason("How, and to whom")
    day = f.day("Sent on", help="Today if blank.")


class ReplySchema(f.InputSchema):
    author = f.text("Name and company", required=True)
    text = f.text("Advice", required=True, lines=True, longest=20_000)


class UploadSchema(f.InputSchema):
    name = f.text("File name", required=True)
    content = fields.String(required=True, metadata={"description": "The file, in Base64."})

    @post_load
    def _decoded(self, values: dict[str, str], **_: Any) -> Upload:
        try:
            return Upload(values["name"], base64.b64decode(values["content"], validate=True))
        except ValueError:
            raise ValidationError({"content": ["This is not Base64."]}) from None


class ReplyWithFilesSchema(ReplySchema):
    files = fields.List(fields.Nested(UploadSchema), validate=validate.Length(max=MOST_FILES))


class AdviceSchema(f.InputSchema):
    kind = f.choice("Work", KINDS, required=True)
    priority = f.choice("Priority", Priority, help="If blank, as the finding sets it.")
    due = f.day("Deadline", help="If blank, as the priority sets it.")
    instructions = f.text(
        "Instructions", lines=True, longest=LONGEST_ADVICE, help="For the crew. If blank, the latest reply."
    )
    version = f.version()


class ClosingSchema(f.InputSchema):
    outcome = f.reason("Outcome", help="What was decided, for whoever meets this fault next.")
    version = f.version()
