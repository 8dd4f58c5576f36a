"""The queue, and the page on which an engineer decides."""

from operator import attrgetter

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from analytics.vocabulary import DutyKind
from app.core.context import Role
from app.core.db import db, fetch
from app.core.errors import NotFound
from app.core.fields import words
from app.core.runtime import context
from app.inspections.decisions import override_finding
from app.inspections.models import Finding, Inspection, Observation
from app.inspections.schemas import OverrideSchema
from app.review import deciding, queries, schemas
from app.review.comparing import record_of
from app.web.access import requires
from app.web.formatting import day
from app.web.forms import Form
from app.web.lists import Columns, download_query, filters, paginate, wants_download
from app.web.simple_form import form_page

pages = Blueprint(
    "review", __name__, template_folder="templates", static_folder="static", static_url_path="/assets/review"
)

_COLUMNS: Columns = {
    "inspection": attrgetter("uuid"),
    "bridge": attrgetter("bridge.code"),
    **{name: attrgetter(name) for name in ("kind", "day", "received_at", "review", "review_comment")},
    "author": lambda inspection: inspection.author and inspection.author.name,
}


@pages.get("/review")
@requires(Role.ENGINEER)
def queue() -> ResponseReturnValue:
    query = queries.queue(filters(schemas.QueueFilterSchema()))
    if wants_download():
        return download_query("review", query, _COLUMNS)
    page = paginate(query)
    ids = [inspection.id for inspection in page.rows]
    counts = (
        sa.select(Observation.inspection_id, sa.func.count())
        .where(Observation.inspection_id.in_(ids), ~Observation.superseded)
        .group_by(Observation.inspection_id)
    )
    return render_template(
        "review/queue.html",
        title="Review",
        page=page,
        findings=queries.open_findings_by_inspection(db.session, ids),
        counts=dict(db.session.execute(counts).all()),
        kinds={kind: words(kind) for kind in DutyKind},
        with_findings=schemas.WITH_FINDINGS,
    )


@pages.get("/review/<int:inspection_id>")
@requires(Role.VIEWER)
def inspection(inspection_id: int) -> ResponseReturnValue:
    return _review_page(Form(schemas.ApprovalSchema()), inspection_id)


@pages.post("/review/<int:inspection_id>")
@requires(Role.ENGINEER)
def decide(inspection_id: int) -> ResponseReturnValue:
    approving = request.form.get("decision") == "approve"
    form = Form(schemas.ApprovalSchema() if approving else schemas.ReturnSchema())
    operation = deciding.approve_inspection if approving else deciding.return_inspection
    with form.saving():
        decided = operation(context(), inspection_id, **form.load())
    if form.errors or form.problems:
        return _review_page(form, inspection_id)
    flash(f"The {deciding.describe(decided)} is {'approved' if approving else 'returned to its crew'}.")
    return redirect(url_for(".queue"))


@pages.post("/review/<int:inspection_id>/recall")
@requires(Role.ENGINEER)
def recall(inspection_id: int) -> ResponseReturnValue:
    deciding.recall_inspection(context(), inspection_id)
    db.session.commit()
    flash("The inspection is back in the queue.")
    return redirect(url_for(".inspection", inspection_id=inspection_id))


@pages.route("/review/<int:inspection_id>/findings/<int:finding_id>/override", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def override(inspection_id: int, finding_id: int) -> ResponseReturnValue:
    """As on the finding's own page, but it leads back to the review."""
    reviewed, finding = fetch(db.session, Inspection, inspection_id), fetch(db.session, Finding, finding_id)
    if finding.bridge_id != reviewed.bridge_id:
        raise NotFound("This finding is on another bridge.")
    back = url_for(".inspection", inspection_id=inspection_id)
    return form_page(
        Form(OverrideSchema(), {"action": finding.action, "version": finding.version}),
        lambda values: override_finding(context(), finding_id, **values),
        back=back,
        crumbs=[("Review", url_for(".queue")), (reviewed.bridge.title, back)],
        title=f"Override {words(finding.code).lower()} on {finding.position.title}",
        intro=f"{finding.message} The rule gives “{words(finding.rule_action)}”. Its order follows suit.",
        done="The action is changed, and your reason is in the change log.",
    )


def _review_page(form: Form, inspection_id: int) -> ResponseReturnValue:
    found = fetch(db.session, Inspection, inspection_id)
    return form.page(
        "review/inspection.html",
        title=f"Review: {words(found.kind).lower()} inspection, {day(found.day)}",
        record=record_of(db.session, found),
        inspection=found,
    )
