"""No way through verification may end in a false all clear."""

import pytest
from marshmallow import ValidationError

from app.core.errors import Conflict
from app.maintenance.orders import plan_order, raise_order
from app.maintenance.verifying import reject_order, scrutinise
from tests.app.maintenance.work import (
    complete,
    history,
    order_for,
    orders,
    send,
    summary,
    task_for,
    verify,
)
from tests.support.fleet import inspect, open_findings


def test_the_finding_stays_open_until_the_work_is_verified(ctx, position):
    order = order_for(ctx, position, locked=True)
    complete(ctx, order, root_cause="Grout in the guide")
    assert (summary(ctx), list(open_findings(ctx, position))) == ([("freeing", "completed")], ["locked_in"])
    verify(ctx, order, cost=1200.5)
    assert (summary(ctx), open_findings(ctx, position)) == ([("freeing", "verified")], {})
    assert (order.cost, order.root_cause) == (1200.5, "Grout in the guide")
    assert "diagnosis starts afresh" in history(order)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("outcome", ["mended", "monitor"])
def test_a_fault_seen_after_the_work_cannot_be_called_mended(ctx, position, outcome):
    order = order_for(ctx, position, locked=True)
    complete(ctx, order, "2021-03-12T10:00")
    inspect(ctx, position, "2021-03-15T10:00", locked=True)
    with pytest.raises(Conflict, match="after the work was done"):
        verify(ctx, order, outcome, comment="It looked fine.")
    assert open_findings(ctx, position)["locked_in"].immediate


@pytest.mark.sqlite_only
def test_a_lesser_excess_after_a_reset_is_not_hidden_behind_the_worst(ctx, position):
    order = order_for(ctx, position, "resetting", longitudinal_mm=45)
    complete(ctx, order, "2021-03-12T10:00")
    inspect(ctx, position, "2021-03-15T10:00", longitudinal_mm=31)
    with pytest.raises(Conflict, match="after the work was done"):
        verify(ctx, order)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("seen_at", "told"), [("2021-03-15T10:00", "has been seen after"), ("2021-03-11T10:00", "is older than")]
)
def test_a_reading_that_arrives_after_verification_raises_a_new_order(ctx, position, seen_at, told):
    order = order_for(ctx, position, locked=True)
    complete(ctx, order, "2021-03-12T10:00")
    verify(ctx, order)
    inspect(ctx, position, seen_at, locked=True)
    assert summary(ctx) == [("freeing", "verified"), ("freeing", "open")]
    assert told in history(orders(ctx)[1])


@pytest.mark.sqlite_only
def test_verifying_closes_no_other_finding(ctx, position):
    inspect(ctx, position, "2021-03-01T10:00", longitudinal_mm=45)
    order = order_for(ctx, position, locked=True)
    complete(ctx, order)
    verify(ctx, order)
    assert list(open_findings(ctx, position)) == ["design_movement_exceeded"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("kind", ["freeing", "repair"])
def test_a_fault_found_from_the_movement_history_ends_with_its_verified_order(ctx, position, kind):
    # The 60 m deck should have moved it by about 20 mm each time.
    for when, temperature in (("2020-03-15", 5), ("2020-07-15", 36), ("2020-08-15", 34), ("2021-01-15", 0)):
        inspect(ctx, position, f"{when}T10:00", structure_temp_c=temperature, longitudinal_mm=2)
    order = raise_order(ctx, open_findings(ctx, position)["seized"].id, kind=kind)
    complete(ctx, order, "2021-03-12T10:00")
    verify(ctx, order)
    assert (open_findings(ctx, position), [each for each in orders(ctx) if not each.closed_at]) == ({}, [])


@pytest.mark.sqlite_only
def test_missing_proof_takes_a_comment(ctx, position):
    order = order_for(ctx, position, corrosion="surface")
    away = task_for(ctx, order)
    plan_order(ctx, order.id, {"traffic_block": True})
    send(ctx, away, photos=["before"])
    assert scrutinise(ctx, order).doubts == [
        "Not ticked: “The traffic block was in force before work began”.",
        "Nothing has arrived under “Photos after”.",
    ]
    with pytest.raises(ValidationError, match="Say why you are satisfied"):
        verify(ctx, order)
    verify(ctx, order, comment="I saw it myself.")
    assert order.status == "verified"


@pytest.mark.sqlite_only
def test_paint_is_doubted_once_the_rust_has_proved_deep(ctx, position):
    order = order_for(ctx, position, corrosion="surface")
    complete(ctx, order)
    inspect(ctx, position, "2021-03-15T10:00", corrosion="section_loss")
    with pytest.raises(ValidationError, match="now calls for investigation"):
        verify(ctx, order)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("outcome", "field"),
    [(None, "outcome"), ("mended", "comment"), ("monitor", "comment"), ("further_work", "next_kind")],
)
def test_an_investigation_ends_only_in_a_reasoned_decision(ctx, position, outcome, field):
    order = order_for(ctx, position, longitudinal_mm=35)
    complete(ctx, order)
    with pytest.raises(ValidationError) as refusal:
        verify(ctx, order, outcome)
    assert list(refusal.value.messages) == [field]


def test_further_work_follows_an_investigation(ctx, position):
    order = order_for(ctx, position, longitudinal_mm=35)
    complete(ctx, order, root_cause="Set off centre")
    verify(ctx, order, "further_work", next_kind="resetting", comment="Bring it to 0 mm.")
    assert summary(ctx) == [("investigation", "verified"), ("resetting", "open")]
    sequel = orders(ctx)[1]
    assert (sequel.root_cause, sequel.instructions, sequel.jacking) == (
        "Set off centre",
        "Bring it to 0 mm.",
        True,
    )


@pytest.mark.sqlite_only
def test_a_monitored_fault_is_ordered_again_only_when_it_grows(ctx, position):
    order = order_for(ctx, position, longitudinal_mm=35)
    complete(ctx, order, "2021-03-11T10:00")
    verify(ctx, order, "monitor", comment="It has 15 mm of travel left.")
    inspect(ctx, position, "2021-03-12T10:00", longitudinal_mm=34)
    assert open_findings(ctx, position)["design_movement_exceeded"].action == "monitor"
    assert summary(ctx) == [("investigation", "verified")]
    inspect(ctx, position, "2021-03-13T10:00", longitudinal_mm=40)
    assert summary(ctx) == [("investigation", "verified"), ("investigation", "open")]


def test_rejected_work_goes_back_to_the_tablet_with_the_reason(ctx, position):
    order = order_for(ctx, position, corrosion="surface")
    complete(ctx, order)
    reject_order(ctx, order.id, "The back was missed.")
    assert task_for(ctx, order).summary.startswith("Sent back: The back was missed.")
    complete(ctx, order)
    verify(ctx, order)
    assert [report.state for report in order.reports] == ["rejected", "verified"]
