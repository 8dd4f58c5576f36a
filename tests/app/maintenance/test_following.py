"""Deadlines are counted by hand from the house rules: 2, 30, 90 and 180 days from 20 March 2021."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from uuid import uuid4

import pytest
import sqlalchemy as sa

from analytics.vocabulary import Action
from app.core.errors import Conflict
from app.inspections.decisions import close_finding, override_finding
from app.maintenance.models import WorkOrder
from app.maintenance.orders import cancel_order, plan_order, raise_order, start_order
from app.register.bearings import replace_unit, set_bearing_retired, successor_values
from app.register.bridges import set_bridge_retired
from tests.app.maintenance.work import history, orders, summary
from tests.support.fleet import SOUND, inspect, inspection_body, make_bearing, open_findings


def replace_by_hand(ctx, position):
    replace_unit(ctx, position.id, successor_values(position.unit) | {"installed": date(2021, 3, 20)})


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("seen", "expected"),
    [
        ({"locked": True}, ("freeing", "urgent", date(2021, 3, 22), True)),
        ({"longitudinal_mm": 51, "reversible_mm": 60}, ("resetting", "urgent", date(2021, 3, 22), True)),
        ({"sliding_gap_mm": 0.1}, ("repair", "high", date(2021, 4, 19), None)),
        ({"rotation_rad": 0.02}, ("investigation", "medium", date(2021, 6, 18), False)),
        ({"corrosion": "surface"}, ("rust_treatment", "low", date(2021, 9, 16), False)),
        ({"sliding_gap_mm": 0.8}, None),
        (SOUND, None),
    ],
)
def test_a_finding_that_needs_work_raises_one_order(ctx, seen, expected):
    seen = dict(seen)
    inspect(ctx, make_bearing(ctx, reversible_mm=seen.pop("reversible_mm", 30)), **seen)
    raised = [(order.kind, order.priority, order.due, order.jacking) for order in orders(ctx)]
    assert raised == ([expected] if expected else [])


def test_seeing_the_defect_again_adds_to_its_order(ctx, position):
    inspect(ctx, position, "2021-01-05T10:00", corrosion="surface")
    inspect(ctx, position, "2021-02-05T10:00", longitudinal_mm=3)
    inspect(ctx, position, "2021-03-05T10:00", corrosion="pitting")
    (order,) = orders(ctx)
    assert [entry.seen_at.date() for entry in order.history] == [date(2021, 1, 5), date(2021, 3, 5)]
    assert "Seen again on 5 Mar 2021. Exposed steel was pitted" in history(order)


def test_a_worse_defect_tightens_the_order_even_if_an_engineer_had_put_it_off(ctx, position):
    inspect(ctx, position, "2021-01-05T10:00", adjacent_damage="minor")
    plan_order(ctx, orders(ctx)[0].id, {"due": date(2022, 1, 1)})
    inspect(ctx, position, "2021-03-05T10:00", adjacent_damage="major")
    (order,) = orders(ctx)
    assert (order.priority, order.due, order.overdue_at.day) == ("urgent", date(2021, 3, 22), 23)


@pytest.mark.sqlite_only
def test_the_work_follows_the_finding_until_it_is_started(ctx, position):
    other = make_bearing(ctx, bearing="2")
    for each in (position, other):
        inspect(ctx, each, "2021-01-05T10:00", corrosion="surface")
    start_order(ctx, orders(ctx)[1].id)
    for each in (position, other):
        inspect(ctx, each, "2021-03-05T10:00", corrosion="section_loss")
    assert summary(ctx) == [("investigation", "open"), ("rust_treatment", "in_progress")]
    assert {order.priority for order in orders(ctx)} == {"medium"}


@pytest.mark.parametrize(("arrival", "expected"), [((0, 1), ["withdrawn"]), ((1, 0), [])])
def test_a_mended_defect_leaves_no_work_whichever_reading_arrives_first(ctx, position, arrival, expected):
    readings = [("2020-06-01T10:00", "surface"), ("2021-03-01T10:00", "none")]
    for index in arrival:
        inspect(ctx, position, readings[index][0], corrosion=readings[index][1])
    assert [order.status for order in orders(ctx)] == expected


@pytest.mark.sqlite_only
def test_a_blank_reading_and_a_mild_day_withdraw_nothing(ctx, position):
    inspect(ctx, position, "2020-07-01T10:00", corrosion="surface", longitudinal_mm=35)
    inspect(ctx, position, "2021-03-01T10:00", longitudinal_mm=0)
    assert sorted(summary(ctx)) == [("investigation", "open"), ("rust_treatment", "open")]


def test_work_under_way_outlives_its_finding_and_takes_it_up_again(ctx, position):
    inspect(ctx, position, "2021-01-05T10:00", corrosion="surface")
    start_order(ctx, orders(ctx)[0].id)
    inspect(ctx, position, "2021-02-05T10:00", corrosion="none")
    assert "no longer show the fault. The order stands" in history(orders(ctx)[0])
    inspect(ctx, position, "2021-03-05T10:00", corrosion="surface")
    (order,) = orders(ctx)
    assert (order.status, order.finding_id) == ("in_progress", open_findings(ctx, position)["corrosion"].id)


def test_overrides_raise_change_and_withdraw_the_order(ctx, position):
    inspect(ctx, position, sliding_gap_mm=0.8)
    finding = open_findings(ctx, position)["sliding_gap_low"]

    def after(action):
        override_finding(ctx, finding.id, action, "Seen on site")
        return [(order.kind, order.priority, order.due, order.status) for order in orders(ctx)]

    assert after(Action.REPAIR_OR_REPLACE) == [("repair", "high", date(2021, 4, 19), "open")]
    assert after(Action.INVESTIGATE) == [("investigation", "medium", date(2021, 6, 18), "open")]
    assert after(Action.NONE) == [("investigation", "medium", date(2021, 6, 18), "withdrawn")]
    assert "Seen on site" in orders(ctx)[0].close_reason


@pytest.mark.sqlite_only
def test_closing_the_finding_withdraws_its_order_unless_an_engineer_chose_the_work(ctx, position):
    inspect(ctx, position, locked=True, corrosion="surface")
    findings = open_findings(ctx, position)
    raise_order(ctx, findings["locked_in"].id, kind="replacing")
    for finding in findings.values():
        close_finding(ctx, finding.id, "Not so")
    assert summary(ctx) == [("replacing", "open"), ("rust_treatment", "withdrawn")]


def test_advice_joins_the_live_order_instead_of_raising_another(ctx, position):
    inspect(ctx, position, locked=True)
    finding = open_findings(ctx, position)["locked_in"]
    raise_order(ctx, finding.id, instructions="Bring jacks.")
    order = raise_order(ctx, finding.id, kind="replacing", instructions="The maker says: replace it.")
    assert orders(ctx) == [order]
    assert (order.kind, order.priority) == ("replacing", "urgent")
    assert order.instructions == "Bring jacks.\n\nThe maker says: replace it."


def test_a_new_unit_ends_the_orders_on_the_old_one_but_not_those_on_the_structure(ctx, position):
    inspect(ctx, position, locked=True, adjacent_damage="minor")
    locked = open_findings(ctx, position)["locked_in"]
    start_order(ctx, orders(ctx)[0].id)
    replace_by_hand(ctx, position)
    assert summary(ctx) == [("freeing", "withdrawn"), ("repair", "open")]
    assert orders(ctx)[1].unit_id == position.unit.id
    with pytest.raises(Conflict, match="has been replaced"):
        raise_order(ctx, locked.id)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("what", ["bearing", "bridge"])
def test_retiring_withdraws_the_order_and_bringing_back_raises_it_anew(ctx, position, what):
    inspect(ctx, position, adjacent_damage="minor")
    retire, key = (
        (set_bearing_retired, position.id) if what == "bearing" else (set_bridge_retired, position.bridge_id)
    )
    retire(ctx, key, retired=True, reason="Closed")
    assert orders(ctx)[0].close_reason == f"The {what} has been retired."
    retire(ctx, key, retired=False, reason="Reopened")
    assert summary(ctx) == [("repair", "withdrawn"), ("repair", "open")]


def test_a_cancelled_order_stays_cancelled_until_the_defect_worsens(ctx, position):
    inspect(ctx, position, "2021-01-05T10:00", corrosion="surface")
    cancel_order(ctx, orders(ctx)[0].id, "The deck comes off next year.")
    inspect(ctx, position, "2021-02-05T10:00", corrosion="surface")
    assert (summary(ctx), list(open_findings(ctx, position))) == (
        [("rust_treatment", "cancelled")],
        ["corrosion"],
    )
    inspect(ctx, position, "2021-03-05T10:00", corrosion="pitting")
    assert summary(ctx) == [("rust_treatment", "cancelled"), ("rust_treatment", "open")]


@pytest.mark.sqlite_only
def test_an_immediate_defect_seen_after_a_cancellation_is_ordered_again(ctx, position):
    inspect(ctx, position, "2021-01-05T10:00", locked=True)
    cancel_order(ctx, orders(ctx)[0].id, "Thought to be a slip.")
    inspect(ctx, position, "2021-03-05T10:00", locked=True)
    assert summary(ctx) == [("freeing", "cancelled"), ("freeing", "open")]


def test_crews_reporting_one_defect_at_once_raise_one_order(ctx, position, api):
    bodies = [inspection_body(position, f"2021-03-1{day}T10:00", locked=True) for day in range(6)]
    clients = [api("inspector") for _ in bodies]
    with ThreadPoolExecutor(6) as pool:
        sent = pool.map(lambda c, body: c.put(f"/api/v1/inspections/{uuid4()}", json=body), clients, bodies)
        assert {response.status_code for response in sent} == {201}
    assert summary(ctx) == [("freeing", "open")]


def test_the_database_itself_refuses_a_second_live_order(ctx, position):
    inspect(ctx, position, locked=True)
    row = dict(ctx.session.execute(sa.select(WorkOrder.__table__)).mappings().one())
    with pytest.raises(sa.exc.IntegrityError):
        ctx.session.execute(sa.insert(WorkOrder).values(row | {"id": row["id"] + 1}))
