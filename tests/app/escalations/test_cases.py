"""A case's steps: their order, two people at once, and what follows from the advice."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from app.register.bearings import replace_unit
from app.register.schemas import UnitSchema
from tests.app.escalations.desk import MAKER
from tests.support.crawling import Page
from tests.support.fleet import DESIGN, inspect, make_bearing, open_findings

pytestmark = pytest.mark.usefixtures("quick_pdf")

STEPS = {
    "send": {"address": MAKER},
    "issue": {},
    "send-again": {"address": MAKER},
    "links": {},
    "sent-by-hand": {"note": "By post."},
    "replies": {"author": "Support", "text": "Replace it."},
    "order": {"kind": "replacing"},
    "close": {"outcome": "Done."},
    "reopen": {"reason": "Not done."},
}


def test_each_step_out_of_order_is_refused_with_where_the_case_stands(desk, case):
    issued = {"send-again", "links", "replies", "close"}
    for status, said, allowed, following in (
        ("draft", "is still a draft", {"send", "issue", "close"}, "issue"),
        ("unsent", "has not gone out", issued | {"sent-by-hand"}, "sent-by-hand"),
        ("sent", "awaits a reply", issued, "replies"),
        ("answered", "has been answered", issued | {"order"}, "close"),
        ("closed", "is closed", {"reopen"}, "reopen"),
    ):
        before = desk.case(case)
        assert before["status"] == status
        for name in STEPS.keys() - allowed:
            assert said in desk.step(case, name, 409, **STEPS[name])["message"], name
        if status != "draft":
            assert desk.client.patch(f"/api/v1/escalations/{case}", json={"question": "?"}).status_code == 409
        assert desk.case(case) == before
        desk.step(case, following, **STEPS[following])
    assert desk.case(case)["status"] == "answered"


def test_an_unknown_cause_suggests_a_case_until_there_is_one(ctx, desk, position, web, set_clock):
    def suggested():
        return [each["position_id"] for each in desk.get("escalations/suggested")["items"]]

    inspect(ctx, make_bearing(ctx, bearing="2"), locked=True)
    assert suggested() == [position.id]
    assert "Ask the manufacturer" in web("engineer").get(f"/bearings/{position.id}").text
    case = desk.post("escalations", position_id=position.id)
    assert case["finding_id"] == open_findings(ctx, position)["locked_in"].id
    assert suggested() == []
    desk.step(case["id"], "close", outcome="It was ice.")
    assert suggested() == []
    set_clock("2021-04-02T12:00")
    inspect(ctx, position, "2021-04-01T10:00", locked=True, cause_unknown=True)
    assert suggested() == [position.id]


def test_engineers_who_act_at_once_open_one_case_and_send_it_once(ctx, desk, position, api):
    def at_once(path, body):
        clients = [api("engineer"), api("admin")]
        with ThreadPoolExecutor(2) as pool:
            return sorted(pool.map(lambda each: each.post(f"/api/v1/{path}", json=body).status_code, clients))

    assert at_once("escalations", {"finding_id": open_findings(ctx, position)["locked_in"].id}) == [201, 409]
    (case,) = desk.get("escalations")["items"]
    assert at_once(f"escalations/{case['id']}/send", {"address": MAKER}) == [202, 409]
    assert len(desk.case(case["id"])["links"]) == 1


def test_the_second_editor_of_a_draft_is_told_and_loses_nothing(desk, case, web):
    url, form = f"/escalations/{case}/send", {"version": 1, "reply_by": "2021-04-01", "address": MAKER}
    assert web("admin").submit(url, {**form, "question": "First words", "step": "save"}).status_code == 302
    second = web("engineer").submit(url, {**form, "question": "Second words", "step": "send"})
    assert second.status_code == 409
    assert all(part in second.text for part in ("Someone else changed", "First words", "Second words", MAKER))
    assert (desk.case(case)["status"], desk.case(case)["question"]) == ("draft", "First words")

    desk.issue(case)
    late = web("engineer").submit(url, {**form, "question": "Third words", "step": "send"})
    assert (late.status_code, "Third words" in late.text) == (409, True)


def test_nothing_is_sent_that_was_not_previewed(ctx, desk, position, case):
    previewed = desk.get(f"escalations/{case}/dossier")["fingerprint"]
    inspect(ctx, position, "2021-03-12T10:00", notes="Not for outsiders.")
    assert "changed since" in desk.step(case, "send", 409, address=MAKER, previewed=previewed)["message"]
    previewed = desk.get(f"escalations/{case}/dossier")["fingerprint"]
    assert desk.step(case, "send", address=MAKER, previewed=previewed)["status"] == "unsent"


def test_no_one_closes_a_case_without_having_seen_its_latest_reply(desk, case):
    guest = desk.issue(case)
    guest.reply("It may stay.")
    version = desk.case(case)["version"]
    guest.reply("On second thoughts, stop the traffic.")
    desk.step(case, "close", 409, outcome="It may stay.", version=version)


def test_advice_goes_into_the_order_that_the_fault_has_and_only_once(desk, case):
    (raised,) = desk.get("work-orders")["items"]
    desk.issue(case).reply("Replace it; keep the anchors.")
    version = desk.case(case)["version"]
    assert desk.step(case, "order", kind="replacing", version=version)["order_id"] == raised["id"]
    desk.step(case, "order", 409, kind="replacing", version=version)
    (order,) = desk.get("work-orders")["items"]
    assert (order["kind"], order["priority"], order["due"]) == (
        "replacing",
        raised["priority"],
        raised["due"],
    )
    assert order["instructions"] == f"Manufacturer's advice (ESC-{case}): Replace it; keep the anchors."


def test_advice_on_a_bearing_with_no_finding_raises_an_order(ctx, desk):
    position = make_bearing(ctx)
    inspect(ctx, position, cause_unknown=True, notes="It knocks under lorries.")
    case = desk.post("escalations", position_id=position.id)["id"]
    desk.issue(case).reply("Reset it.")
    order = desk.get(f"work-orders/{desk.step(case, 'order', kind='resetting')['order_id']}")
    assert (order["kind"], order["position_id"]) == ("resetting", position.id)


@pytest.mark.sqlite_only
def test_advice_on_a_unit_that_has_been_replaced_is_not_ordered_on_the_new_one(ctx, desk, position, case):
    desk.issue(case).reply()
    replace_unit(ctx, position.id, UnitSchema().load({**DESIGN, "installed": "2021-03-20"}))
    ctx.session.commit()
    assert "has been replaced" in desk.step(case, "order", 409, kind="replacing")["message"]


def test_the_list_filters_by_stage_and_serial_and_exports(desk, case, web, set_clock):
    def found(query):
        return [each["id"] for each in desk.get(f"escalations?{query}")["items"]]

    desk.issue(case, question="=1+1 <blink>")
    desk.step(case, "sent-by-hand", note="By post.")
    assert [found(each) for each in ("status=sent", "q=sn-locked", "status=overdue")] == [[case], [case], []]
    set_clock("2021-03-24T00:00")
    assert [found(each) for each in ("status=overdue", "status=closed", "q=nothing")] == [[case], [], []]
    assert "'=1+1" in web("viewer").get("/escalations?format=csv").text
    assert "blink" not in Page(web("viewer").get(f"/escalations/{case}").text).tags


@pytest.mark.sqlite_only
def test_the_list_takes_no_more_queries_for_more_cases(ctx, desk, case, web):
    def queries():
        statements = []

        def note(*_):
            statements.append(1)

        sa.event.listen(ctx.session.get_bind(), "before_cursor_execute", note)
        assert client.get("/escalations").status_code == 200
        sa.event.remove(ctx.session.get_bind(), "before_cursor_execute", note)
        return len(statements)

    client, few = web("engineer"), None
    for number in range(4):
        position = make_bearing(ctx, f"C{number}", manufacturer="Maker A")
        inspect(ctx, position, locked=True, cause_unknown=True)
        if number % 2:
            desk.open(position)
        few = few or queries()
    assert queries() == few
