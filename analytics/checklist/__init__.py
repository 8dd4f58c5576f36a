"""Questions that depend on the bearing's type, and the findings that their answers lead to."""

from analytics.checklist.questions import answer_errors, describe_answers, traits
from analytics.checklist.verdicts import ChecklistThresholds, checklist_rules, smallest_gap

__all__ = [
    "ChecklistThresholds",
    "answer_errors",
    "checklist_rules",
    "describe_answers",
    "smallest_gap",
    "traits",
]
