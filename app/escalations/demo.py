"""Simulated manufacturers, and a case at each stage. The demo has no mail server, so none went by mail."""

from dataclasses import replace
from datetime import timedelta

import sqlalchemy as sa

from app.core.context import Context
from app.escalations.cases import close_case, open_case, order_from_advice
from app.escalations.dispatch import contacts_of, issue_by_link, mail_link, record_sent_by_hand
from app.escalations.manufacturers import add_detail, create_manufacturer
from app.escalations.models import Case, Contact, Link, Warranty
from app.escalations.names import unknown_spellings
from app.escalations.replies import Upload, reply_through_link
from app.inspections.models import UnitState
from app.register.models import Bridge, Position, Support

DEMO_ORDER = 70

_METHOD = Upload(
    "simulated-method.txt", b"Simulated: this stands in for a manufacturer's method statement.\n"
)
_WORN = (
    "Simulated: the sliding sheet is worn almost to its recess, and steel will soon bear on steel. "
    "Replace the bearing, and return the old one to us for examination."
)
_DRIFTING = (
    "Simulated: the readings suggest that the abutment has moved, not that the bearing is faulty. "
    "Survey the abutment, then jack the span and reset the bearing as in the attached method."
)


def populate(ctx: Context) -> None:
    for name in unknown_spellings(ctx.session):
        _add_manufacturer(ctx, name)

    case, link = _sent(ctx, _position(ctx, "SIM-05", "A2", "1"))
    _answer(ctx, link, _WORN)
    order_from_advice(ctx, case.id, {"kind": "replacing"})
    close_case(ctx, case.id, {"outcome": "Simulated: the bearing is to be replaced, as the maker advises."})

    _answer(ctx, _sent(ctx, _position(ctx, "SIM-03", "A2", "1"))[1], _DRIFTING, _METHOD)
    _sent(ctx, _position(ctx, "SIM-08", "P2", "1"))
    _sent(ctx, _position(ctx, "SIM-14", "P4", "1"), days_ago=2)

    case = open_case(ctx, position_id=_position(ctx, "SIM-12", "A2", "1").id)
    link, _ = issue_by_link(ctx, case.id, {})
    contact = contacts_of(ctx, case)[0]
    mail_link(ctx, case, contact.email or "", contact.name, link.expires_at)

    open_case(ctx, position_id=_position(ctx, "SIM-02", "A2", "1").id)


def _add_manufacturer(ctx: Context, name: str) -> None:
    maker = create_manufacturer(ctx, {"name": name, "notes": "Simulated: this company does not exist."})
    letter = name[-1].lower()
    for role, box in (("Technical support", "support"), ("Warranty claims", "claims")):
        add_detail(ctx, Contact, maker.id, {"name": role, "email": f"{box}@maker-{letter}.example.org"})
    terms = "Simulated: defects of material and workmanship."
    add_detail(ctx, Warranty, maker.id, {"reference": f"SIM-W{maker.id}", "years": 15, "terms": terms})


def _position(ctx: Context, bridge: str, support: str, bearing: str) -> Position:
    query = sa.select(Position).join(Support).join(Bridge, Bridge.id == Position.bridge_id)
    named = (Bridge.code == bridge, Support.name == support, Position.name == bearing)
    return ctx.session.scalars(query.where(*named)).one()


def _sent(ctx: Context, position: Position, days_ago: int = 18) -> tuple[Case, Link]:
    """Never before the last reading that its dossier shows."""
    last_read = ctx.session.get_one(UnitState, position.unit.id).last_observed_at or ctx.now
    then = replace(ctx, now=min(max(ctx.now - timedelta(days=days_ago), last_read), ctx.now))
    case = open_case(then, position_id=position.id)
    link, _ = issue_by_link(then, case.id, {})
    record_sent_by_hand(then, case.id, {"note": "Simulated: entered in the manufacturer's service portal."})
    return case, link


def _answer(ctx: Context, link: Link, text: str, *files: Upload) -> None:
    values = {"author": f"Technical support, {link.case.unit.manufacturer}", "text": text}
    reply_through_link(replace(ctx, user=None), link, values, files)
