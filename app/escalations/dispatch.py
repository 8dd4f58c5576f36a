"""Getting a case to its manufacturer: by mail, or by a link that the engineer passes on."""

import secrets
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from marshmallow import ValidationError

from app.accounts.tokens import digest_of
from app.core.changes import edit, log_change
from app.core.clock import local_day, start_of_day
from app.core.context import Context
from app.core.db import fetch
from app.core.errors import Conflict, NotFound
from app.core.storage import get_file
from app.escalations.cases import check_version, draft_changes, end_links, lock_case, require
from app.escalations.dossier import compose, store_pdf, with_stored_photos
from app.escalations.evidence import fingerprint, gather
from app.escalations.letters import letter
from app.escalations.models import Case, Contact, Link, Status
from app.escalations.names import find_manufacturer
from app.notifications.models import Kind, Mail
from app.notifications.outbox import queue_mail, withdraw_mails
from app.web.formatting import day

Values = Mapping[str, Any]

LINK_DAYS = 60
# Encoding adds a third, and many mail servers stop at 10 MB.
LARGEST_ATTACHED = 7_000_000
_ISSUED = (Status.UNSENT, Status.SENT, Status.ANSWERED)
_EVIDENCE_CHANGED = (
    "The bearing's record has changed since you previewed it, so nothing was sent. "
    "Look through the preview again, and then send."
)


def send_case(ctx: Context, case_id: int, values: Values) -> Case:
    """Issue a draft and queue its mail. `values` are those of SendSchema."""
    recipients = _recipients(ctx, fetch(ctx.session, Case, case_id), values)
    case = _issue(ctx, case_id, values, with_pdf=True)
    _mail_all(ctx, case, recipients, values)
    return case


def send_again(ctx: Context, case_id: int, values: Values) -> Case:
    """The same dossier with new links: for a new contact, an expired link or a further question."""
    case = fetch(ctx.session, Case, case_id)
    require(case, "It cannot be sent again.", *_ISSUED)
    recipients = _recipients(ctx, case, values)
    pdf_sha256 = case.pdf_sha256 or store_pdf(ctx.settings, case.dossier or {})
    case = lock_case(ctx, case_id)
    require(case, "It cannot be sent again.", *_ISSUED)
    case.pdf_sha256 = case.pdf_sha256 or pdf_sha256
    _mail_all(ctx, case, recipients, values)
    return case


def issue_by_link(ctx: Context, case_id: int, values: Values) -> tuple[Link, str]:
    """Issue a draft without mail. `values` are those of IssueSchema."""
    return make_link(ctx, _issue(ctx, case_id, values, with_pdf=False).id, values)


def make_link(ctx: Context, case_id: int, values: Values) -> tuple[Link, str]:
    """A link and its address, which cannot be shown again."""
    case = lock_case(ctx, case_id)
    require(case, "It can have no link.", *_ISSUED)
    link, url = _new_link(ctx, case, _expiry(ctx, case, values))
    log_change(ctx, "made a link to", case, case.label, bridge_id=case.bridge_id)
    return link, url


def record_sent_by_hand(ctx: Context, case_id: int, values: Values) -> Case:
    """Its waiting mail is cancelled, so that the manufacturer does not get it twice. The links still work."""
    case = lock_case(ctx, case_id)
    require(case, "Only a case that is issued and has not gone out can be sent by hand.", Status.UNSENT)
    zone, issued_at = case.bridge.timezone, case.issued_at or ctx.now
    sent_on = values.get("day") or ctx.today(zone)
    if not local_day(issued_at, zone) <= sent_on <= ctx.today(zone):
        raise ValidationError({"day": [f"It must be from {day(issued_at, zone)}, its issue, to today."]})
    sent_at = max(start_of_day(sent_on, zone), issued_at)
    sent = {"sent_by_hand_at": sent_at, "sent_by_hand_note": values["note"]}
    edit(ctx, case, sent, case.label, verb="sent by hand", bridge_id=case.bridge_id)
    withdraw_mails(ctx, [link.mail_id for link in case.links if link.mail_id])
    return case


def revoke_link(ctx: Context, link_id: int) -> Link:
    """With every other link that this recipient has to the case, such as a reminder's."""
    link = fetch(ctx.session, Link, link_id)
    case = lock_case(ctx, link.case_id)
    address = link.mail.address if link.mail else None
    theirs = [each for each in case.links if each is link or (each.mail and each.mail.address == address)]
    end_links(ctx, theirs)
    verb = f"revoked the link of {address} to" if address else "revoked a link to"
    log_change(ctx, verb, case, case.label, bridge_id=case.bridge_id)
    return link


def mail_of(ctx: Context, link_id: int) -> Mail:
    mail = fetch(ctx.session, Link, link_id).mail
    if mail is None:
        raise NotFound("This link was not made for a mail.")
    return mail


def find_link(ctx: Context, secret: str) -> Link | None:
    return ctx.session.scalar(sa.select(Link).where(Link.digest == digest_of(secret)))


def working_link(ctx: Context, secret: str) -> Link:
    return check_works(ctx, find_link(ctx, secret))


