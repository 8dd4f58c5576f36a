"""Routes for the inbox, mail preferences, the outbox and calendar feeds."""

from typing import Any

from flask import Response

from app.core.context import Role
from app.core.db import fetch
from app.core.errors import NotFound
from app.core.runtime import context, settings
from app.notifications import schemas
from app.notifications.feeds import create_feed, feed_query, revoke_feed
from app.notifications.inbox import inbox_query, mark_read, mark_read_through, my_mail
from app.notifications.mail_server import NO_SERVER, MailServer, mail_server
from app.notifications.messages import eml_download
from app.notifications.models import Mail, Notification
from app.notifications.outbox import cancel_mail, mail_query, queue_test_mail, retry_mail
from app.notifications.preferences import my_wishes, set_my_wishes
from app.web.access import requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("notifications", __name__, "Inbox, mail and calendar feeds")

Values = dict[str, Any]
FILE = {"type": "string", "format": "binary"}


@api.get("/notifications")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.InboxFilterSchema), location="query")
@api.response(200, page_of(schemas.NotificationSchema))
def list_notifications(args: Values) -> Values:
    """Your inbox, the newest first."""
    return api_page(inbox_query(context(), given(args)), args)


@api.post("/notifications/<int:notification_id>/read")
@requires(Role.VIEWER)
@api.response(200, schemas.NotificationSchema)
def read_one(notification_id: int) -> Notification:
    """Mark a notification as read."""
    return committed(mark_read(context(), notification_id))


@api.post("/notifications/read")
@requires(Role.VIEWER)
@api.arguments(schemas.ReadThroughSchema)
@api.response(204)
def read_through(values: Values) -> None:
    """Mark a notification and all before it as read."""
    ctx = context()
    mark_read_through(ctx, values["through_id"])
    ctx.session.commit()


@api.get("/notifications/<int:notification_id>/eml")
@requires(Role.VIEWER)
@api.response(200, FILE, content_type="message/rfc822")
def notification_eml(notification_id: int) -> Response:
    """A notification's mail as a file."""
    return eml_download(settings(), my_mail(context(), notification_id))


@api.get("/mail-preferences")
@requires(Role.VIEWER)
@api.response(200, schemas.MailWishesSchema)
def wishes() -> dict[str, bool]:
    """Which mail you get."""
    return my_wishes(context())


@api.patch("/mail-preferences")
@requires(Role.VIEWER)
@api.arguments(schemas.MailWishesSchema(partial=True))
@api.response(200, schemas.MailWishesSchema)
def set_wishes(values: Values) -> dict[str, bool]:
    """Choose which mail you get."""
    return committed(set_my_wishes(context(), values))


@api.get("/mail-server")
@requires(Role.ADMIN)
@api.response(200, schemas.MailServerSchema)
def server() -> MailServer:
    """The mail server in use; 404 where none is set."""
    found = mail_server(settings())
    if found is None:
        raise NotFound(NO_SERVER)
    return found


@api.get("/mails")
@requires(Role.ADMIN)
@api.arguments(list_args(schemas.MailFilterSchema), location="query")
@api.response(200, page_of(schemas.MailSchema))
def list_mails(args: Values) -> Values:
    """The outbox, the newest first."""
    return api_page(mail_query(given(args)), args)


@api.post("/mails/test")
@requires(Role.ADMIN)
@api.arguments(schemas.TrialMailSchema)
@api.response(202, schemas.MailSchema)
def test_mail(values: Values) -> Mail:
    """Queue a test mail."""
    return committed(queue_test_mail(context(), values["address"]))


@api.get("/mails/<int:mail_id>/eml")
@requires(Role.ADMIN)
@api.response(200, FILE, content_type="message/rfc822")
def mail_eml(mail_id: int) -> Response:
    """A mail as a file."""
    return eml_download(settings(), fetch(context().session, Mail, mail_id))


@api.post("/mails/<int:mail_id>/retry")
@requires(Role.ADMIN)
@api.response(200, schemas.MailSchema)
def retry(mail_id: int) -> Mail:
    """Try a waiting or failed mail now."""
    return committed(retry_mail(context(), mail_id))


@api.post("/mails/<int:mail_id>/cancel")
@requires(Role.ADMIN)
@api.response(200, schemas.MailSchema)
def cancel(mail_id: int) -> Mail:
    """Cancel a waiting or failed mail."""
    return committed(cancel_mail(context(), mail_id))


@api.get("/calendar-feeds")
@requires(Role.INSPECTOR)
@api.arguments(list_args(schemas.FeedFilterSchema), location="query")
@api.response(200, page_of(schemas.FeedSchema))
def list_feeds(args: Values) -> Values:
    """Your calendar feeds; for an engineer, everyone's."""
    return api_page(feed_query(context(), args.get("crew_id")), args)


@api.post("/calendar-feeds")
@requires(Role.INSPECTOR)
@api.arguments(schemas.NewFeedSchema)
@api.response(201, schemas.IssuedFeedSchema)
def new_feed(values: Values) -> Values:
    """Make a secret address for a crew's calendar."""
    feed, url = committed(create_feed(context(), values["crew_id"]))
    return {**{name: getattr(feed, name) for name in schemas.FeedSchema().fields}, "url": url}


@api.delete("/calendar-feeds/<int:feed_id>")
@requires(Role.INSPECTOR)
@api.response(204)
def revoke(feed_id: int) -> None:
    """Revoke a calendar feed."""
    committed(revoke_feed(context(), feed_id))
