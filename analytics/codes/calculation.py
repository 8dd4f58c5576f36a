"""Which procedures a design gets, and running them as designed and as found."""

from dataclasses import dataclass

from analytics.codes.check import EN, IRC, IRICEN, SECTION_14, Check, Status
from analytics.codes.clause import Outcome, OutsideScope, clause
from analytics.codes.en1993.procedure import ANNEX_A
from analytics.codes.inputs import KEYS
from analytics.codes.inputs.questionnaire import AS_FOUND
from analytics.codes.inputs.reading import Design
from analytics.codes.irc83.procedure import SPHERICAL_AND_CYLINDRICAL
from analytics.codes.iricen import procedure as iricen
from analytics.codes.iricen.selection import LISTED_TYPES
from analytics.codes.procedure import Part, Procedure
from analytics.codes.section14 import procedure as section14
from analytics.codes.site import SITE

STANDARDS = {"irc83": IRC, "section14": SECTION_14, "iricen": IRICEN, "en1993": EN}
# For each type, its usual standard comes first.
_PROCEDURES = {
    "spherical": {"irc83": SPHERICAL_AND_CYLINDRICAL, "section14": section14.SPHERICAL},
    "cylindrical": {"irc83": SPHERICAL_AND_CYLINDRICAL},
    "pot": {"iricen": iricen.POT},
    "elastomeric": {"iricen": iricen.ELASTOMERIC, "section14": section14.ELASTOMERIC},
    "ptfe_elastomeric": {"section14": section14.PTFE_ON_ELASTOMER},
    "sliding": {"iricen": iricen.SLIDING, "section14": section14.FLAT_SLIDER},
    "rocker": {"iricen": iricen.ROCKER_AND_ROLLER},
    "roller": {"iricen": iricen.ROCKER_AND_ROLLER},
    "stu": {"iricen": iricen.STU},
    "isolator": {"iricen": iricen.PENDULUM},
}
_FOUND_KEYS = frozenset(key.name for key in AS_FOUND)
_GRAVITY = {Status.FAIL: 3, Status.OUTSIDE_SCOPE: 2, Status.NOT_CHECKED: 2, Status.NOT_MET: 1}

Rows = list[tuple[str, Check]]


def standard_of(design: Design) -> str:
    standard: str = design.get("standard") or next(iter(_PROCEDURES.get(design["type"], ["iricen"])))
    return standard


def procedures_for(design: Design) -> list[Procedure]:
    standard, kind = standard_of(design), design.get("type", "")
    if standard == "en1993":
        return [ANNEX_A, iricen.SETTING, SITE]
    procedure = _PROCEDURES.get(kind, {}).get(standard)
    if procedure is None or (kind, design.get("isolator")) == ("isolator", "rubber"):
        is_listed = standard == "iricen" and kind in LISTED_TYPES
        found = [_no_rules(STANDARDS[standard]), *[iricen.SELECTION] * is_listed]
    else:
        found = [procedure]
    return [*found, *[ANNEX_A] * bool(design.get("annex_a")), iricen.SETTING, SITE]


def _no_rules(standard: str) -> Procedure:
    def formula(*, type: str) -> Outcome:
        raise OutsideScope(f"{standard} has no design rules for this bearing ({type.replace('_', ' ')}).")

    return Procedure([Part("Scope", [clause(standard, "scope", "Type of bearing")(formula)])], {})


def keys_used(design: Design) -> set[str]:
    """The keys that a design of this type, to this standard, can need."""
    names = {name for procedure in procedures_for(design) for name in procedure.names(design)}
    return (names | ({"isolator"} if design.get("type") == "isolator" else set())) & KEYS.keys()


def calculate(design: Design) -> Rows:
    """Each check under its heading. If the design says what was found on site, they are as found."""
    if _FOUND_KEYS.isdisjoint(design):
        return _run(design)
    return [(each.title, each.found) for each in recheck(design)]


def _run(design: Design) -> Rows:
    return [row for procedure in procedures_for(design) for row in procedure.run(design)]


@dataclass(frozen=True)
class Rechecked:
    title: str
    # None for a check that only a measurement calls for.
    designed: Check | None
    found: Check

    @property
    def has_changed(self) -> bool:
        before, after = self.designed, self.found
        return before is None or (before.demand, before.limit, before.status) != (
            after.demand,
            after.limit,
            after.status,
        )

    @property
    def margin_gone(self) -> bool:
        """It is over its limit now, and was not as designed."""
        was_over = self.designed is not None and self.designed.status is Status.FAIL
        return self.found.status is Status.FAIL and not was_over


def recheck(design: Design) -> list[Rechecked]:
    """A measurement never improves a result: the design's extremes can still come."""
    as_designed = _run({name: value for name, value in design.items() if name not in _FOUND_KEYS})
    before = {(title, check.clause, check.name): check for title, check in as_designed}
    pairs = [(title, before.get((title, check.clause, check.name)), check) for title, check in _run(design)]
    return [Rechecked(title, old, _worse(old, new)) for title, old, new in pairs]


def _worse(designed: Check | None, found: Check) -> Check:
    def badness(check: Check) -> tuple[int, float]:
        no_capacity = check.status is Status.FAIL and check.utilisation is None
        return _GRAVITY.get(check.status, 0), float("inf") if no_capacity else check.utilisation or 0.0

    return designed if designed is not None and badness(designed) > badness(found) else found
