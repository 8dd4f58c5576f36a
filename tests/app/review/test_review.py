import re
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
import sqlalchemy as sa

from app.accounts.users import save_crew
from app.core import events
from app.inspections.models import Observation
from app.notifications.digest import send_digests
from app.notifications.models import Notification
from app.photos.simulated import simulated_photo
from app.photos.storing import store_photo
from app.review.correcting import correct_reading
from tests.support.application import user_with_role
from tests.support.fleet import SOUND, inspect, inspection_body, make_bearing, open_findings

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture(autouse=True)
def _spring_2021(set_clock):
    set_clock("2021-03-20T12:00")


@pytest.fixture
def position(ctx):
    return make_bearing(ctx)


@pytest.fixture
def submitted(ctx, position):
    return inspect(ctx.acting_as("inspector"), position, longitudinal_mm=35, **SOUND)


def at(inspection, path):
    return f"/api/v1/inspections/{inspection.uuid}/{path}"


def readings(ctx):
    ctx.session.rollback()
    return ctx.session.scalars(sa.select(Observation).order_by(Observation.id)).all()


def subjects(ctx, email):
    user = user_with_role(ctx, "inspector", email)
    return ctx.session.scalars(sa.select(Notification.subject).filter_by(user_id=user.id)).all()


def corrections(position, reason="Misread", **values):
    return {"reason": reason, "observations": inspection_body(position, **values)["observations"]}


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page.text)[1]


def test_the_queue_holds_submitted_inspections_oldest_first(ctx, position, api, web):
    later = inspect(ctx, position, "2021-03-12T10:00", **SOUND)
    urgent = inspect(ctx, make_bearing(ctx, "B2"), "2021-03-11T10:00", locked=True)

    def queue(query=""):
        return [item["id"] for item in api("viewer").get(f"/api/v1/reviews{query}").json["items"]]

    assert queue() == [str(urgent.uuid), str(later.uuid)]
    assert (queue("?findings=immediate"), queue("?findings=none")) == ([str(urgent.uuid)], [str(later.uuid)])
    assert "Immediate" in web("engineer").get("/review").text
    assert web("engineer").get("/review?q=b2&format=csv").text.count("routine") == 1
    api("engineer").post(at(later, "approve"))
    assert queue() == [str(urgent.uuid)]


def test_each_reading_stands_beside_the_last_one_and_the_last_of_its_kind(ctx, position, api, web):
    make_bearing(ctx, bearing="2")
    inspect(ctx, position, "2020-04-01T10:00", longitudinal_mm=1, **SOUND)
    inspect(ctx, position, "2020-05-01T10:00", longitudinal_mm=2, corrosion="surface")
    inspect(ctx, position, "2021-01-10T06:00", "winter", longitudinal_mm=-12)
    inspect(ctx, position, "2021-02-01T10:00", not_reached="Flooded")
    inspect(ctx, position, "2021-03-19T10:00", longitudinal_mm=9)
    shown = inspect(ctx, position, "2021-03-10T10:00", longitudinal_mm=3, corrosion="none")
    record = api("viewer").get(at(shown, "review")).json
    assert [each["longitudinal_mm"] for each in record["bearings"][0]["earlier"]] == [-12, 2]
    assert [finding["code"] for finding in record["cleared"]] == ["corrosion"]
    assert len(record["not_visited"]) == 1
    page = web("engineer").get(f"/review/{shown.id}").text
    assert "Δ +15\u00a0mm" in page
    assert "<mark>None</mark>" in page


def test_approval_is_announced_once_and_locks_the_record(ctx, position, submitted, api):
    announced = []
    with events.inspection_approved.connected_to(lambda _, inspection_id: announced.append(inspection_id)):
        approved = api("engineer").post(at(submitted, "approve"), json={"comment": "Fine"}).json
        again = api("engineer").post(at(submitted, "approve"))
    assert (approved["review"], approved["reviewer"], announced) == ("approved", "Engineer", [submitted.id])
    assert (again.status_code, "already approved" in again.json["message"]) == (409, True)
    crew, revise = api("inspector"), f"/api/v1/observations/{readings(ctx)[0].id}/revisions"
    refused = (
        crew.put(at(submitted, f"corrections/{uuid4()}"), json=corrections(position, longitudinal_mm=3)),
        crew.post(revise, json={"longitudinal_mm": 3, "reason": "Misread"}),
        api("engineer").post(at(submitted, "return"), json={"comment": "Too late"}),
    )
    assert [response.status_code for response in refused] == [409] * 3
    assert len(readings(ctx)) == 1


