"""Questions that depend on the bearing's type, and the findings that their answers lead to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from analytics.bearing import Bearing
from analytics.rules import Rule


@dataclass(frozen=True, slots=True)
class ChecklistThresholds:
    pass


def checklist_rules(bearing: Bearing, house: ChecklistThresholds) -> Iterator[Rule]:
    yield from ()


def answer_errors(answers: Mapping[str, object]) -> dict[str, str]:
    """What is wrong with each answer that no version of the form could have given."""
    return dict.fromkeys(answers, "Not a question on any version of the form.")
