"""Manufacturers, their contacts and their warranties."""

from operator import attrgetter
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.core.context import Role
from app.core.db import db, fetch
from app.core.runtime import context
from app.escalations import manufacturers as operations
from app.escalations import schemas
from app.escalations.models import Contact, Manufacturer, Warranty
from app.escalations.names import keys_of, unknown_spellings
from app.escalations.queries import case_query, manufacturer_query
from app.register.names import spellings_of
from app.web.access import requires
from app.web.api import committed
from app.web.forms import Form
from app.web.lists import Columns, download_query, filters, paginate, wants_download
from app.web.simple_form import form_page

pages = Blueprint("manufacturers", __name__, url_prefix="/manufacturers")

_LATEST_CASES = 10
_DETAILS: dict[str, Any] = {
    "contacts": (Contact, "contact", schemas.ContactSchema, schemas.ContactEditSchema),
    "warranties": (Warranty, "warranty", schemas.WarrantySchema, schemas.WarrantyEditSchema),
}
_COLUMNS: Columns = {
    **{name: attrgetter(name) for name in ("name", "aliases", "address", "notes")},
    "contacts": lambda maker: "\n".join(
        ", ".join(filter(None, (each.name, each.email, each.phone))) for each in maker.contacts
    ),
    "warranties": lambda maker: "\n".join(each.reference for each in maker.warranties),
}


@pages.get("")
@requires(Role.VIEWER)
def manufacturers() -> ResponseReturnValue:
    query = manufacturer_query(filters(schemas.ManufacturerFilterSchema()))
    if wants_download():
        return download_query("manufacturers", query, _COLUMNS)
    return render_template(
        "escalations/manufacturers.html",
        title="Manufacturers",
        page=paginate(query),
        unknown=unknown_spellings(db.session),
    )


@pages.route("/new", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def new() -> ResponseReturnValue:
    form = Form(schemas.ManufacturerSchema(), {"name": request.args.get("name")})
    if form.submitted:
        with form.saving():
            maker = operations.create_manufacturer(context(), form.load())
            return redirect(url_for(".manufacturer", manufacturer_id=maker.id))
    back = url_for(".manufacturers")
    return form.page(title="Add a manufacturer", cancel=back, crumbs=[("Manufacturers", back)])


@pages.get("/<int:manufacturer_id>")
@requires(Role.VIEWER)
def manufacturer(manufacturer_id: int) -> ResponseReturnValue:
    ctx = context()
    maker = fetch(ctx.session, Manufacturer, manufacturer_id)
    latest = case_query({"manufacturer_id": maker.id}, ctx.now).limit(_LATEST_CASES)
    return render_template(
        "escalations/manufacturer.html",
        title=maker.name,
        maker=maker,
        spellings=spellings_of(ctx.session, keys_of(ctx.session, maker)),
        cases=ctx.session.scalars(latest).all(),
        now=ctx.now,
    )


@pages.route("/<int:manufacturer_id>/edit", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def edit(manufacturer_id: int) -> ResponseReturnValue:
    maker = fetch(db.session, Manufacturer, manufacturer_id)
    return form_page(
        Form(schemas.ManufacturerEditSchema(), maker),
        lambda values: operations.update_manufacturer(context(), manufacturer_id, values),
        title="Edit manufacturer",
        **_under(maker),
    )


@pages.post("/<int:manufacturer_id>/delete")
@requires(Role.ENGINEER)
def delete(manufacturer_id: int) -> ResponseReturnValue:
    operations.delete_manufacturer(context(), manufacturer_id)
    db.session.commit()
    flash("The manufacturer is deleted.")
    return redirect(url_for(".manufacturers"))


@pages.route("/<int:manufacturer_id>/<any(contacts,warranties):kind>/new", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def add_detail(manufacturer_id: int, kind: str) -> ResponseReturnValue:
    model, noun, schema, _ = _DETAILS[kind]
    return form_page(
        Form(schema()),
        lambda values: operations.add_detail(context(), model, manufacturer_id, values),
        title=f"Add a {noun}",
        **_under(fetch(db.session, Manufacturer, manufacturer_id)),
    )


@pages.route("/<any(contacts,warranties):kind>/<int:detail_id>/edit", methods=["GET", "POST"])
@requires(Role.ENGINEER)
def edit_detail(kind: str, detail_id: int) -> ResponseReturnValue:
    model, noun, _, schema = _DETAILS[kind]
    detail = fetch(db.session, model, detail_id)
    return form_page(
        Form(schema(), detail),
        lambda values: operations.update_detail(context(), model, detail_id, values),
        title=f"Edit {noun}",
        **_under(detail.manufacturer),
    )


@pages.post("/<any(contacts,warranties):kind>/<int:detail_id>/remove")
@requires(Role.ENGINEER)
def remove_detail(kind: str, detail_id: int) -> ResponseReturnValue:
    model, noun, *_ = _DETAILS[kind]
    maker = committed(operations.remove_detail(context(), model, detail_id))
    flash(f"The {noun} is removed.")
    return redirect(url_for(".manufacturer", manufacturer_id=maker.id))


def _under(maker: Manufacturer) -> dict[str, Any]:
    back = url_for(".manufacturer", manufacturer_id=maker.id)
    return {"back": back, "crumbs": [("Manufacturers", url_for(".manufacturers")), (maker.name, back)]}
