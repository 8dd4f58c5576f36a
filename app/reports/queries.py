"""The list of filed reports, for the page and the API alike."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import contains_eager

from app.core.search import matches
from app.inspections.models import Inspection
from app.register.models import Bridge
from app.reports.models import ReportIssue


def issue_query(wanted: Mapping[str, Any]) -> sa.Select[ReportIssue]:
    """`wanted` holds the fields of IssueFilterSchema that were set."""
    exact = {"bridge_id": Inspection.bridge_id, "inspection_id": ReportIssue.inspection_id}
    return (
        sa.select(ReportIssue)
        .join(ReportIssue.inspection)
        .join(Inspection.bridge)
        .options(contains_eager(ReportIssue.inspection).contains_eager(Inspection.bridge))
        .where(*(column == wanted[name] for name, column in exact.items() if name in wanted))
        .where(matches(wanted.get("q", ""), Bridge.search_text))
        .order_by(ReportIssue.id.desc())
    )
