"""How often simulated bearings are flagged, by the diagnosis and by the plain limit check."""

from dataclasses import dataclass
from random import Random

from analytics.assessment import assess
from analytics.movement import State
from analytics.movement.simulation import mechanical, statistical
from analytics.movement.simulation.trial import Fault, Simulator, Trial

SIMULATORS: dict[str, Simulator] = {"statistical": statistical.simulate, "mechanical": mechanical.simulate}
TRIALS = {
    "16 readings": Trial(),
    "8 readings": Trial(readings=8),
    "4 readings": Trial(readings=4),
    "2 readings": Trial(readings=2),
    "10 to 30 m": Trial(length_m=(10, 30)),
    "3% mistyped": Trial(mistyped=0.03),
}
# The least and the most that may be flagged in the first trial, in per cent.
TARGETS: dict[Fault, tuple[float | None, float | None]] = {
    Fault.SEIZED: (95, None),
    Fault.SEIZED_LATELY: (95, None),
    Fault.RESTRICTED: (90, None),
    Fault.RATCHETING: (90, None),
    Fault.NONE: (None, 1),
    Fault.ONE_SEASON: (None, 2),
}

_DIAGNOSIS_CODES = {"seized", "restricted", "drift", "capacity_forecast"}
_LIMIT_CODES = {"design_movement_exceeded", "capacity_exceeded"}
_RIGHT_CODE = {
    Fault.SEIZED: "seized",
    Fault.SEIZED_LATELY: "seized",
    Fault.RESTRICTED: "restricted",
    Fault.RATCHETING: "drift",
    Fault.RATCHETING_LATELY: "drift",
}


@dataclass(frozen=True, slots=True)
class Rates:
    """In per cent of the bearings."""

    # With any finding of the diagnosis; and with the one that names the planted fault.
    flagged: float
    named: float
    by_limits: float
    undetermined: float
    # Called moving, with no finding of the diagnosis. For a faulty bearing, this is a false all clear.
    passed: float


def measure(simulator: Simulator, fault: Fault, trial: Trial, count: int, seed: int = 0) -> Rates:
    chance, totals = Random(f"{seed} {fault.name}"), [0] * 5
    for _ in range(count):
        outcome = assess(*simulator(fault, trial, chance))
        codes, state = {finding.code for finding in outcome.findings}, outcome.movement.state
        flagged = bool(codes & _DIAGNOSIS_CODES)
        marks = (
            flagged,
            _RIGHT_CODE.get(fault) in codes,
            bool(codes & _LIMIT_CODES),
            state == State.UNDETERMINED,
            state == State.MOVING and not flagged,
        )
        totals = [total + mark for total, mark in zip(totals, marks, strict=True)]
    return Rates(*(100 * total / count for total in totals))
