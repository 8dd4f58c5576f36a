"""The inbox, mail preferences, the outbox and calendar feeds."""

from operator import attrgetter

from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.accounts.users import crew_choices
from app.core.context import Role
from app.core.db import db
from app.core.fields import words
from app.core.runtime import context
from app.notifications import schemas
from app.notifications.digest import fleet_timezone
from app.notifications.feeds import create_feed, feed_calendar, feed_query, revoke_feed
from app.notifications.inbox import inbox_query, mark_read, mark_read_through, unread_count
from app.notifications.mail_server import NO_SERVER, mail_server
from app.notifications.models import Kind
from app.notifications.outbox import cancel_mail, mail_query, queue_test_mail, retry_mail
from app.notifications.preferences import my_wishes, set_my_wishes
from app.web.access import public, requires
from app.web.api import committed
from app.web.forms import Form
from app.web.lists import Columns, download_query, filters, paginate, wants_download
from app.web.simple_form import form_page

pages = Blueprint("notifications", __name__, template_folder="templates")

_INBOX_COLUMNS: Columns = {
    name: attrgetter(name) for name in ("created_at", "kind", "subject", "body", "read_at")
}
_MAIL_COLUMNS: Columns = {name: attrgetter(name) for name in schemas.MailSchema().fields}
_FEED_COLUMNS: Columns = {
    "crew": attrgetter("crew.name"),
    "user": attrgetter("user.email"),
    "created_at": attrgetter("created_at"),
}


@pages.get("/inbox")
@requires(Role.VIEWER)
def inbox() -> ResponseReturnValue:
    ctx = context()
    query = inbox_query(ctx, filters(schemas.InboxFilterSchema()))
    if wants_download():
        return download_query("inbox", query, _INBOX_COLUMNS)
    return render_template(
        "notifications/inbox.html",
        title="Inbox",
        page=paginate(query),
        unread=unread_count(ctx),
        zone=fleet_timezone(ctx),
        states=schemas.STATES,
        kinds=schemas.INBOX_KINDS,
    )


@pages.get("/inbox/<int:notification_id>")
@requires(Role.VIEWER)
def open_notification(notification_id: int) -> ResponseReturnValue:
    return redirect(request.script_root + committed(mark_read(context(), notification_id)).path)


@pages.post("/inbox/read")
@requires(Role.VIEWER)
def read_all() -> ResponseReturnValue:
    values = schemas.ReadThroughSchema().load({"through_id": request.form.get("through_id")})
    mark_read_through(context(), values["through_id"])
    db.session.commit()
    return redirect(url_for(".inbox"))


@pages.route("/account/mail", methods=["GET", "POST"])
@requires(Role.VIEWER)
def preferences() -> ResponseReturnValue:
    ctx = context()
    return form_page(
        Form(schemas.MailWishesSchema(), my_wishes(ctx)),
        lambda values: set_my_wishes(ctx, values),
        back=url_for("accounts.account"),
        title="Choose your mail",
        intro=None if mail_server(ctx.settings) else NO_SERVER,
    )


@pages.get("/outbox")
@requires(Role.ADMIN)
def outbox() -> ResponseReturnValue:
    query = mail_query(filters(schemas.MailFilterSchema()))
    if wants_download():
        return download_query("outbox", query, _MAIL_COLUMNS)
    return render_template(
        "notifications/outbox.html",
        title="Outbox",
        page=paginate(query),
        zone=fleet_timezone(context()),
        statuses=schemas.MAIL_STATUSES,
        kinds={kind: words(kind) for kind in Kind},
    )


@pages.route("/outbox/test", methods=["GET", "POST"])
@requires(Role.ADMIN)
def test_mail() -> ResponseReturnValue:
    ctx = context()
    return form_page(
        Form(schemas.TrialMailSchema(), {"address": ctx.user and ctx.user.email}),
        lambda values: queue_test_mail(ctx, values["address"]),
        back=url_for(".outbox"),
        title="Send a test mail",
        submit="Send",
        done="The test mail is in the outbox. Reload in a few seconds to see what the mail server said.",
    )


@pages.post("/outbox/<int:mail_id>/retry")
@requires(Role.ADMIN)
def retry(mail_id: int) -> ResponseReturnValue:
    committed(retry_mail(context(), mail_id))
    flash("It will be tried again in a few seconds.")
    return redirect(url_for(".outbox"))


@pages.post("/outbox/<int:mail_id>/cancel")
@requires(Role.ADMIN)
def cancel(mail_id: int) -> ResponseReturnValue:
    committed(cancel_mail(context(), mail_id))
    flash("The mail is cancelled.")
    return redirect(url_for(".outbox"))


@pages.route("/calendar-feeds", methods=["GET", "POST"])
@requires(Role.INSPECTOR)
def feeds() -> ResponseReturnValue:
    ctx = context()
    crews = crew_choices(ctx.session)
    form = Form(schemas.NewFeedSchema(), ctx.user, {"crew_id": crews})
    if form.submitted:
        with form.saving():
            feed, url = create_feed(ctx, form.load()["crew_id"])
            return render_template(
                "accounts/secret.html",
                title=f"Calendar of {feed.crew.name}",
                secret=url,
                advice="In your calendar program, subscribe to this address. "
                "Anyone who has it can read the crew's work, until you revoke it.",
                back=url_for(".feeds"),
            )
    query = feed_query(ctx, filters(schemas.FeedFilterSchema()).get("crew_id"))
    if wants_download():
        return download_query("calendar-feeds", query, _FEED_COLUMNS)
    return form.page("notifications/feeds.html", title="Calendar feeds", page=paginate(query), crews=crews)


@pages.post("/calendar-feeds/<int:feed_id>/revoke")
@requires(Role.INSPECTOR)
def revoke(feed_id: int) -> ResponseReturnValue:
    committed(revoke_feed(context(), feed_id))
    flash("The address no longer works.")
    return redirect(url_for(".feeds"))


@pages.get("/calendar/<secret>.ics")
@public
def calendar(secret: str) -> Response:
    return Response(feed_calendar(context(), secret), mimetype="text/calendar")
