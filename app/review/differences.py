"""What differs between two readings, in words and in the reader's units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analytics.checklist.questions import questions
from app.inspections.models import Observation
from app.inspections.schemas import ValuesSchema
from app.web.formatting import moment, plain, qty

_FIELDS = ValuesSchema().fields
_NOT_RECORDED = "Not recorded"


@dataclass(frozen=True)
class Difference:
    name: str
    label: str
    before: Any
    after: Any
    before_text: str
    after_text: str


@dataclass(frozen=True)
class Revision:
    observation: Observation
    differences: list[Difference]


def values_of(observation: Observation | None) -> dict[str, Any]:
    """Its columns and its checklist answers, as one mapping."""
    if observation is None:
        return {}
    return {name: getattr(observation, name) for name in _FIELDS} | (observation.answers or {})


def label_of(name: str) -> str:
    return str(_FIELDS[name].metadata["title"]) if name in _FIELDS else questions()[name].label


def in_words(name: str, value: Any) -> str:
    if value is None:
        return _NOT_RECORDED
    if name in _FIELDS:
        about = _FIELDS[name].metadata
        return (
            qty(value, about["unit"])
            if "unit" in about
            else about.get("choices", {}).get(value) or plain(value)
        )
    question = questions()[name]
    return str(question.options[value]["label"]) if question.options else qty(value, question.unit)


def revisions(readings: Sequence[Observation], timezone: str) -> list[Revision]:
    """Each correction among an inspection's readings, the latest first."""
    by_id = {reading.id: reading for reading in readings}
    corrected = sorted((each for each in readings if each.revised_at), key=lambda each: -each.id)
    return [Revision(new, _differences(by_id.get(new.revises_id or 0), new, timezone)) for new in corrected]


def _differences(old: Observation | None, new: Observation, timezone: str) -> list[Difference]:
    before, after = values_of(old), values_of(new)
    found = [
        Difference(name, label_of(name), was, now, in_words(name, was), in_words(name, now))
        for name in after | before
        if (was := before.get(name)) != (now := after.get(name))
    ]
    if old and old.observed_at != new.observed_at:
        was, now = old.observed_at, new.observed_at
        texts = moment(was, timezone), moment(now, timezone)
        found.insert(0, Difference("observed_at", "Observed", was.isoformat(), now.isoformat(), *texts))
    return found
