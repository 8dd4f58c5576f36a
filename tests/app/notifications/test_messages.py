"""Users' text stays text in a mail, as Python's own parser reads it back."""

from datetime import UTC, datetime
from email import message_from_bytes, policy

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from app.core.settings import load_settings
from app.notifications.messages import message_bytes
from app.notifications.models import Kind, Mail
from app.notifications.outbox import SECRET_MARK, one_line, queue_mail
from tests.support.mail import text_of

HEADERS = [
    *("Auto-Submitted", "Content-Transfer-Encoding", "Content-Type", "Date", "From", "MIME-Version"),
    *("Message-ID", "Subject", "To"),
]
ENCODED_BREAK = "=?utf-8?q?x=0D=0ABcc:_other@example.org?="
_AWKWARD = ["\r\n", "\n", "\u2028", "\x85", "Bcc: other@example.org", ENCODED_BREAK, *'",<>\\;:@() ', "सेतु é"]
typed = st.lists(st.sampled_from(_AWKWARD) | st.text(max_size=30), max_size=8).map("".join)


def written(**values):
    fixed = {
        "message_id": "1",
        "address": "reader@example.org",
        "created_at": datetime(2021, 3, 1, tzinfo=UTC),
    }
    return message_bytes(load_settings({}), Mail(**{"subject": "S", "body": "B", **fixed, **values}))


@given(subject=typed, name=typed)
@example(subject=ENCODED_BREAK, name=ENCODED_BREAK)
@example(subject="x" * 400, name="a, other@example.org")
@example(subject="सेतु " * 60, name="सेतु, " * 40)
@example(subject="Bcc: x", name="Ünal <other@example.org>,")
def test_no_subject_or_name_adds_a_header_or_a_recipient(subject, name):
    content = written(subject=one_line(subject), name=name)
    message = message_from_bytes(content, policy=policy.default)
    assert sorted(message) == HEADERS
    assert [each.addr_spec for each in message["To"].addresses] == ["reader@example.org"]
    assert str(message["Subject"]).split() == one_line(subject).split()
    assert content.isascii()
    assert max(map(len, content.split(b"\r\n"))) <= 998


def test_a_typed_mark_cannot_move_the_secret():
    content = written(
        body=f"Quoted {SECRET_MARK} here.\n{SECRET_MARK}\n", secret="https://example.org/case/x"
    )
    body = text_of(message_from_bytes(content, policy=policy.default))
    assert body == f"Quoted {SECRET_MARK} here.\nhttps://example.org/case/x\n"


def test_a_reply_address_that_smtp_cannot_carry_is_left_out():
    assert sorted(message_from_bytes(written(reply_to="rené@example.org"))) == HEADERS


@pytest.mark.sqlite_only
def test_a_body_cannot_end_the_message_early(ctx, smtp):
    body = "Hérault सेतु\n.\nMAIL FROM:<a@example.org>\nRCPT TO:<other@example.org>\nDATA\n.\nThe end\n"
    queue_mail(ctx, Kind.NOTICE, "reader@example.org", "A\r\nBcc: other@example.org", body)
    ctx.session.commit()
    (message,) = smtp.deliver()
    assert smtp.recipients == ["reader@example.org"]
    assert (message["Subject"], text_of(message)) == ("A Bcc: other@example.org", body)
