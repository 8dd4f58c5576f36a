"""An order can change in any way while its tablet is away. The crew's report is kept in every case."""

from uuid import uuid4

import pytest
from marshmallow import ValidationError

from app.core.errors import Conflict
from app.core.tasks import TaskResult
from app.maintenance.checklists import questions
from app.maintenance.models import Kind
from app.maintenance.orders import cancel_order, plan_order, raise_order
from app.maintenance.reporting import accept_report, file_report
from app.maintenance.tasks import WORK_ORDERS
from app.maintenance.verifying import reject_order
from app.register.bearings import set_bearing_retired
from tests.app.maintenance.work import complete, order_for, send, summary, task_for
from tests.support.fleet import inspect

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def order(ctx, position):
    return order_for(ctx, position, corrosion="surface")


@pytest.mark.parametrize("kind", Kind)
def test_each_kind_of_work_has_steps_and_asks_for_photos(kind):
    plain, lifted = (questions(kind, traffic_block=each, jacking=each) for each in (False, True))
    names = [question.name for question in lifted]
    assert len(set(names)) == len(names) == len(plain) + 4
    assert sum(question.kind == "check" for question in plain) >= 4
    photos = [question.name for question in plain if question.kind == "photos" and question.required]
    assert photos == (["before"] if kind == "investigation" else ["before", "after"])


def test_the_tablet_is_told_what_the_work_needs(ctx, position):
    order = order_for(ctx, position, locked=True)
    plan_order(ctx, order.id, {"instructions": "Bring two jacks."})
    lines = task_for(ctx, order).summary.splitlines()
    assert (lines[0], lines[-1]) == (
        "Urgent priority. Needs a traffic block and jacking.",
        "Bring two jacks.",
    )
    complete(ctx, order)
    assert WORK_ORDERS.offer(ctx, [order.bridge_id]) == []


def test_a_progress_note_starts_the_order_and_completes_nothing(ctx, order):
    told = send(ctx, task_for(ctx, order, optional=True), photos=(), notes="Rain stopped us.")
    assert (told, summary(ctx)) == (f"Your note is on {order.number}.", [("rust_treatment", "in_progress")])


@pytest.mark.parametrize(
    ("meanwhile", "told", "can_be_accepted"),
    [
        (lambda ctx, order: cancel_order(ctx, order.id, "No money"), "had been cancelled", True),
        (lambda ctx, order: plan_order(ctx, order.id, {"kind": "repair"}), "changed to repair", True),
        (complete, "had already been completed", False),
        (
            lambda ctx, order: (complete(ctx, order), reject_order(ctx, order.id, "Again")),
            "done before WO-1 was sent back",
            True,
        ),
        (
            lambda ctx, order: (cancel_order(ctx, order.id, "Slip"), raise_order(ctx, order.finding_id)),
            "WO-2 has taken the place of WO-1",
            False,
        ),
        (
            lambda ctx, order: set_bearing_retired(ctx, order.position_id, retired=True, reason="Gone"),
            "has been retired",
            False,
        ),
    ],
    ids=["cancelled", "changed", "completed", "rejected", "succeeded", "retired"],
)
def test_a_report_that_comes_too_late_is_set_aside_for_an_engineer(
    ctx, order, web, meanwhile, told, can_be_accepted
):
    away = task_for(ctx, order)
    meanwhile(ctx, order)
    before = summary(ctx)
    assert told in send(ctx, away, "2021-03-15T10:00", notes="Two coats")
    late = order.reports[-1]
    assert (summary(ctx), late.state, late.answers["notes"]) == (before, "set_aside", "Two coats")
    assert "Report set aside" in web("engineer").get("/work-orders?status=to_check").text
    page = web("engineer").get(f"/work-orders/{order.id}").text
    assert ("Accept as the completion" in page) == can_be_accepted
    if can_be_accepted:
        accept_report(ctx, order.id, late.uuid)
        assert summary(ctx) == [("rust_treatment", "completed")]
    else:
        with pytest.raises(Conflict, match="can only be filed"):
            accept_report(ctx, order.id, late.uuid)
        assert (file_report(ctx, order.id, late.uuid, "Noted").state, summary(ctx)) == ("filed", before)
    with pytest.raises(Conflict, match="dealt with it meanwhile"):
        file_report(ctx, order.id, late.uuid, "Noted again")


def test_a_report_counts_although_the_crews_own_reading_came_first(ctx, position, order):
    away = task_for(ctx, order)
    inspect(ctx, position, "2021-03-15T11:00", corrosion="none")
    assert summary(ctx) == [("rust_treatment", "withdrawn")]
    send(ctx, away, "2021-03-15T10:00")
    assert summary(ctx) == [("rust_treatment", "completed")]


def test_a_tablet_whose_clock_is_fast_is_not_refused(ctx, order):
    complete(ctx, order, "2022-01-01T00:00")
    assert order.done_at == ctx.now


@pytest.mark.parametrize("answers", [{"coated": False}, {"coated": None}, {"notes": 5}, {"colour": "Red"}])
def test_a_faulty_answer_is_named(ctx, order, answers):
    with pytest.raises(ValidationError) as refusal:
        complete(ctx, order, **answers)
    assert list(refusal.value.messages) == list(answers)


@pytest.mark.parametrize("key", ["", "1", "1:painting", "x:repair", "99999999999:repair"])
def test_a_key_that_was_never_offered_is_refused(ctx, key):
    with pytest.raises(ValidationError, match="not the key of a work order"):
        WORK_ORDERS.submit(ctx, TaskResult(id=uuid4(), key=key, done_at=ctx.now, answers={}))
