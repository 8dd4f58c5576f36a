"""Diagnosis from a bearing's movement history."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from analytics.bearing import Bearing, Reading
from analytics.findings import Finding


@dataclass(frozen=True, slots=True)
class MovementThresholds:
    pass


@dataclass(frozen=True, slots=True)
class Movement:
    state: str
    findings: list[Finding] = field(default_factory=list)
    priority: int = 0

    def as_json(self) -> dict[str, Any]:
        return {"state": self.state, "summary": "The movement has not been diagnosed."}


def diagnose(
    bearing: Bearing, readings: Sequence[Reading], house: MovementThresholds, baseline: datetime | None
) -> Movement:
    return Movement("undetermined" if bearing.moves_along else "not_applicable")
