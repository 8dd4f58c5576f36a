"""Alerts, the digest, and who gets which."""

from uuid import uuid4

import pytest

from app.accounts.users import save_crew, update_user
from app.core.jobs import tick
from app.inspections.decisions import override_finding
from app.inspections.recording import record_inspection
from app.inspections.schemas import InspectionSchema
from app.notifications.digest import send_digests
from tests.support.application import user_with_role
from tests.support.fleet import inspect, inspection_body, make_bearing, make_bridge, open_findings
from tests.support.mail import text_of


@pytest.fixture
def inbox(api):
    return lambda role, kind: api(role).get(f"/api/v1/notifications?kind={kind}").json["items"]


def test_an_upload_with_immediate_findings_is_one_alert_at_the_next_tick(
    app, ctx, smtp, engineer, api, inbox
):
    first, second = make_bearing(ctx), make_bearing(ctx, bearing="2")
    body = inspection_body(first, locked=True)
    body["observations"] += inspection_body(second, longitudinal_mm=51)["observations"]
    url = f"/api/v1/inspections/{uuid4()}"
    assert [api("inspector").put(url, json=body).status_code for _ in range(2)] == [201, 200]
    tick(app)
    (message,) = [each for each in smtp.messages if each["Subject"].startswith("Immediate")]
    assert message["Subject"] == "Immediate: 2 findings on B1"
    assert "P1 / 1" in text_of(message)
    assert "P1 / 2" in text_of(message)
    assert [each["mail_status"] for each in inbox("engineer", "immediate")] == ["sent"]
    assert inbox("inspector", "immediate") == []


def test_a_finding_alerts_when_it_turns_immediate_and_not_when_it_is_seen_again(ctx, engineer, inbox):
    position = make_bearing(ctx)
    counts = []
    for day, damage in enumerate(("minor", "major", "major", "none", "major"), start=1):
        inspect(ctx, position, f"2021-03-0{day}T10:00", adjacent_damage=damage)
        counts.append(len(inbox("engineer", "immediate")))
    assert counts == [0, 1, 1, 1, 2]


def test_an_overridden_finding_that_is_seen_again_alerts_again(ctx, engineer, inbox):
    position = make_bearing(ctx)
    inspect(ctx, position, locked=True)
    finding = open_findings(ctx, position)["locked_in"]
    override_finding(ctx.acting_as("engineer"), finding.id, "monitor", "Frost.")
    inspect(ctx, position, "2021-03-15T10:00", locked=True)
    assert len(inbox("engineer", "immediate")) == 2


def test_a_transaction_that_rolls_back_tells_no_one(ctx, smtp, engineer, inbox):
    body = inspection_body(make_bearing(ctx), locked=True)
    record_inspection(ctx, uuid4(), InspectionSchema().load(body))
    ctx.session.rollback()
    ctx.session.commit()
    assert (smtp.deliver(), inbox("engineer", "immediate")) == ([], [])


def test_users_choose_their_mail_but_an_engineers_inbox_keeps_its_alerts(ctx, smtp, api, inbox):
    api("engineer").patch("/api/v1/mail-preferences", json={"immediate": False})
    api("viewer").patch("/api/v1/mail-preferences", json={"immediate": True})
    user_with_role(ctx, "engineer", "left@example.org").active = False
    inspect(ctx, make_bearing(ctx), locked=True)
    smtp.deliver()
    assert smtp.recipients == ["viewer@example.org"]
    assert [each["mail_status"] for each in inbox("engineer", "immediate")] == [None]


@pytest.mark.sqlite_only
def test_a_notification_is_its_users_alone_and_a_newer_one_stays_unread(ctx, engineer, api, web, inbox):
    inspect(ctx, make_bearing(ctx), locked=True)
    (seen,) = inbox("engineer", "immediate")
    assert api("admin").get(f"/api/v1/notifications/{seen['id']}/eml").status_code == 404
    assert web("admin").get(f"/inbox/{seen['id']}").status_code == 404
    inspect(ctx, make_bearing(ctx, bearing="2"), locked=True)
    web("engineer").submit("/inbox/read", {"through_id": seen["id"]})
    newer, older = inbox("engineer", "immediate")
    assert (newer["read_at"], bool(older["read_at"])) == (None, True)
    assert web("engineer").get(f"/inbox/{newer['id']}").location == newer["path"]
    assert inbox("engineer", "immediate")[0]["read_at"]


def run_digest(ctx):
    send_digests(ctx)
    ctx.session.commit()


def test_the_digest_lists_what_is_overdue_and_due_soon_for_each_readers_crew(ctx, engineer, inbox):
    crew = save_crew(ctx, "North")
    update_user(ctx, user_with_role(ctx, "inspector").id, {"crew_id": crew.id})
    make_bridge(ctx, "LATE", crew_id=crew.id)
    # The first routine inspection is due a year after installation, and today is 20 March 2021.
    for code, installed in (("LATE", "2020-03-10"), ("SOON", "2020-04-03"), ("LATER", "2020-04-04")):
        make_bearing(ctx, code, installed=installed, fixity="fixed")
    run_digest(ctx)
    (digest,) = inbox("engineer", "digest")
    assert digest["body"].replace("\u00a0", " ") == (
        "Overdue duties: 1\n- LATE: routine, 1 bearing, due 10 Mar 2021\n\n"
        "Duties due in the next 14 days: 1\n- SOON: routine, 1 bearing, due 3 Apr 2021"
    )
    (theirs,) = inbox("inspector", "digest")
    assert ("LATE" in theirs["body"], "SOON" in theirs["body"]) == (True, False)


def test_the_digest_comes_once_a_day_from_the_fleets_hour_and_catches_up(ctx, engineer, inbox, set_clock):
    make_bridge(ctx, timezone="Asia/Kolkata")
    make_bearing(ctx)
    counts = []
    # 06:00 in India is 00:30 UTC.
    for instant in ("21T00:29", "21T00:30", "21T15:00", "24T17:00"):
        set_clock(f"2021-03-{instant}")
        run_digest(ctx)
        counts.append(len(inbox("engineer", "digest")))
    assert counts == [0, 1, 1, 2]
    assert [each["read_at"] is None for each in inbox("engineer", "digest")] == [True, False]


@pytest.mark.sqlite_only
def test_there_is_no_digest_of_nothing(ctx, engineer, inbox):
    make_bearing(ctx, installed="2021-03-01", fixity="fixed")
    run_digest(ctx)
    assert inbox("engineer", "digest") == []