def check_works(ctx: Context, link: Link | None) -> Link:
    if link is None:
        raise NotFound("There is no case at this address. Check that you copied the whole link.")
    if not link.works_at(ctx.now):
        why = "has expired" if link.revoked_at is None else "has been withdrawn"
        why = "ended when its case was closed" if link.case.closed_at else why
        raise NotFound(f"This link {why}. Ask the engineer who sent it for a new one.")
    return link


def mail_link(
    ctx: Context,
    case: Case,
    address: str,
    name: str | None,
    expires_at: datetime,
    *,
    note: str | None = None,
    is_reminder: bool = False,
) -> None:
    attachments = []
    if (
        case.pdf_sha256
        and not is_reminder
        and len(get_file(ctx.settings, case.pdf_sha256)) <= LARGEST_ATTACHED
    ):
        attachments = [
            {"name": f"{case.number}.pdf", "media_type": "application/pdf", "sha256": case.pdf_sha256}
        ]
    link, url = _new_link(ctx, case, expires_at, note=note, is_reminder=is_reminder)
    sender = ctx.user or case.engineer
    link.mail = queue_mail(
        ctx,
        Kind.ESCALATION,
        address,
        *letter(link, attached=bool(attachments)),
        name=name,
        reply_to=sender.email if sender else None,
        secret=url,
        attachments=attachments,
    )


def _issue(ctx: Context, case_id: int, values: Values, *, with_pdf: bool) -> Case:
    """The slow part comes before the lock, so that crews' uploads do not wait for a PDF."""
    case = fetch(ctx.session, Case, case_id)
    require(case, "Nothing was sent now.", Status.DRAFT)
    version = values.get("version") or case.version
    check_version(case, version)
    draft, evidence = draft_changes(ctx, case, values), gather(ctx, case)
    if values.get("previewed") not in (None, fingerprint(evidence)):
        raise Conflict(_EVIDENCE_CHANGED)
    dossier = with_stored_photos(ctx, case, compose(ctx, case, evidence, draft))
    pdf_sha256 = store_pdf(ctx.settings, dossier) if with_pdf else None
    case = lock_case(ctx, case_id)
    require(case, "Nothing was sent now.", Status.DRAFT)
    check_version(case, version)
    case.manufacturer = find_manufacturer(ctx.session, case.unit.manufacturer)
    case.dossier, case.pdf_sha256, case.issued_at, case.engineer_id = (
        dossier,
        pdf_sha256,
        ctx.now,
        ctx.user_id,
    )
    edit(ctx, case, draft, case.label, bridge_id=case.bridge_id)
    log_change(ctx, "issued", case, case.label, bridge_id=case.bridge_id)
    return lock_case(ctx, case_id)


def _recipients(ctx: Context, case: Case, values: Values) -> dict[str, str | None]:
    """Each address with its name."""
    contacts = {contact.id: contact for contact in contacts_of(ctx, case)}
    chosen = values.get("contact_ids") or []
    if not set(chosen) <= set(contacts):
        raise ValidationError("A contact that you chose is not one of this manufacturer's with an address.")
    recipients = {values["address"].lower(): None} if values.get("address") else {}
    named = {(contacts[each].email or "").lower(): contacts[each].name for each in chosen}
    if not (recipients or named):
        raise ValidationError({"address": ["Choose a contact, or give an address."]})
    return {**recipients, **named}


def contacts_of(ctx: Context, case: Case) -> list[Contact]:
    """Those who can be written to."""
    maker = find_manufacturer(ctx.session, case.unit.manufacturer)
    return [contact for contact in (maker.contacts if maker else ()) if contact.email]


def _mail_all(ctx: Context, case: Case, recipients: Mapping[str, str | None], values: Values) -> None:
    expires_at = _expiry(ctx, case, values)
    for address, name in recipients.items():
        mail_link(ctx, case, address, name, expires_at, note=values.get("note"))
    after = {"to": ", ".join(recipients)}
    log_change(ctx, "queued the mail of", case, case.label, bridge_id=case.bridge_id, after=after)


def _expiry(ctx: Context, case: Case, values: Values) -> datetime:
    zone = case.bridge.timezone
    last_day = ctx.today(zone) + timedelta(days=values.get("link_days") or LINK_DAYS)
    if last_day < case.reply_by and case.answered_at is None:
        raise ValidationError(
            {"link_days": [f"The link would end before {day(case.reply_by)}, the day to reply by."]}
        )
    return start_of_day(last_day + timedelta(days=1), zone) - timedelta(seconds=1)


def _new_link(
    ctx: Context, case: Case, expires_at: datetime, *, note: str | None = None, is_reminder: bool = False
) -> tuple[Link, str]:
    secret = secrets.token_urlsafe(32)
    link = Link(
        case=case,
        digest=digest_of(secret),
        is_reminder=is_reminder,
        note=note,
        created_at=ctx.now,
        expires_at=expires_at,
    )
    ctx.session.add(link)
    ctx.session.flush()
    return link, f"{ctx.settings.public_url}/case/{secret}"
