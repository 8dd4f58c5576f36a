"""A bearing's whole history, judged by every rule."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain
from operator import attrgetter
from typing import Any

from analytics.bearing import Bearing, Reading
from analytics.checklist import checklist_rules
from analytics.condition import condition_rules
from analytics.findings import Finding, NotChecked
from analytics.house import DEFAULT_HOUSE_RULES, HouseRules
from analytics.limits import limit_rules
from analytics.movement import Movement, diagnose
from analytics.movement.fitting import Slip
from analytics.movement.neighbours import compare_neighbours
from analytics.movement.wording import slip_note
from analytics.rules import run_rules
from analytics.vocabulary import Action

_OFFSET_CODES = ("capacity_exceeded", "design_movement_exceeded", "near_design_limit", "excess_shear")


@dataclass(frozen=True, slots=True)
class Assessment:
    # None for a bearing that was never inspected, which is not the same as Action.NONE.
    action: Action | None
    consult_manufacturer: bool
    findings: list[Finding]
    not_checked: list[NotChecked]
    movement: Movement

    @property
    def immediate(self) -> bool:
        return any(finding.immediate for finding in self.findings)

    def as_json(self) -> dict[str, Any]:
        return {
            "action": self.action,
            "immediate": self.immediate,
            "consult_manufacturer": self.consult_manufacturer,
            "findings": [
                {
                    "code": finding.code,
                    "action": finding.action,
                    "immediate": finding.immediate,
                    "message": finding.message,
                    "advice": finding.advice,
                    "basis": finding.basis,
                    "observed_at": finding.observed_at.isoformat(),
                }
                for finding in self.findings
            ],
            "not_checked": [{"code": rule.code, "missing": list(rule.missing)} for rule in self.not_checked],
            "movement": self.movement.as_json(),
        }


def assess(
    bearing: Bearing,
    readings: Iterable[Reading],
    house: HouseRules = DEFAULT_HOUSE_RULES,
    *,
    baseline: datetime | None = None,
    logged: Iterable[Reading] = (),
) -> Assessment:
    """Readings may come in any order. The movement diagnosis ignores those before `baseline`.

    `logged` readings come from a displacement logger. They can show a fault, but are no inspection.
    """
    seen = list(readings)
    history = sorted(chain(logged, seen), key=attrgetter("observed_at"))
    rules = chain(
        limit_rules(bearing, house.limits),
        condition_rules(bearing, house.limits),
        checklist_rules(bearing, house.checklist, history),
    )
    findings, not_checked = run_rules(rules, history)
    movement = diagnose(bearing, history, house.movement, baseline)
    if movement.slips:
        findings = [_with_slip_noted(finding, movement.slips) for finding in findings]
    findings += movement.findings
    findings.sort(key=lambda finding: (not finding.immediate, -finding.action.rank))
    inspected = bool(findings) or any(reading.says_something for reading in seen)
    return Assessment(
        action=headline(finding.action for finding in findings) if inspected else None,
        consult_manufacturer=_cause_is_unknown(history),
        findings=findings,
        not_checked=not_checked,
        movement=movement,
    )


def assess_support(
    bearings: Mapping[str, tuple[Bearing, Iterable[Reading]]], house: HouseRules = DEFAULT_HOUSE_RULES
) -> dict[str, Assessment]:
    """The bearings of one support line, by name. Each movement is also compared with its neighbours'."""
    outcomes = {name: assess(bearing, readings, house) for name, (bearing, readings) in bearings.items()}
    if len(outcomes) > 1:
        movements = {name: outcome.movement.travel_json() for name, outcome in outcomes.items()}
        for name, comparison in compare_neighbours(movements).items():
            outcomes[name].movement.neighbours = comparison
    return outcomes


def _with_slip_noted(finding: Finding, slips: list[Slip]) -> Finding:
    """The finding stays, since the reading may be true."""
    for slip in slips:
        reading = slip.point.reading
        if finding.code in _OFFSET_CODES and (finding.ref, finding.observed_at) == (
            reading.ref,
            reading.observed_at,
        ):
            return replace(finding, message=f"{finding.message} {slip_note(slip)}")
    return finding


def headline(actions: Iterable[Action]) -> Action:
    return max(actions, key=attrgetter("rank"), default=Action.NONE)


def _cause_is_unknown(history: list[Reading]) -> bool:
    answers = [(r.observed_at, r.cause_unknown) for r in history if r.cause_unknown is not None]
    return bool(answers) and max(answers)[1]
