"""Getting a case out, and chasing its reply."""

from email import message_from_bytes, policy

import pytest
import sqlalchemy as sa

from app.core.db import Base
from app.escalations.reminders import case_sections
from tests.app.escalations.desk import MAKER
from tests.support.mail import text_of

pytestmark = pytest.mark.usefixtures("quick_pdf")


def to_maker(smtp):
    return [each for each in smtp.deliver() if "maker.example.org" in each["To"]]


def test_a_case_is_sent_only_once_the_mail_server_has_taken_it(ctx, desk, case, smtp, web, set_clock):
    maker = desk.post("manufacturers", name="MAKER A Pvt. Ltd.")
    contact = desk.post(f"manufacturers/{maker['id']}/contacts", name="Support", email=MAKER)
    smtp.stop()
    desk.step(case, "send", contact_ids=[contact["id"]], question="Why is it locked?")
    smtp.deliver()
    assert (desk.case(case)["status"], desk.case(case)["sent_at"]) == ("unsent", None)
    assert "This case has not gone out" in web("viewer").get(f"/escalations/{case}").text

    smtp.start()
    set_clock("2021-03-20T12:05")
    (message,) = to_maker(smtp)
    assert (desk.case(case)["status"], desk.case(case)["sent_at"]) == ("sent", "2021-03-20T12:05:00+00:00")
    assert (message["To"], message["Reply-To"]) == (f"Support <{MAKER}>", "engineer@example.org")
    assert all(part in text_of(message) for part in ("Why is it locked?", "SN-LOCKED"))
    assert [each.get_filename() for each in message.iter_attachments()] == [f"ESC-{case}.pdf"]
    guest = desk.recipient_of(message)
    assert "Why is it locked?" in guest.get().text
    everything = [ctx.session.execute(sa.select(table)).all() for table in Base.metadata.sorted_tables]
    assert guest.path.rpartition("/")[2] not in str([[tuple(row) for row in rows] for rows in everything])


def test_a_refused_mail_leaves_the_case_unsent_and_its_engineer_is_told_once(desk, case, smtp):
    smtp.refuse_recipient = {MAKER: "550 No such user"}
    desk.step(case, "send", address=MAKER)
    smtp.deliver()
    desk.chase()
    desk.chase()
    assert desk.case(case)["status"] == "unsent"
    assert desk.notices() == [f"The mail of ESC-{case} to {MAKER} could not be sent"]
    desk.step(case, "send-again", address="claims@maker.example.org")
    smtp.deliver()
    assert desk.case(case)["status"] == "sent"


def test_with_no_server_the_eml_file_holds_a_working_link_and_saving_it_sends_nothing(
    desk, case, api, set_clock
):
    (link,) = desk.step(case, "send", address=MAKER)["links"]
    url = f"/api/v1/escalation-links/{link['id']}/eml"
    assert api("inspector").get(url).status_code == 403
    message = message_from_bytes(desk.client.get(url).data, policy=policy.default)
    assert (message["From"], message["To"]) == ("engineer@example.org", MAKER)
    set_clock("2021-03-20T13:00")
    desk.chase()
    assert desk.notices() == [f"ESC-{case} on B1 P1 / 1 has not gone out"]

    assert "day" in desk.step(case, "sent-by-hand", 422, note="By mail.", day="2021-03-21")["errors"]
    sent = desk.step(case, "sent-by-hand", note="From my own mail.")
    assert (sent["status"], sent["links"][0]["mail_status"]) == ("sent", "cancelled")
    assert desk.recipient_of(message).get().status_code == 200


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ({}, "Choose a contact"),
        ({"address": f"{MAKER}\r\nBcc: other@example.org"}, "one line"),
        ({"address": f"{MAKER}, other@example.org"}, "address"),
        ({"contact_ids": [999]}, "not one of this manufacturer's"),
        ({"address": MAKER, "reply_by": "2021-03-19"}, "has passed"),
        ({"address": MAKER, "reply_by": "2021-04-30", "link_days": 7}, "would end before"),
    ],
)
def test_a_send_that_cannot_work_is_refused_and_leaves_a_draft(desk, case, body, reason):
    assert reason in desk.step(case, "send", 422, **body)["message"]
    assert (desk.case(case)["status"], desk.case(case)["links"]) == ("draft", [])


def test_an_overdue_case_gets_two_reminders_a_week_apart(ctx, desk, case, smtp, set_clock):
    desk.step(case, "send", address=MAKER, reply_by="2021-03-25")
    smtp.deliver()
    counts = []
    for instant in ("03-25T23:59", "03-26T00:00", "04-01T23:59", "04-02T00:00", "04-30T00:00"):
        set_clock(f"2021-{instant}")
        desk.chase()
        counts.append(len(to_maker(smtp)))
    assert counts == [1, 2, 2, 3, 3]
    reminder = to_maker(smtp)[-1]
    assert reminder["Subject"].startswith("Reminder: ")
    assert desk.recipient_of(reminder).get().status_code == 200
    assert len({link["expires_at"] for link in desk.case(case)["links"]}) == 1
    assert desk.notices() == [f"No reply yet on B1 P1 / 1 (ESC-{case})"] * 2
    digest = case_sections(ctx.frozen(), role="engineer", crew_id=None)
    assert [each.heading for each in digest if each.count] == ["Manufacturers' replies overdue"]


def test_a_reply_cancels_a_reminder_that_has_not_gone(desk, case, smtp, set_clock):
    desk.step(case, "send", address=MAKER)
    guest = desk.recipient_of(to_maker(smtp)[0])
    set_clock("2021-03-26T00:00")
    desk.chase()
    guest.reply()
    assert len(to_maker(smtp)) == 1
    assert [link["mail_status"] for link in desk.case(case)["links"]] == ["sent", "cancelled"]


def test_revoking_ends_all_of_one_recipients_links_and_no_reminder_revives_them(desk, case, smtp, set_clock):
    other = "claims@maker.example.org"
    for step, address in (("send", MAKER), ("send-again", MAKER), ("send-again", other)):
        desk.step(case, step, address=address)
    guests = [desk.recipient_of(each) for each in to_maker(smtp)]
    desk.post(f"escalation-links/{desk.case(case)['links'][0]['id']}/revoke")
    assert [guest.get().status_code for guest in guests] == [404, 404, 200]
    set_clock("2021-03-26T00:00")
    desk.chase()
    assert [each["To"] for each in to_maker(smtp)[3:]] == [other]


def test_closing_cancels_mail_that_has_not_gone(desk, case, smtp):
    desk.step(case, "send", address=MAKER)
    desk.step(case, "close", outcome="Asked in error.")
    assert (to_maker(smtp), desk.case(case)["sent_at"]) == ([], None)
