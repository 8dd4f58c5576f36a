"""The wording of mail to a manufacturer. It quotes the issued dossier, never the live record."""

from app.escalations.models import Link
from app.notifications.outbox import SECRET_MARK
from app.web.formatting import day


def letter(link: Link, *, attached: bool) -> tuple[str, str]:
    """The subject and the body."""
    dossier = link.case.dossier or {}
    number, subject = dossier["number"], dossier["subject"]
    if link.is_reminder:
        opening = f"We asked for your advice on {dossier['day']}, and have had no reply yet."
    else:
        opening = link.note or "We ask for your advice on one of your bearings."
    nameplate = [f"{label}: {value}" for label, value in dossier["nameplate"]]
    paragraphs = [
        opening,
        "\n".join([subject, *nameplate]),
        f"Our question:\n{dossier['question']}",
        None if link.case.answered_at else f"Please reply by {dossier['reply_by']}.",
        "The dossier is attached." if attached else None,
        f"See the readings, charts and photos, and reply, at this link. You need no account.\n{SECRET_MARK}",
        f"It works until {day(link.expires_at, link.case.bridge.timezone)}, for anyone who has it.",
        dossier["sender"],
    ]
    heading = f"{'Reminder: ' if link.is_reminder else ''}Advice needed on {subject} ({number})"
    return heading, "\n\n".join(filter(None, paragraphs)) + "\n"
