import io
import re

import pytest
import sqlalchemy as sa

from app.accounts.users import save_crew
from app.maintenance.orders import cancel_order
from app.notifications.digest import send_digests
from app.notifications.models import Notification
from app.photos.simulated import simulated_photo
from tests.app.maintenance.work import complete, filled_in, order_for, orders, picture, summary, task_for
from tests.support.application import user_with_role
from tests.support.fleet import inspect, make_bearing, open_findings

pytestmark = pytest.mark.sqlite_only

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def order(ctx, position):
    return order_for(ctx, position, corrosion="surface")


def hidden_in(page):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))


def report_form(ctx, client, order, **typed):
    """The address and the fields of the report's page, with every step ticked."""
    url = f"/work-orders/{order.id}/report"
    return url, hidden_in(client.get(url)) | dict.fromkeys(filled_in(task_for(ctx, order)), "yes") | typed


def test_a_refused_report_keeps_its_answers_and_its_photos(ctx, order, web):
    crew = web("inspector")
    url, form = report_form(ctx, crew, order, notes=MARKUP)
    photos = {
        "before": (io.BytesIO(picture()), "before.jpg"),
        "after": (io.BytesIO(simulated_photo(2, "After", width=64)), "after.jpg"),
    }
    refused = crew.submit(url, form | photos | {"coated": ""})
    assert (refused.status_code, refused.text.count("kept from your last try")) == (422, 2)
    assert ("&lt;img" in refused.text, hidden_in(refused)["record"]) == (True, form["record"])
    assert [crew.submit(url, form).status_code for _ in range(2)] == [302, 302]
    page = web("engineer").get(f"/work-orders/{order.id}/verify").text
    assert ("has arrived" in page, MARKUP in page, len(orders(ctx)[0].reports)) == (False, False, 1)


def test_a_file_that_is_no_photo_is_named_and_holds_the_report_back(ctx, order, web):
    url, form = report_form(ctx, web("inspector"), order, after=(io.BytesIO(b"Plain text"), "notes.txt"))
    assert "notes.txt: " in web("inspector").submit(url, form).text
    assert summary(ctx) == [("rust_treatment", "open")]


def test_a_note_sent_again_with_other_words_can_be_added(ctx, order, web):
    crew, url = web("inspector"), f"/work-orders/{order.id}/report?form=progress"
    form = hidden_in(crew.get(url))
    crew.submit(url, form | {"notes": "One"})
    again = crew.submit(url, form | {"notes": "Two"})
    assert (again.status_code, "has been sent before" in again.text) == (409, True)
    crew.submit(url, hidden_in(again) | {"notes": "Two"})
    assert [report.answers["notes"] for report in orders(ctx)[0].reports] == ["One", "Two"]


def test_the_second_planner_sees_both_values_and_can_keep_theirs(ctx, order, web):
    url = f"/work-orders/{order.id}/edit"
    form = hidden_in(web("engineer").get(url)) | {"priority": "low"}
    assert web("admin").submit(url, form | {"instructions": "Paint it grey."}).status_code == 302
    second = web("engineer").submit(url, form | {"instructions": "Paint it green."})
    assert second.status_code == 409
    assert "Paint it green.</textarea>" in second.text
    assert "Saved meanwhile: Paint it grey." in second.text
    web("engineer").submit(url, form | hidden_in(second) | {"instructions": "Paint it green."})
    assert orders(ctx)[0].instructions == "Paint it green."


def test_the_second_to_raise_an_order_for_a_finding_is_told(ctx, position, web):
    inspect(ctx, position, sliding_gap_mm=0.8)
    url = f"/findings/{open_findings(ctx, position)['sliding_gap_low'].id}/work-order"
    mine = {"kind": "repair", "instructions": "Mine."}
    form = hidden_in(web("engineer").get(url)) | mine
    web("admin").submit(url, {"kind": "replacing", "instructions": "Theirs."})
    second = web("engineer").submit(url, form)
    assert (second.status_code, "Saved meanwhile: Replacement" in second.text) == (409, True)
    assert summary(ctx) == [("replacing", "open")]
    web("engineer").submit(url, hidden_in(second) | mine)
    (order,) = orders(ctx)
    assert (order.kind, order.instructions) == ("repair", "Theirs.\n\nMine.")
    assert web("engineer").get(url).location == f"/work-orders/{order.id}"


@pytest.mark.parametrize(
    ("step", "field"),
    [("edit", "instructions"), ("cancel", "reason"), ("verify", "comment"), ("reject", "reason")],
)
def test_a_form_for_an_order_that_has_ended_comes_back_with_what_was_typed(ctx, order, web, step, field):
    cancel_order(ctx, order.id, "No money")
    ctx.session.commit()
    late = web("engineer").submit(f"/work-orders/{order.id}/{step}", {field: "My words", "priority": "low"})
    assert (late.status_code, "has been cancelled" in late.text) == (409, True)
    assert "My words</textarea>" in late.text


def test_the_order_shows_its_evidence_and_the_other_work_on_its_bearing(ctx, position, order, web):
    inspect(ctx, position, "2021-03-15T10:00", corrosion="pitting", locked=True, notes="Under the joint")
    page = web("viewer").get(f"/work-orders/{order.id}").text
    for expected in ("Under the joint", "Pitting", "wire-brushed", f"WO-{order.id + 1} Freeing"):
        assert expected in page
    assert f"/work-orders/{order.id}/report" not in page
    assert "Urgent: 1" in web("viewer").get("/work-orders").text


def test_ticked_orders_go_to_a_crew_together_or_not_at_all(ctx, order, web):
    crew_id, other = save_crew(ctx, "North").id, order_for(ctx, make_bearing(ctx, "B2"), locked=True)
    complete(ctx, other)
    for ticked, status, crew in (([order.id, other.id], 409, None), ([order.id], 302, crew_id)):
        response = web("engineer").submit("/work-orders/assign", {"order": ticked, "crew_id": crew_id})
        assert (response.status_code, orders(ctx)[0].crew_id) == (status, crew)


def test_the_digest_lists_overdue_work_and_work_to_verify(ctx, position, order, set_clock):
    engineer = user_with_role(ctx, "engineer")
    inspect(ctx, position, locked=True)
    complete(ctx, order)
    set_clock("2021-03-25T12:00")
    send_digests(ctx)
    newest = sa.select(Notification.body).filter_by(user_id=engineer.id).order_by(Notification.id.desc())
    body = ctx.session.scalars(newest).first()
    assert re.search(r"Overdue work orders: 1\n- B1 P1 / 1: WO-\d+ Freeing", body)
    assert "Work to verify: 1" in body


def test_the_list_makes_no_query_for_each_order(ctx, order, web):
    def queries():
        made, engine = [], ctx.session.get_bind()

        def count_one(*_):
            made.append(1)

        sa.event.listen(engine, "before_cursor_execute", count_one)
        assert client.get("/work-orders").status_code == 200
        sa.event.remove(engine, "before_cursor_execute", count_one)
        return len(made)

    client = web("engineer")
    with_one = queries()
    for bridge in "XYZ":
        inspect(ctx, make_bearing(ctx, bridge), locked=True)
    assert queries() == with_one
