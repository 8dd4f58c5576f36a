"""Every question that a version of the tablet's form has asked. Both sides read the same files."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from analytics.bearing import Bearing
from analytics.findings import amount


@dataclass(frozen=True, slots=True, kw_only=True)
class Question:
    name: str
    label: str
    # The traits of the bearings that it is asked of. Empty for all bearings; None once it is not asked.
    asked_of: frozenset[str] | None
    code: str | None
    basis: str
    # A choice has options, by value and with the sound one first. A number has the rest.
    options: Mapping[str, Mapping[str, Any]]
    unit: str
    low: float
    high: float
    steps: tuple[Mapping[str, str], ...]

    def is_asked_of(self, bearing_traits: Iterable[str]) -> bool:
        if self.asked_of is None:
            return False
        return not self.asked_of or not self.asked_of.isdisjoint(bearing_traits)


def traits(bearing: Bearing) -> list[str]:
    """The words by which a form chooses its questions."""
    has = {
        "sliding_sheet": bearing.has_sliding_sheet,
        "greased": bearing.needs_greasing,
        "oil_bath": bearing.oil_bath,
    }
    return [str(bearing.type), *(trait for trait, is_so in has.items() if is_so)]


def merge_forms(forms: Iterable[Mapping[str, Any]]) -> dict[str, Question]:
    """The newest wording wins, and every answer that an older version allowed stays allowed."""
    merged: dict[str, Question] = {}
    ordered = sorted(forms, key=lambda form: form["version"])
    for form in ordered:
        for asked in (question for section in form["sections"] for question in section["questions"]):
            if not asked.get("column"):
                merged[asked["name"]] = _question(asked, merged.get(asked["name"]), form is ordered[-1])
    return merged


def _question(asked: Mapping[str, Any], older: Question | None, is_current: bool) -> Question:
    options = {option["value"]: option for option in asked.get("options", ())}
    low, high = asked.get("low", 0), asked.get("high", 0)
    return Question(
        name=asked["name"],
        label=asked["label"],
        asked_of=frozenset(asked.get("for", ())) if is_current else None,
        code=asked.get("code"),
        basis=asked.get("basis", ""),
        options={**older.options, **options} if older else options,
        unit=asked.get("unit", ""),
        low=min(low, older.low) if older else low,
        high=max(high, older.high) if older else high,
        steps=tuple(asked.get("steps", ())),
    )


@cache
def questions() -> dict[str, Question]:
    forms = (files("mobile_forms") / "forms").iterdir()
    return merge_forms(json.loads(form.read_bytes()) for form in forms if form.name.endswith(".json"))


def answer_errors(answers: Mapping[str, object]) -> dict[str, str]:
    """What is wrong with each answer that no version of the form could have given."""
    faults = {name: _fault(questions().get(name), answer) for name, answer in answers.items()}
    return {name: fault for name, fault in faults.items() if fault}


def _fault(question: Question | None, answer: object) -> str | None:
    if question is None:
        return "Not a question on any version of the form."
    if question.options:
        is_known = isinstance(answer, str) and answer in question.options
        return None if is_known else f"Choose one of: {', '.join(question.options)}."
    if isinstance(answer, bool) or not isinstance(answer, int | float):
        return "This must be a number."
    if not question.low <= answer <= question.high:
        return f"This is not possible: it must be from {question.low} to {question.high} {question.unit}."
    return None


def in_si(value: float, unit: str) -> str:
    return f"{amount(value)}{'' if unit == '°' else ' '}{unit}"


def describe_answers(
    answers: Mapping[str, Any] | None, quantity: Callable[[float, str], str] = in_si
) -> list[tuple[str, str]]:
    """(question, answer in words), in the form's order. `quantity` words a number and its SI unit."""
    given = answers or {}
    return [
        (q.label, q.options[given[name]]["label"] if q.options else quantity(given[name], q.unit))
        for name, q in questions().items()
        if name in given
    ]
