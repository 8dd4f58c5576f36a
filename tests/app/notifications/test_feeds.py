import re
from datetime import date
from urllib.parse import urlsplit

import pytest
from icalendar import Calendar

from app.accounts.users import save_crew
from tests.support.application import user_with_role
from tests.support.fleet import SOUND, inspect, make_bearing, make_bridge


@pytest.fixture
def crew(ctx):
    crew = save_crew(ctx, "North; A,B")
    ctx.session.commit()
    return crew


@pytest.fixture
def feed(api, crew):
    made = api("inspector").post("/api/v1/calendar-feeds", json={"crew_id": crew.id}).json
    return {**made, "path": urlsplit(made["url"]).path}


def events(app, feed):
    response = app.test_client().get(feed["path"])
    assert response.mimetype == "text/calendar"
    return Calendar.from_ical(response.data).walk("VEVENT")


def test_a_feed_has_its_own_crews_duties_and_orders_and_overdue_work_stands_on_today(app, ctx, crew, feed):
    make_bridge(ctx, "OURS", crew_id=crew.id)
    position = make_bearing(ctx, "OURS", fixity="fixed")
    make_bearing(ctx, "THEIRS")
    (late,) = events(app, feed)
    assert (late["summary"], late.start) == ("Overdue: Routine duty, OURS", date(2021, 3, 20))
    assert [each["uid"] for each in events(app, feed)] == [late["uid"]]

    inspect(ctx, position, "2021-03-19T10:00", **SOUND | {"corrosion": "surface"})
    order, routine = events(app, feed)
    assert order["uid"].startswith("order-")
    assert (routine.start, routine.end) == (date(2022, 3, 10), date(2022, 3, 11))


@pytest.mark.sqlite_only
def test_users_text_adds_no_line_or_property_to_a_feed(app, ctx, crew, feed):
    typed = "सेतु;,\\n\\N\r\nEND:VEVENT\nBEGIN:VEVENT\rATTENDEE:mailto:a@example.org\u2028" + "é" * 90
    bridge = make_bridge(ctx, crew_id=crew.id)
    make_bearing(ctx, fixity="fixed")
    # Written past the forms' own checks, which are not the feed's only defence.
    bridge.name = bridge.location = crew.name = typed
    ctx.session.commit()
    content = app.test_client().get(feed["path"]).data
    assert max(map(len, content.split(b"\r\n"))) <= 75
    lines = content.replace(b"\r\n ", b"").decode().splitlines()
    assert [re.split("[:;]", line)[0] for line in lines if "ATTENDEE" in line] == [
        *("NAME", "X-WR-CALNAME", "SUMMARY", "LOCATION")
    ]
    assert lines.count("BEGIN:VEVENT") == 1
    # RFC 5545 3.3.11: semicolons, commas and backslashes are escaped.
    assert all("सेतु\\;\\,\\\\n" in line for line in lines if "ATTENDEE" in line)


def test_a_feed_ends_when_it_is_revoked_or_its_user_leaves(app, ctx, api, crew, feed):
    theirs = api("engineer").post("/api/v1/calendar-feeds", json={"crew_id": crew.id}).json
    assert api("inspector").delete(f"/api/v1/calendar-feeds/{theirs['id']}").status_code == 404
    assert api("engineer").delete(f"/api/v1/calendar-feeds/{theirs['id']}").status_code == 204
    assert app.test_client().get(urlsplit(theirs["url"]).path).status_code == 404
    assert events(app, feed) == []
    user_with_role(ctx, "inspector").active = False
    ctx.session.commit()
    assert app.test_client().get(feed["path"]).status_code == 404