@pytest.mark.sqlite_only
@pytest.mark.parametrize("change", ["correction", "photo", "finding"])
def test_a_record_that_changed_after_it_was_opened_is_not_approved(ctx, position, submitted, web, change):
    engineer, url = web("engineer"), f"/review/{submitted.id}"
    form = {
        "decision": "approve",
        "comment": "My comment",
        "fingerprint": hidden(engineer.get(url), "fingerprint"),
    }
    if change == "correction":
        correct_reading(ctx, readings(ctx)[0].id, {"notes": "Wet"}, "Left out")
    elif change == "photo":
        store_photo(ctx, uuid4(), simulated_photo(1, "Test", width=64), {"record": submitted.uuid})
    else:
        inspect(ctx, position, "2021-03-11T10:00", locked=True)
    ctx.session.commit()
    refused = engineer.submit(url, form)
    assert (refused.status_code, "changed after you opened it" in refused.text) == (409, True)
    assert "My comment</textarea>" in refused.text
    assert engineer.submit(url, form | {"fingerprint": hidden(refused, "fingerprint")}).status_code == 302


def test_of_two_engineers_deciding_at_once_the_second_is_told(submitted, api):
    calls = [(api("engineer"), "approve"), (api("admin"), "return")]
    with ThreadPoolExecutor(2) as pool:
        answers = pool.map(lambda call: call[0].post(at(submitted, call[1]), json={"comment": "Mine"}), calls)
        assert sorted(response.status_code for response in answers) == [200, 409]


def test_a_return_reaches_the_crew_and_their_corrections_come_back_as_revisions(
    ctx, position, submitted, api
):
    other, crew_id = make_bearing(ctx, bearing="2"), save_crew(ctx, "North").id
    for email in ("inspector@example.org", "mate@example.org"):
        user_with_role(ctx, "inspector", email).crew_id = crew_id
    ctx.session.commit()
    assert api("engineer").post(at(submitted, "return")).json["errors"] == {"comment": ["This is required."]}
    returned = api("engineer").post(at(submitted, "return"), json={"comment": "35 or 3.5?"}).json
    assert (returned["review"], returned["review_comment"]) == ("returned", "35 or 3.5?")
    assert ["is returned to you" in each for each in subjects(ctx, "mate@example.org")] == [True]
    assert list(open_findings(ctx, position)) == ["design_movement_exceeded"]
    assert "with its crew" in api("engineer").post(at(submitted, "approve")).json["message"]

    body, url = (
        corrections(position, longitudinal_mm=3.5, locked=False),
        at(submitted, f"corrections/{uuid4()}"),
    )
    body["observations"] += inspection_body(other, "2021-03-19T09:00", locked=True)["observations"]
    assert [api("inspector").put(url, json=body).status_code for _ in range(2)] == [201, 200]
    assert api("inspector").put(url, json=body | {"reason": "Other"}).status_code == 409

    record = api("engineer").get(at(submitted, "review")).json
    assert (record["inspection"]["review"], record["inspection"]["day"]) == ("submitted", "2021-03-19")
    assert [step["step"] for step in record["steps"]] == ["returned", "answered"]
    assert [finding["code"] for finding in record["findings"]] == ["locked_in"]
    assert {
        each["name"]: (each["before"], each["after"]) for each in record["revisions"][1]["differences"]
    } == {
        "longitudinal_mm": (35, 3.5),
        "corrosion": ("none", None),
        "adjacent_damage": ("none", None),
    }
    assert any("is back for review" in each for each in subjects(ctx, "engineer@example.org"))


