"""What the pages of a case have in common."""

from typing import Any

from flask import url_for

from app.core.context import Context
from app.escalations.dossier import dossier_of
from app.escalations.lots import lot_query, lot_size
from app.escalations.models import Case
from app.escalations.names import find_manufacturer
from app.escalations.warranties import cover_of


def case_variables(ctx: Context, case: Case, dossier: dict[str, Any] | None = None) -> dict[str, Any]:
    maker = find_manufacturer(ctx.session, case.unit.manufacturer)
    return {
        "title": f"{case.number} {case.position.full_title}",
        "case": case,
        "dossier": dossier or dossier_of(ctx, case),
        "maker": maker,
        "cover": cover_of(maker, case.unit),
        "lot": lot_size(ctx.session, lot_query(ctx.session, case.unit, {})),
        "now": ctx.now,
        "today": ctx.today(case.bridge.timezone),
    }


def under(case: Case, way_back: str) -> dict[str, Any]:
    """The crumbs of a page under a case, and the case's address by the name that the page wants."""
    url = url_for("escalations.case", case_id=case.id)
    return {way_back: url, "crumbs": [("Escalations", url_for("escalations.cases")), (case.number, url)]}
