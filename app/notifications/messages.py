"""A stored mail as the bytes that go to the server, or into an .eml file."""

import io
from contextlib import suppress
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import format_datetime, formataddr

from flask import Response, send_file

from app.core.errors import Refused
from app.core.settings import Settings
from app.core.storage import get_file
from app.notifications.mail_server import sender_of, wire_address
from app.notifications.models import Mail, MailStatus
from app.notifications.outbox import SECRET_MARK, one_line

# Headers are encoded here and written as they are. The library would read "=?utf-8?q?...?=" in a
# user's text as an encoded word, and so let a line break, and then any header, through.
_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")


def message_bytes(settings: Settings, mail: Mail, *, draft: bool = False) -> bytes:
    """A `draft` opens in a mail program ready to be sent from the reader's own account."""
    sender_name, sender = sender_of(settings)
    headers = {
        "From": _mailbox(sender_name, sender),
        "To": _mailbox(mail.name, wire_address(mail.address)),
        "Subject": _encoded(mail.subject, "Subject"),
        "Date": format_datetime(mail.created_at),
        "Message-ID": f"<{mail.message_id}@{sender.rpartition('@')[2]}>",
        **({"X-Unsent": "1"} if draft else {"Auto-Submitted": "auto-generated"}),
    }
    if mail.reply_to:
        # An engineer's address that SMTP cannot carry must not hold up mail to someone else.
        with suppress(Refused):
            headers["From" if draft else "Reply-To"] = wire_address(mail.reply_to)
    message = EmailMessage(_POLICY)
    for name, value in headers.items():
        message.set_raw(name, value)
    body = mail.secret.join(mail.body.rsplit(SECRET_MARK, 1)) if mail.secret else mail.body
    message.set_content(body, cte="quoted-printable")
    for attachment in mail.attachments or ():
        maintype, subtype = attachment["media_type"].split("/")
        content = get_file(settings, attachment["sha256"])
        message.add_attachment(content, maintype=maintype, subtype=subtype, filename=attachment["name"])
    return message.as_bytes()


def eml_download(settings: Settings, mail: Mail) -> Response:
    content = io.BytesIO(message_bytes(settings, mail, draft=mail.status != MailStatus.SENT))
    response = send_file(content, "message/rfc822", as_attachment=True, download_name=f"mail-{mail.id}.eml")
    response.headers["Cache-Control"] = "no-store"
    return response


def _encoded(text: str, header: str) -> str:
    charset = "us-ascii" if _is_plain(text) else "utf-8"
    return Header(text, charset, header_name=header).encode()


def _mailbox(name: str | None, address: str) -> str:
    name = one_line(name or "")
    if _is_plain(name):
        return formataddr((name, address))
    return f"{_encoded(name, 'From')} <{address}>"


def _is_plain(text: str) -> bool:
    return text.isascii() and "=?" not in text
