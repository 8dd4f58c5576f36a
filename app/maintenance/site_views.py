"""Starting and reporting work in the browser, and an engineer's verdict on it."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID, uuid4

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from app.core import fields as f
from app.core.context import Role
from app.core.db import db, fetch
from app.core.errors import Refused
from app.core.runtime import context
from app.core.tasks import Question
from app.maintenance import records, schemas
from app.maintenance.answers import answer_fields, checklist_of
from app.maintenance.checklists import PROGRESS
from app.maintenance.models import KINDS, TO_DO, ReportState, Status, WorkOrder
from app.maintenance.orders import start_order
from app.maintenance.reporting import accept_report, file_report, outcome_in_words, submit_report
from app.maintenance.showing import order_url, shown_report, under
from app.maintenance.verifying import reject_order, scrutinise, verify_order
from app.photos.formats import LARGEST_BYTES
from app.photos.models import Photo
from app.photos.storing import add_photo
from app.web.access import accepts_up_to, requires
from app.web.forms import Form
from app.web.simple_form import form_page

pages = Blueprint("work", __name__)

_LARGEST_REPORT = 200 * 2**20
_SENT_BEFORE = "This form has been sent before, with other answers. Send it again to add these as well."


@pages.post("/work-orders/<int:order_id>/start")
@requires(Role.INSPECTOR)
def start(order_id: int) -> ResponseReturnValue:
    order = start_order(context(), order_id)
    db.session.commit()
    flash(f"{order.number} is under way.")
    return redirect(order_url(order))


@pages.route("/work-orders/<int:order_id>/report", methods=["GET", "POST"])
@requires(Role.INSPECTOR)
@accepts_up_to(_LARGEST_REPORT)
def report(order_id: int) -> ResponseReturnValue:
    """The page carries its own id and checklist, so that a resend or a changed order loses nothing."""
    order = fetch(db.session, WorkOrder, order_id)
    name = (
        schemas.ReportSchema(only=["form"]).load({"form": request.values.get("form")})["form"] or order.kind
    )
    questions, record = checklist_of(db.session, order, name), request.form.get("record", uuid4(), UUID)
    done_at = f.instant("Finished at", help=f"In the bridge's time ({order.bridge.timezone}). If blank, now.")
    form = Form(f.InputSchema.from_dict({**answer_fields(questions), "done_at": done_at})())
    if form.submitted:
        # Apart from the report, since a browser cannot show the files again if that is refused.
        _keep_photos(form, order, record, questions)
        with form.saving():
            answers = form.load()
            if form.problems:
                raise ValidationError({})
            stored, _ = submit_report(
                context(), order_id, record, form=name, done_at=answers.pop("done_at", None), answers=answers
            )
        if not (form.errors or form.problems):
            flash(outcome_in_words(stored), "warning" if stored.state == ReportState.SET_ASIDE else "message")
            return redirect(order_url(order))
        if any(each.uuid == record for each in order.reports):
            record, form.problems = uuid4(), [_SENT_BEFORE]
    else:
        records.require(order, "reported on", *TO_DO)
    kept = sa.select(Photo.question, sa.func.count()).where(Photo.record == record).group_by(Photo.question)
    return form.page(
        "maintenance/report.html",
        title="Add a progress note" if name == PROGRESS else f"Report the {KINDS[name].lower()} as done",
        is_note=name == PROGRESS,
        hidden={"form": name, "record": record},
        questions=questions,
        kept=dict(db.session.execute(kept).all()),
        order=order,
        **under(order),
    )


@pages.route("/work-orders/<int:order_id>/verify", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def verify(order_id: int) -> ResponseReturnValue:
    ctx = context()
    order = fetch(ctx.session, WorkOrder, order_id)
    form = Form(schemas.VerificationSchema(), order)
    is_too_late = form.submitted and order.status != Status.COMPLETED
    seen = None if is_too_late else scrutinise(ctx, order)
    verdict = ("outcome", "next_kind", "comment") if not seen or seen.fault else ("comment",)
    return form_page(
        form,
        lambda values: verify_order(ctx, order_id, **values),
        template="maintenance/verify.html",
        title="Verify the work",
        order=order,
        scrutiny=seen,
        shown=seen and shown_report(seen.report),
        sections={"Verdict": verdict, "Cost and cause": ("cost", "root_cause")},
        submit="Verify",
        done=f"{order.number} is verified.",
        **under(order),
    )


@pages.route("/work-orders/<int:order_id>/reject", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def reject(order_id: int) -> ResponseReturnValue:
    order = fetch(db.session, WorkOrder, order_id)
    choices = {} if order.position else {"kind": {order.kind: KINDS[order.kind]}}
    form = Form(schemas.RejectionSchema(), {"version": order.version}, choices)
    if not form.submitted:
        records.require(order, "rejected", Status.COMPLETED)
    is_installed = order.completion and order.completion.new_unit_id
    return form_page(
        form,
        lambda values: reject_order(context(), order_id, **values),
        title="Reject the work",
        intro="The order goes back to the crew, and its report stays on the record."
        + (" The new unit stays in the register." if is_installed else ""),
        submit="Send it back",
        done="The work is rejected.",
        **under(order),
    )


@pages.post("/work-orders/<int:order_id>/reports/<uuid:report_id>/accept")
@requires(Role.ENGINEER)
def accept(order_id: int, report_id: UUID) -> ResponseReturnValue:
    accepted = accept_report(context(), order_id, report_id)
    db.session.commit()
    flash(outcome_in_words(accepted))
    return redirect(order_url(accepted.order))


@pages.route("/work-orders/<int:order_id>/reports/<uuid:report_id>/file", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def file(order_id: int, report_id: UUID) -> ResponseReturnValue:
    return form_page(
        Form(f.ReasonSchema()),
        lambda values: file_report(context(), order_id, report_id, **values),
        title="File the report",
        intro="It stays on the order's record, and changes neither the order nor the register.",
        submit="File it",
        done="The report is filed.",
        **under(fetch(db.session, WorkOrder, order_id)),
    )


def _keep_photos(form: Form, order: WorkOrder, record: UUID, questions: Sequence[Question]) -> None:
    place: dict[str, Any] = {"bridge": order.bridge.code, "record": record}
    if order.position:
        place["label_code"] = order.position.label_code
    for question in questions:
        for upload in filter(None, request.files.getlist(question.name)):
            with form.saving():
                try:
                    add_photo(context(), upload.read(LARGEST_BYTES + 1), place | {"question": question.name})
                except Refused as error:
                    raise type(error)(f"{upload.filename}: {error}") from error