@pytest.mark.sqlite_only
def test_an_offline_answer_does_not_undo_what_an_engineer_corrected_meanwhile(ctx, position, api):
    copied = SOUND | {"longitudinal_mm": 35, "air_temp_c": 9, "answers": {"debris": "clear"}}
    inspection, first = inspect(ctx, position, **copied), readings(ctx)[0].id
    api("engineer").post(at(inspection, "return"), json={"comment": "35 or 3.5?"})
    theirs = {"locked": True, "air_temp_c": 19, "answers": {"debris": "present"}, "reason": "From the photo"}
    api("engineer").post(f"/api/v1/observations/{first}/revisions", json=theirs)
    body = corrections(position, **copied | {"longitudinal_mm": 3.5, "air_temp_c": 11}) | {"revision": first}
    url = at(inspection, f"corrections/{uuid4()}")
    for _ in range(2):
        assert "Someone else had corrected P1 / 1" in api("inspector").put(url, json=body).json["message"]
    assert [(each.longitudinal_mm, each.locked, each.air_temp_c, each.answers) for each in readings(ctx)] == [
        (35, False, 9, {"debris": "clear"}),
        (35, True, 19, {"debris": "present"}),
        (3.5, True, 11, {"debris": "present"}),
    ]


def test_parallel_resends_of_corrections_are_stored_once(ctx, position, submitted, api):
    url, body = at(submitted, f"corrections/{uuid4()}"), corrections(position, longitudinal_mm=3)
    with ThreadPoolExecutor(6) as pool:
        statuses = pool.map(
            lambda crew: crew.put(url, json=body).status_code, [api("inspector") for _ in range(6)]
        )
        assert sorted(statuses) == [200] * 5 + [201]
    assert [each.longitudinal_mm for each in readings(ctx)] == [35, 3]


@pytest.mark.sqlite_only
def test_a_crew_may_answer_that_the_readings_stand(ctx, position, submitted, api, web):
    api("engineer").post(at(submitted, "return"), json={"comment": "Sure?"})
    unchanged = corrections(position, "Read twice", longitudinal_mm=35, **SOUND)
    assert api("inspector").put(at(submitted, f"corrections/{uuid4()}"), json=unchanged).status_code == 201
    api("engineer").post(at(submitted, "return"), json={"comment": "Quite sure?"})
    assert "Quite sure?" in web("inspector").get(f"/inspections/{submitted.id}/answer").text
    web("inspector").submit(f"/inspections/{submitted.id}/answer", {"reason": "Yes"})
    assert (len(readings(ctx)), submitted.review) == (1, "submitted")


@pytest.mark.sqlite_only
def test_one_bad_observation_stores_none_of_the_corrections(ctx, position, submitted, api):
    body = corrections(position, longitudinal_mm=3)
    body["observations"].append({"support": "P9", "bearing": "1", "observed_at": "2021-03-10T10:00"})
    refused = api("inspector").put(at(submitted, f"corrections/{uuid4()}"), json=body)
    assert (list(refused.json["errors"]), len(readings(ctx))) == (["observations.1.support"], 1)


@pytest.mark.sqlite_only
def test_a_correction_keeps_the_time_that_was_put_right(ctx, position, api):
    crew, url = api("inspector"), f"/api/v1/inspections/{uuid4()}"
    fast = {"sent_at": "2022-03-20T12:00Z"}
    crew.put(url, json=inspection_body(position, "2022-03-20T10:00", longitudinal_mm=35) | fast)
    body = corrections(position, observed_at="2022-03-20T10:00", longitudinal_mm=3)
    assert crew.put(f"{url}/corrections/{uuid4()}", json=body).status_code == 201
    assert {each.observed_at.isoformat() for each in readings(ctx)} == {"2021-03-20T10:00:00+00:00"}


@pytest.mark.sqlite_only
def test_an_offline_answer_to_a_recalled_return_is_kept_and_reviewed_anew(ctx, position, submitted, api):
    engineer = api("engineer")
    assert engineer.post(at(submitted, "recall")).status_code == 409
    for step in ("return", "recall", "approve"):
        assert engineer.post(at(submitted, step), json={"comment": "Check"}).status_code == 200
    late = api("inspector").put(
        at(submitted, f"corrections/{uuid4()}"), json=corrections(position, locked=True)
    )
    assert (late.status_code, len(readings(ctx)), submitted.review) == (201, 2, "submitted")


def test_a_correction_after_approval_shows_its_difference_and_can_be_approved(
    ctx, submitted, api, web, set_clock
):
    api("engineer").post(at(submitted, "approve"))
    set_clock("2021-03-21T12:00")
    change = {"longitudinal_mm": 3.5, "reason": MARKUP}
    assert (
        api("engineer").post(f"/api/v1/observations/{readings(ctx)[0].id}/revisions", json=change).status_code
        == 201
    )
    page = web("viewer").get(f"/inspections/{submitted.id}").text
    assert re.search(r"Offset along: <del[^>]*>35\smm</del> → <ins[^>]*>3.5\smm</ins>", page)
    assert ("added since the approval" in page, MARKUP in page, ">Correct<" in page) == (True, False, False)
    assert [api("engineer").post(at(submitted, "approve")).status_code for _ in range(2)] == [200, 409]


