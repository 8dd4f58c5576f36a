"""Recorded values and checks as a reader sees them, on a page or in a PDF."""

from collections.abc import Iterable, Mapping
from typing import Any

from flask import get_template_attribute

from analytics.acceptance.entries import Entry
from analytics.codes.check import Check, Status, Verdict
from analytics.findings import amount
from app.acceptance.models import Decision
from app.acceptance.schemas import DECISIONS, VERDICTS
from app.core.units import conversion
from app.web.formatting import plain, unit_system

# The word, tone and icon of each status, verdict and decision.
STATUS_TAGS = {
    Status.PASS: ("Pass", "good", "check-circle-fill"),
    Status.FAIL: ("Fail", "bad", "x-octagon-fill"),
    Status.NOT_MET: ("Guideline not met", "minor", "exclamation-circle"),
    Status.NOT_CHECKED: ("Not checked", "unknown", "question-circle"),
    Status.OUTSIDE_SCOPE: ("Outside scope", "unknown", "slash-circle"),
    Status.VALUE: ("No limit", "watch", "info-circle"),
}
VERDICT_TAGS = {
    Verdict.PASS: (VERDICTS[Verdict.PASS], "good", "check-circle-fill"),
    Verdict.FAIL: (VERDICTS[Verdict.FAIL], "bad", "x-octagon-fill"),
    Verdict.INCOMPLETE: (VERDICTS[Verdict.INCOMPLETE], "unknown", "question-circle"),
}
DECISION_TAGS: dict[str | None, tuple[str, str, str]] = {
    None: (DECISIONS["open"], "unknown", "hourglass-split"),
    Decision.ACCEPTED: (DECISIONS[Decision.ACCEPTED], "good", "patch-check-fill"),
    Decision.CONCESSION: (DECISIONS[Decision.CONCESSION], "warn", "patch-exclamation-fill"),
    Decision.REJECTED: (DECISIONS[Decision.REJECTED], "bad", "x-octagon-fill"),
}


def shown_values(entries: Iterable[Entry], values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The label and value of each that was recorded."""
    return [(entry.label, _shown(entry, values[entry.name])) for entry in entries if entry.name in values]


def working_of(check: Check, labels: Mapping[str, str]) -> str:
    """What is missing is called by its label on the form."""
    if check.working.startswith("Needs "):
        return "Needs: " + "; ".join(labels.get(name, name.replace("_", " ")) for name in check.missing)
    return check.working


def basis_of(check: Check) -> str:
    return f"{check.standard} {check.clause}".replace("IRC:83-2014 Part IV", "IRC").strip()


def _shown(entry: Entry, value: Any) -> str:
    if entry.kind == "number":
        shown = conversion(entry.unit, unit_system())
        return f"{amount(shown.from_si(value), 4)}\u00a0{shown.unit}".strip()
    return (entry.choices or {}).get(value) or plain(value)


def warning_button(url: str, label: str) -> str:
    return str(get_template_attribute("ui.html", "button")(url, label, "x-octagon-fill", "outline-danger"))
