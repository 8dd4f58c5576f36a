"""IRICEN 4.1 greases every 3 years, and 3.1.4 changes the oil every 5. Orders come 60 days ahead."""

from datetime import date

import pytest
from marshmallow import ValidationError

from app.maintenance.checklists import unit_question
from app.maintenance.orders import cancel_order, plan_order
from app.maintenance.services import raise_coming_services
from app.scheduling.duties import record_service
from tests.app.maintenance.work import ROCKER, calendar, complete, orders, summary, verify
from tests.support.fleet import make_bearing


@pytest.fixture
def rockers(ctx):
    return [make_bearing(ctx, bearing=name, **ROCKER, installed="2018-04-01") for name in "12"]


def test_the_tick_raises_one_order_for_the_bridge_as_its_greasing_draws_near(ctx, set_clock):
    for name in "12":
        make_bearing(ctx, bearing=name, **ROCKER, installed="2018-06-01")
    for now, expected in (("2021-04-01T12:00", 0), ("2021-04-02T12:00", 1), ("2021-07-01T12:00", 1)):
        set_clock(now)
        raise_coming_services(ctx)
        assert len(orders(ctx)) == expected
    (order,) = orders(ctx)
    assert (order.kind, order.due, len(order.unit_ids)) == ("greasing", date(2021, 6, 1), 2)
    assert (order.traffic_block, order.jacking) == (True, True)


def test_verified_greasing_moves_the_schedule_on_from_the_day_of_the_work(ctx, rockers, command):
    (order,) = orders(ctx)
    complete(ctx, order, "2021-03-18T10:00")
    assert calendar(command, "2022-01-01")["greasing"] == ["2021-04-01"]
    verify(ctx, order)
    assert calendar(command, "2025-01-01")["greasing"] == ["2024-03-18"]
    assert summary(ctx) == [("greasing", "verified")]


@pytest.mark.sqlite_only
def test_an_oil_change_is_an_order_of_its_own(ctx, command):
    make_bearing(ctx, type="roller", oil_bath=True, installed="2016-04-01")
    (order,) = [each for each in orders(ctx) if each.kind == "oil_change"]
    assert (order.due, order.jacking) == (date(2021, 4, 1), False)
    complete(ctx, order)
    verify(ctx, order)
    assert calendar(command, "2027-01-01")["oil_change"] == ["2026-03-20"]


@pytest.mark.sqlite_only
def test_a_bearing_that_was_not_ticked_gets_the_next_order(ctx, rockers):
    (order,) = orders(ctx)
    first, second = (unit_question(each.unit.id) for each in rockers)
    with pytest.raises(ValidationError, match="Tick each bearing"):
        complete(ctx, order, **{first: False, second: False})
    complete(ctx, order, **{second: False})
    verify(ctx, order)
    rest = orders(ctx)[1]
    assert (rest.status, rest.unit_ids, rest.due) == ("open", [rockers[1].unit.id], date(2021, 4, 1))


@pytest.mark.sqlite_only
def test_a_cancelled_turn_stays_on_the_schedule_and_is_not_ordered_again(ctx, rockers, command):
    cancel_order(ctx, orders(ctx)[0].id, "The line is closed.")
    ctx.session.commit()
    raise_coming_services(ctx)
    assert summary(ctx) == [("greasing", "cancelled")]
    assert calendar(command, "2022-01-01")["greasing"] == ["2021-04-01"]


@pytest.mark.sqlite_only
def test_recording_earlier_work_withdraws_the_order(ctx, rockers):
    unit_ids = [each.unit.id for each in rockers]
    record_service(ctx, rockers[0].bridge_id, "greasing", unit_ids, date(2020, 9, 1))
    assert summary(ctx) == [("greasing", "withdrawn")]


@pytest.mark.sqlite_only
def test_a_scheduled_service_cannot_become_other_work(ctx, rockers):
    with pytest.raises(ValidationError, match="keeps its kind"):
        plan_order(ctx, orders(ctx)[0].id, {"kind": "replacing"})