@pytest.mark.sqlite_only
def test_the_form_changes_only_what_was_typed_and_tells_the_second_editor(ctx, web):
    position = make_bearing(ctx)
    inspect(ctx, position, "2021-03-10T10:00:42", longitudinal_mm=35, answers={"debris": "present"})
    url, engineer = f"/observations/{readings(ctx)[0].id}/correct", web("engineer")
    form = {
        "observed_at": "2021-03-10T10:00",
        "version": hidden(engineer.get(url), "version"),
        "reason": "Slip",
    }
    assert "Nothing differs" in engineer.submit(url, form | {"longitudinal_mm": "35"}).text
    assert (
        web("inspector").submit(url, form | {"longitudinal_mm": "3,5", "debris": "clear"}).status_code == 302
    )
    second = engineer.submit(url, form | {"longitudinal_mm": "5"})
    assert (second.status_code, 'value="5"' in second.text, "Saved meanwhile: 3.5" in second.text) == (
        409,
        True,
        True,
    )
    engineer.submit(url, form | {"longitudinal_mm": "5", "version": hidden(second, "version")})
    assert [
        (each.longitudinal_mm, each.answers["debris"], each.observed_at.second) for each in readings(ctx)
    ] == [
        (35, "present", 42),
        (3.5, "clear", 42),
        (5, "clear", 42),
    ]


@pytest.mark.sqlite_only
def test_an_override_needs_a_reason_and_leads_back_to_the_review(ctx, position, submitted, web):
    finding = open_findings(ctx, position)["design_movement_exceeded"]
    url, engineer = f"/review/{submitted.id}/findings/{finding.id}/override", web("engineer")
    assert engineer.submit(url, {"action": "monitor"}).status_code == 422
    assert engineer.submit(url, {"action": "monitor", "reason": MARKUP}).location == f"/review/{submitted.id}"
    page = engineer.get(f"/review/{submitted.id}").text
    assert ("Overridden: &lt;img" in page, MARKUP in page) == (True, False)


@pytest.mark.sqlite_only
def test_an_override_typed_before_a_worse_reading_came_is_refused(ctx, position, submitted, web):
    finding = open_findings(ctx, position)["design_movement_exceeded"]
    url, engineer = f"/review/{submitted.id}/findings/{finding.id}/override", web("engineer")
    form = {"action": "none", "reason": "My reason", "version": hidden(engineer.get(url), "version")}
    inspect(ctx, position, "2021-03-11T10:00", longitudinal_mm=49)
    refused = engineer.submit(url, form)
    assert (refused.status_code, "My reason</textarea>" in refused.text) == (409, True)


@pytest.mark.sqlite_only
def test_the_digest_tells_engineers_of_the_queue(ctx, submitted):
    engineer = user_with_role(ctx, "engineer")
    send_digests(ctx)
    body = ctx.session.scalar(sa.select(Notification.body).filter_by(user_id=engineer.id))
    assert "Inspections that await review: 1\n- The routine inspection of B1" in body


@pytest.mark.sqlite_only
def test_the_review_page_makes_no_query_for_each_bearing(ctx, web):
    def queries_for(bridge, count):
        positions = [make_bearing(ctx, bridge, bearing=str(number)) for number in range(count)]
        for when in ("2021-01-10T10:00", "2021-03-10T10:00"):
            seen = [inspection_body(each, when, corrosion="surface")["observations"][0] for each in positions]
            url = f"/api/v1/inspections/{uuid4()}"
            client.put(
                url, json={"bridge": bridge, "observations": seen}, headers={"X-CSRFToken": client.csrf_token}
            )
        made, inspection_id = [], readings(ctx)[-1].inspection_id

        def count_one(*_):
            made.append(1)

        sa.event.listen(ctx.session.get_bind(), "before_cursor_execute", count_one)
        assert client.get(f"/review/{inspection_id}").text.count("Override</a>") == count
        sa.event.remove(ctx.session.get_bind(), "before_cursor_execute", count_one)
        return len(made)

    client = web("engineer")
    assert queries_for("B1", 1) == queries_for("B2", 8)
