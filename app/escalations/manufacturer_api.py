"""Routes for manufacturers, their contacts and their warranties."""

from typing import Any

from app.core.context import Role
from app.core.db import db, fetch
from app.core.runtime import context
from app.escalations import manufacturers as operations
from app.escalations import representations as shown
from app.escalations import schemas
from app.escalations.models import Contact, Manufacturer, Warranty
from app.escalations.names import find_manufacturer, unknown_spellings
from app.escalations.queries import manufacturer_query
from app.escalations.warranties import cover_of
from app.register.models import Position
from app.web.access import requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("manufacturers", __name__, "Manufacturers, contacts and warranties")

Values = dict[str, Any]


@api.get("/manufacturers")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.ManufacturerFilterSchema), location="query")
@api.response(200, page_of(shown.ManufacturerOutSchema))
def list_manufacturers(args: Values) -> Values:
    """Manufacturers, by name."""
    return api_page(manufacturer_query(given(args)), args)


@api.get("/manufacturers/unknown")
@requires(Role.VIEWER)
@api.response(200, shown.UnknownMakersSchema)
def unknown() -> Values:
    """The makers in the register that match no manufacturer."""
    return {"names": unknown_spellings(db.session)}


@api.post("/manufacturers")
@requires(Role.ENGINEER)
@api.arguments(schemas.ManufacturerSchema)
@api.response(201, shown.ManufacturerOutSchema)
def create(values: Values) -> Manufacturer:
    """Add a manufacturer."""
    return committed(operations.create_manufacturer(context(), values))


@api.get("/manufacturers/<int:manufacturer_id>")
@requires(Role.VIEWER)
@api.response(200, shown.ManufacturerOutSchema)
def manufacturer(manufacturer_id: int) -> Manufacturer:
    """A manufacturer with its contacts and warranties."""
    return fetch(db.session, Manufacturer, manufacturer_id)


@api.patch("/manufacturers/<int:manufacturer_id>")
@requires(Role.ENGINEER)
@api.arguments(schemas.ManufacturerEditSchema(partial=True))
@api.response(200, shown.ManufacturerOutSchema)
def update(values: Values, manufacturer_id: int) -> Manufacturer:
    """Edit a manufacturer."""
    return committed(operations.update_manufacturer(context(), manufacturer_id, values))


@api.delete("/manufacturers/<int:manufacturer_id>")
@requires(Role.ENGINEER)
@api.response(204)
def delete(manufacturer_id: int) -> None:
    """Delete a manufacturer that has no cases, contacts or warranties."""
    operations.delete_manufacturer(context(), manufacturer_id)
    db.session.commit()


@api.post("/manufacturers/<int:manufacturer_id>/contacts")
@requires(Role.ENGINEER)
@api.arguments(schemas.ContactSchema)
@api.response(201, shown.ContactOutSchema)
def add_contact(values: Values, manufacturer_id: int) -> Contact:
    """Add a contact."""
    return committed(operations.add_detail(context(), Contact, manufacturer_id, values))


@api.patch("/manufacturer-contacts/<int:contact_id>")
@requires(Role.ENGINEER)
@api.arguments(schemas.ContactEditSchema(partial=True))
@api.response(200, shown.ContactOutSchema)
def update_contact(values: Values, contact_id: int) -> Contact:
    """Edit a contact."""
    return committed(operations.update_detail(context(), Contact, contact_id, values))


@api.delete("/manufacturer-contacts/<int:contact_id>")
@requires(Role.ENGINEER)
@api.response(204)
def remove_contact(contact_id: int) -> None:
    """Remove a contact. Links that they already have keep working until revoked."""
    committed(operations.remove_detail(context(), Contact, contact_id))


@api.post("/manufacturers/<int:manufacturer_id>/warranties")
@requires(Role.ENGINEER)
@api.arguments(schemas.WarrantySchema)
@api.response(201, shown.WarrantyOutSchema)
def add_warranty(values: Values, manufacturer_id: int) -> Warranty:
    """Add a warranty."""
    return committed(operations.add_detail(context(), Warranty, manufacturer_id, values))


@api.patch("/warranties/<int:warranty_id>")
@requires(Role.ENGINEER)
@api.arguments(schemas.WarrantyEditSchema(partial=True))
@api.response(200, shown.WarrantyOutSchema)
def update_warranty(values: Values, warranty_id: int) -> Warranty:
    """Edit a warranty."""
    return committed(operations.update_detail(context(), Warranty, warranty_id, values))


@api.delete("/warranties/<int:warranty_id>")
@requires(Role.ENGINEER)
@api.response(204)
def remove_warranty(warranty_id: int) -> None:
    """Remove a warranty."""
    committed(operations.remove_detail(context(), Warranty, warranty_id))


@api.get("/bearings/<int:position_id>/warranty")
@requires(Role.VIEWER)
@api.response(200, shown.CoverSchema)
def warranty_of(position_id: int) -> Values:
    """The manufacturer of a bearing's unit, and the warranty on it that lasts longest."""
    unit = fetch(db.session, Position, position_id).unit
    maker = find_manufacturer(db.session, unit.manufacturer)
    warranty, last_day = cover_of(maker, unit) or (None, None)
    return {"manufacturer_id": maker.id if maker else None, "warranty": warranty, "last_day": last_day}
