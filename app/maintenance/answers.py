"""An order's checklist as questions, and the check of a crew's answers to them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import sqlalchemy as sa
from marshmallow import ValidationError, fields
from sqlalchemy.orm import Session

from app.core import fields as f
from app.core.tasks import Question
from app.maintenance import checklists
from app.maintenance.models import WorkOrder, WorkReport
from app.register.models import Position, Support, Unit

_ONE_LINE = {question.name for question in checklists.NAMEPLATE}


def unit_titles(session: Session, bridge_ids: Iterable[int]) -> dict[int, str]:
    """Every unit that the bridges have ever had, in their order on the bridge."""
    query = (
        sa.select(Unit.id, Support.name, Position.name)
        .join(Position, Position.id == Unit.position_id)
        .join(Support, Support.id == Position.support_id)
        .where(Unit.bridge_id.in_(list(bridge_ids)))
        .order_by(Support.ordinal, Position.ordinal)
    )
    return {unit_id: f"{support} / {bearing}" for unit_id, support, bearing in session.execute(query)}


def questions_for(order: WorkOrder, form: str, titles: Mapping[int, str]) -> list[Question]:
    """The form as the order stands now."""
    owing = set(order.unit_ids or ())
    bearings = [pair for pair in titles.items() if pair[0] in owing] if owing else []
    return checklists.questions(
        form, traffic_block=order.traffic_block, jacking=order.jacking, bearings=bearings
    )


def checklist_of(session: Session, order: WorkOrder, form: str) -> list[Question]:
    return questions_for(order, form, unit_titles(session, [order.bridge_id]) if order.unit_ids else {})


def questions_ever_asked(session: Session, order: WorkOrder, form: str) -> list[Question]:
    """All that a tablet may hold, since the order can change while the tablet is away."""
    bearings = () if order.position_id else unit_titles(session, [order.bridge_id]).items()
    site_steps = (*checklists.TRAFFIC_STEPS, *checklists.JACKING_STEPS)
    return [
        replace(question, required=False) if question.name in site_steps else question
        for question in checklists.questions(form, traffic_block=True, jacking=True, bearings=bearings)
    ]


def questions_of(session: Session, report: WorkReport) -> list[Question]:
    """Those that it answers, and those that its order asks now."""
    order = report.order
    asked = questions_ever_asked(session, order, report.form)
    owed = {question.name for question in questions_for(order, report.form, {})}
    owed |= set(map(checklists.unit_question, order.unit_ids or ()))
    return [question for question in asked if question.name in owed or question.name in report.answers]


def answer_fields(questions: Iterable[Question]) -> dict[str, fields.Field[Any]]:
    return {question.name: _field(question) for question in questions if question.kind != "photos"}


def checked_answers(
    session: Session, order: WorkOrder, form: str, answers: Mapping[str, Any]
) -> dict[str, Any]:
    """The answers to store: no blanks, and no boxes left unticked."""
    schema = f.InputSchema.from_dict(answer_fields(questions_ever_asked(session, order, form)))()
    # The tablet's text boxes take line breaks, which must not get a replacement refused hours later.
    on_one_line = {
        name: " ".join(value.split())
        for name, value in answers.items()
        if name in _ONE_LINE and isinstance(value, str)
    }
    loaded = schema.load({**answers, **on_one_line})
    kept = {name: value for name, value in loaded.items() if value is not None and value is not False}
    if order.position_id is None and form != checklists.PROGRESS and not checklists.ticked_units(kept):
        raise ValidationError("Tick each bearing that the work was done on.")
    return kept


def _must_be_ticked(value: bool) -> None:
    if not value:
        raise ValidationError("This is required.")


def _field(question: Question) -> fields.Field[Any]:
    label = question.label
    common: dict[str, Any] = {"required": question.required, "help": question.help}
    if question.kind == "check":
        return f.yes_no(label, validate=_must_be_ticked if question.required else None, **common)
    if question.kind == "number":
        return f.number(label, question.unit, question.low or 0, question.high or 0, **common)
    if question.choices:
        return f.choice(label, question.choices, **common)
    if question.name in _ONE_LINE:
        return f.text(label, **common)
    return f.text(label, lines=True, longest=10_000, **common)
