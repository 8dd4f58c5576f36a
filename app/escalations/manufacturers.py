"""Operations on manufacturers, their contacts and their warranties."""

from collections.abc import Mapping
from typing import Any, TypeVar

import sqlalchemy as sa
from marshmallow import ValidationError

from app.core.changes import edit, log_change
from app.core.context import Context
from app.core.db import begin_writing, fetch, lock, upsert
from app.core.errors import Conflict
from app.core.search import searchable
from app.escalations.models import Case, Contact, Manufacturer, ManufacturerKey, Warranty
from app.register.bridges import find_bridge
from app.register.models import Unit
from app.register.names import name_key, spellings_of

Values = Mapping[str, Any]
Detail = TypeVar("Detail", Contact, Warranty)


def create_manufacturer(ctx: Context, values: Values) -> Manufacturer:
    begin_writing(ctx.session)
    maker = Manufacturer(**values, search_text=searchable(values["name"], values.get("aliases")))
    ctx.session.add(maker)
    log_change(ctx, "created", maker, f"manufacturer {maker.name}", after=values)
    _claim_names(ctx, maker)
    return maker


def update_manufacturer(ctx: Context, manufacturer_id: int, values: Values) -> Manufacturer:
    maker = lock(ctx.session, Manufacturer, manufacturer_id)
    if edit(ctx, maker, values, f"manufacturer {maker.name}") & {"name", "aliases"}:
        maker.search_text = searchable(maker.name, maker.aliases)
        _claim_names(ctx, maker)
    return maker


def delete_manufacturer(ctx: Context, manufacturer_id: int) -> None:
    """For one that was entered by mistake."""
    maker = lock(ctx.session, Manufacturer, manufacturer_id)
    has_cases = ctx.session.scalar(sa.select(Case.id).where(Case.manufacturer_id == maker.id).limit(1))
    if has_cases or maker.contacts or maker.warranties:
        raise Conflict("A manufacturer with cases, contacts or warranties cannot be deleted.")
    log_change(ctx, "deleted", maker, f"manufacturer {maker.name}")
    ctx.session.execute(sa.delete(ManufacturerKey).where(ManufacturerKey.manufacturer_id == maker.id))
    ctx.session.delete(maker)


def add_detail(ctx: Context, model: type[Detail], manufacturer_id: int, values: Values) -> Detail:
    maker = lock(ctx.session, Manufacturer, manufacturer_id)
    values = _with_bridge_id(ctx, values)
    detail = model(manufacturer=maker, **values)
    ctx.session.add(detail)
    _check(detail)
    log_change(ctx, "added", detail, _label(detail), after=values)
    return detail


def update_detail(ctx: Context, model: type[Detail], detail_id: int, values: Values) -> Detail:
    detail = lock(ctx.session, model, detail_id)
    edit(ctx, detail, _with_bridge_id(ctx, values), _label(detail))
    _check(detail)
    ctx.session.flush()
    ctx.session.expire(detail)
    return detail


def remove_detail(ctx: Context, model: type[Detail], detail_id: int) -> Manufacturer:
    detail = lock(ctx.session, model, detail_id)
    before = {column.key: getattr(detail, column.key) for column in model.__table__.columns}
    log_change(ctx, "removed", detail, _label(detail), before=before)
    ctx.session.delete(detail)
    return fetch(ctx.session, Manufacturer, detail.manufacturer_id)


def _claim_names(ctx: Context, maker: Manufacturer) -> None:
    aliases = [line.strip() for line in (maker.aliases or "").splitlines() if line.strip()]
    names = {name_key(name): name for name in (*aliases, maker.name)}
    ctx.session.execute(sa.delete(ManufacturerKey).where(ManufacturerKey.manufacturer_id == maker.id))
    for key, name in names.items():
        claim = upsert(ctx.session, ManufacturerKey).values(key=key, manufacturer_id=maker.id)
        if ctx.session.scalar(claim.on_conflict_do_nothing().returning(ManufacturerKey.key)) is None:
            other = ctx.session.scalar(
                sa.select(Manufacturer.name).join(ManufacturerKey).where(ManufacturerKey.key == key)
            )
            field = "name" if name == maker.name else "aliases"
            raise ValidationError({field: [f"“{name}” already stands for the manufacturer {other}."]})
    theirs = Case.unit.has(Unit.manufacturer.in_(spellings_of(ctx.session, names)))
    adopt = sa.update(Case).where(Case.manufacturer_id.is_(None), theirs).values(manufacturer_id=maker.id)
    ctx.session.execute(adopt)


def _with_bridge_id(ctx: Context, values: Values) -> dict[str, Any]:
    checked = dict(values)
    if "bridge" in checked:
        code = checked.pop("bridge")
        bridge = find_bridge(ctx.session, code) if code else None
        if code and bridge is None:
            raise ValidationError({"bridge": [f"There is no bridge numbered {code}."]})
        checked["bridge_id"] = bridge.id if bridge else None
    return checked


def _check(detail: Contact | Warranty) -> None:
    if isinstance(detail, Contact) and not (detail.email or detail.phone):
        raise ValidationError({"email": ["Give an email address or a phone number."]})
    if isinstance(detail, Warranty) and not (detail.years or detail.ends_on):
        raise ValidationError({"years": ["Give its years, its last day, or both."]})


def _label(detail: Contact | Warranty) -> str:
    what = f"contact {detail.name}" if isinstance(detail, Contact) else f"warranty {detail.reference}"
    return f"{what} of {detail.manufacturer.name}"
