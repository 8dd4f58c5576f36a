import csv
import io
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from app.accounts.users import save_crew
from tests.app.maintenance.work import ROCKER, filled_in, order_for, orders, task_for
from tests.support.application import user_with_role
from tests.support.fleet import inspect, make_bearing


@pytest.fixture
def order(ctx, position):
    return order_for(ctx, position, locked=True)


def at(order, path=""):
    return f"/api/v1/work-orders/{order.id}/{path}".rstrip("/")


def at_once(*calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return sorted(pool.map(lambda call: call().status_code, calls))


@pytest.mark.sqlite_only
def test_a_step_out_of_order_is_refused_with_the_reason(ctx, order, api):
    engineer, answers = api("engineer"), filled_in(task_for(ctx, order))
    steps = {
        "start": lambda: engineer.post(at(order, "start")),
        "plan": lambda: engineer.patch(at(order), json={"instructions": str(uuid4())}),
        "cancel": lambda: engineer.post(at(order, "cancel"), json={"reason": "No"}),
        "report": lambda: engineer.put(at(order, f"reports/{uuid4()}"), json={"answers": answers}),
        "reject": lambda: engineer.post(at(order, "reject"), json={"reason": "No"}),
        "verify": lambda: engineer.post(at(order, "verify"), json={"outcome": "mended", "comment": "Seen"}),
    }
    for reason, refused, onward in (
        ("has not been done yet", "verify reject", "start"),
        ("is under way", "start verify reject", "report"),
        ("awaits verification", "start plan cancel", "verify"),
        ("has been verified", "start plan cancel verify reject", None),
    ):
        for name in refused.split():
            response = steps[name]()
            assert (response.status_code, reason in response.json["message"]) == (409, True), name
        assert onward is None or steps[onward]().status_code < 300
    assert engineer.patch(at(order), json={"cost": 950}).json["cost"] == 950


def test_of_two_engineers_planning_at_once_one_is_told(order, api):
    def plan(client, cost):
        return lambda: client.patch(at(order), json={"cost": cost, "version": version})

    version = order.version
    assert at_once(plan(api("engineer"), 1), plan(api("admin"), 2)) == [200, 409]


def test_parallel_resends_of_a_replacement_install_one_unit_and_one_verdict_stands(ctx, position, api):
    order = order_for(ctx, position, "replacing", locked=True)
    url, body = at(order, f"reports/{uuid4()}"), {"answers": filled_in(task_for(ctx, order))}
    crews, engineer, admin = [api("inspector") for _ in range(4)], api("engineer"), api("admin")
    assert at_once(*(lambda crew=crew: crew.put(url, json=body) for crew in crews)) == [200, 200, 200, 201]
    assert crews[0].put(url, json={"answers": body["answers"] | {"serial": "2"}}).status_code == 409
    assert at_once(
        lambda: engineer.post(at(order, "verify"), json={"comment": "Seen"}),
        lambda: admin.post(at(order, "reject"), json={"reason": "No photos"}),
    ) == [200, 409]
    assert (len(orders(ctx)[0].reports), len(position.units)) == (1, 2)


@pytest.mark.sqlite_only
def test_the_checklist_says_all_that_a_report_needs(order, api):
    crew, url = api("inspector"), at(order, f"reports/{uuid4()}")
    asked = crew.get(at(order, "checklist")).json
    body = {"answers": {each["name"]: True for each in asked if each["kind"] == "check"}}
    assert list(crew.put(url, json=body | {"done_at": "2021-04-01T10:00"}).json["errors"]) == ["done_at"]
    assert crew.put(url, json=body).json["state"] == "submitted"
    assert len(api("engineer").get(at(order, "verify")).json["doubts"]) == 2


@pytest.mark.sqlite_only
def test_a_new_priority_or_kind_brings_its_deadline_and_needs_unless_they_were_chosen(ctx, position, api):
    url, engineer = at(order_for(ctx, position, corrosion="surface")), api("engineer")
    planned = engineer.patch(url, json={"priority": "high", "traffic_block": True}).json
    assert planned["due"] == "2021-04-19"
    engineer.patch(url, json={"due": "2021-05-01"})
    planned = engineer.patch(url, json={"priority": "urgent", "kind": "repair"}).json
    assert (planned["due"], planned["traffic_block"], planned["jacking"]) == ("2021-05-01", True, None)


@pytest.mark.sqlite_only
def test_an_assignee_must_be_able_to_do_the_work_and_is_told(ctx, order, api, web):
    viewer, inspector = (user_with_role(ctx, role).id for role in ("viewer", "inspector"))
    refused = api("engineer").patch(at(order), json={"assignee_id": viewer})
    assert list(refused.json["errors"]) == ["assignee_id"]
    api("engineer").patch(at(order), json={"assignee_id": inspector})
    assert "is yours to do" in web("inspector").get("/inbox").text


def test_the_list_filters(ctx, order, api, set_clock):
    crew_id, other = save_crew(ctx, "North").id, make_bearing(ctx, "B2")
    rust = order_for(ctx, other, corrosion="surface")
    api("engineer").patch(at(rust), json={"crew_id": crew_id})

    def listed(query):
        return [each["id"] for each in api("viewer").get(f"/api/v1/work-orders?{query}").json["items"]]

    assert listed("") == [order.id, rust.id]
    for query in ("q=b2", f"q=wo-{rust.id}", f"crew_id={crew_id}", "priority=low", "kind=rust_treatment"):
        assert listed(query) == [rust.id], query
    for now, overdue in (("2021-03-22T23:59", []), ("2021-03-23T00:00", [order.id])):
        set_clock(now)
        assert listed("status=overdue") == overdue


def test_the_export_holds_every_order_and_keeps_text_as_text(ctx, position, order, api, command):
    inspect(ctx, position, corrosion="surface")
    make_bearing(ctx, "B2", **ROCKER, installed="2018-04-01")
    api("engineer").patch(at(order), json={"root_cause": '=1+1, "Café"\nपुल', "cost": 12.5})
    api("engineer").post(at(order, "cancel"), json={"reason": "Closed"})
    service, rust, locked = csv.DictReader(io.StringIO(command("export", "work-orders").stdout))
    assert (service["kind"], service["bearing"], rust["finding"]) == ("greasing", "", "corrosion")
    expected = {"bridge": "B1", "support": "P1", "bearing": "1", "status": "cancelled", "due": "2021-03-22"}
    expected |= {"cost": "12.5", "jacking": "yes", "root_cause": '\'=1+1, "Café"\nपुल'}
    assert {name: locked[name] for name in expected} == expected


@pytest.mark.sqlite_only
def test_imported_history_is_approved_and_raises_orders_only_for_what_is_still_wrong(
    ctx, position, command, api, tmp_path
):
    readings = tmp_path / "readings.csv"
    readings.write_text(
        "bridge,support,bearing,observed_at,locked,corrosion\n"
        "B1,P1,1,2020-06-01 10:00,yes,surface\n"
        "B1,P1,1,2021-03-01 10:00,no,surface\n"
    )
    assert command("import", "readings", readings).exit_code == 0
    assert [order.code for order in orders(ctx)] == ["corrosion"]
    assert {each["review"] for each in api("viewer").get("/api/v1/inspections").json["items"]} == {"approved"}
    assert api("viewer").get("/api/v1/reviews").json["items"] == []
