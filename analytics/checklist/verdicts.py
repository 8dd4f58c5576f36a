"""From answers to findings. Like every condition rule, each follows the latest recorded value."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from analytics.bearing import Bearing, Reading
from analytics.checklist.questions import Question, in_si, questions, traits
from analytics.findings import HOUSE_RULE, Breach, amount
from analytics.rules import Rule, beyond
from analytics.thresholds import threshold
from analytics.vocabulary import Action

GAP_POINTS = ("gap_1_mm", "gap_2_mm", "gap_3_mm", "gap_4_mm")
_FEWEST_GAP_POINTS = 3


@dataclass(frozen=True, slots=True)
class ChecklistThresholds:
    gap_spread_mm: float = threshold(1.0, "Difference between gap points over which a bearing is watched")
    tilt_monitor_deg: float = threshold(10, "Tilt of a rocker or roller over which it is watched")
    tilt_investigate_deg: float = threshold(15, "Tilt over which it is investigated")
    stroke_monitor_mm: float = threshold(
        20, "Stroke left in a shock transmission unit under which it is watched"
    )
    stroke_investigate_mm: float = threshold(10, "Stroke left under which it is investigated")
    residual_monitor_mm: float = threshold(10, "Residual offset of an isolator over which it is watched")
    residual_investigate_mm: float = threshold(25, "Residual offset over which it is investigated")


def checklist_rules(
    bearing: Bearing, house: ChecklistThresholds, readings: Sequence[Reading] | None = None
) -> Iterator[Rule]:
    """An answer is judged whatever the bearing's type, which may have been corrected since.

    Given the readings, a history that never used the form costs nothing, and one that did has its
    unanswered questions reported as not checked.
    """
    answered = None if readings is None else {name for each in readings for name in each.answers or ()}
    if answered is not None and not answered:
        return
    own = traits(bearing)
    for name, question in questions().items():
        expected = answered is not None and question.is_asked_of(own)
        if question.code and (answered is None or expected or name in answered):
            judge = _judge_choice(question) if question.options else _judge_number(question, house)
            yield Rule(question.code, name, _answer_to(name), judge, expected=expected)
    yield _uneven_gap(house)


def smallest_gap(reading: Reading) -> float | None:
    """The sliding gap that counts: the least of the column and of the points measured."""
    if not reading.answers:
        return reading.sliding_gap_mm
    column = [] if reading.sliding_gap_mm is None else [reading.sliding_gap_mm]
    return min(column + _gaps(reading), default=None)


def _gaps(reading: Reading) -> list[float]:
    answers = reading.answers or {}
    return [float(answers[point]) for point in GAP_POINTS if point in answers]


def _answer_to(name: str) -> Callable[[Reading], Any]:
    return lambda reading: reading.answers.get(name) if reading.answers else None


def _judge_choice(question: Question) -> Callable[[str], Breach | None]:
    def judge(answer: str) -> Breach | None:
        option = question.options[answer]
        if "action" not in option:
            return None
        return Breach(
            action=Action(option["action"]),
            immediate=option.get("immediate", False),
            severity=list(question.options).index(answer),
            message=option["message"],
            advice=option["advice"],
            basis=question.basis,
        )

    return judge


def _judge_number(question: Question, house: ChecklistThresholds) -> Callable[[float], Breach | None]:
    def judge(answer: float) -> Breach | None:
        for step in question.steps:
            side, sign = ("over", 1) if "over" in step else ("under", -1)
            limit = getattr(house, step[side])
            if beyond(sign * abs(answer), sign * limit):
                return Breach(
                    action=Action(step["action"]),
                    severity=sign * abs(answer),
                    message=f"The {question.label.lower()} was {in_si(abs(answer), question.unit)}, "
                    f"{side} the limit of {in_si(limit, question.unit)}.",
                    advice=step["advice"],
                    basis=question.basis,
                )
        return None

    return judge


def _uneven_gap(house: ChecklistThresholds) -> Rule:
    def spread_of(reading: Reading) -> float | None:
        """Two points can prove the gap uneven, but it takes three to show that it is even."""
        gaps = _gaps(reading) if reading.answers else []
        spread = max(gaps) - min(gaps) if gaps else 0.0
        return spread if len(gaps) >= _FEWEST_GAP_POINTS or beyond(spread, house.gap_spread_mm) else None

    def judge(spread: float) -> Breach | None:
        if not beyond(spread, house.gap_spread_mm):
            return None
        return Breach(
            action=Action.MONITOR,
            severity=spread,
            message=f"The sliding gap differed by {amount(spread)} mm around the bearing, over the limit "
            f"of {amount(house.gap_spread_mm)} mm.",
            advice="Check that the plates are parallel, and measure the same points at the follow-up visit.",
            basis=HOUSE_RULE,
        )

    return Rule("sliding_gap_uneven", GAP_POINTS[0], spread_of, judge, expected=False)
