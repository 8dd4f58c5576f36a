"""Load tests of shock transmission units: IRICEN 7.2.5."""

from analytics.acceptance.entries import amount, count, size, yes_no
from analytics.acceptance.lots import SIZE, Scheme, Sheet
from analytics.acceptance.rules import Rule, Source, rule
from analytics.codes.check import IRICEN
from analytics.codes.clause import Outcome, at_least, at_most, clause

_SEAL, _FATIGUE, _DRAG, _DYNAMIC, _CYCLIC = (Source(IRICEN, f"7.2.5 {letter}") for letter in "abcde")


@clause(IRICEN, "7.2.5", "Force applied", "kN")
def full_force(*, applied_kn: float, design_force_kn: float) -> Outcome:
    return at_least(applied_kn, design_force_kn, "The design force")


@clause(IRICEN, "7.2.5 a", "Travel in each cycle", "mm")
def full_travel(*, travel_mm: float, design_travel_mm: float) -> Outcome:
    return at_least(travel_mm, design_travel_mm, "The design range")


@clause(IRICEN, "7.2.5 c", "Drag force", "kN")
def drag(*, drag_kn: float, design_force_kn: float) -> Outcome:
    return at_most(drag_kn, 0.1 * design_force_kn, "10% of {}", design_force_kn)


def _lock_up(sense: str) -> tuple[Rule, ...]:
    force = size(f"{sense}_kn", f"Force in {sense}", "kN")
    return (
        rule(full_force, force.label, applied_kn=force),
        _DYNAMIC.at_most(size(f"{sense}_rise_s", f"Time to full {sense}", "s"), 0.5),
        _DYNAMIC.at_least(amount(f"{sense}_held_s", f"Time held in {sense}", "s"), 5),
        _DYNAMIC.at_most(amount(f"{sense}_lock_mm", f"Deflection to full {sense}", "mm"), 6),
        _DYNAMIC.at_most(amount(f"{sense}_creep_mm", f"Deflection while held in {sense}", "mm"), 3),
    )


_CYCLES = count("cycles", "Cycles")
_FORCED = rule(full_force, applied_kn=size("test_force_kn", "Force applied", "kN"))
_UNHARMED = yes_no("unharmed", "Free of leaks and visible distress")

_SEAL_WEAR = (
    _SEAL.at_least(_CYCLES, 30_000),
    rule(full_travel, travel_mm=size("travel_mm", "Travel in each cycle")),
    _SEAL.yes(_UNHARMED),
)
_FATIGUE_LOAD = (_FATIGUE.at_least(_CYCLES, 100_000), _FORCED, _FATIGUE.yes(_UNHARMED))
_DRAG_LOAD = (
    rule(drag, drag_kn=amount("drag_kn", "Largest drag force", "kN")),
    _DRAG.between(size("duration_h", "Duration of the cycle", "h"), 10, 24),
    # The book's 40 mm is that of one project's units.
    _DRAG.at_least(size("amplitude_mm", "Deflection imposed each way"), 40, guideline=True),
)
_CYCLIC_FORCE = (
    _CYCLIC.at_least(_CYCLES, 50),
    _CYCLIC.at_least(size("frequency_hz", "Frequency", "Hz"), 1),
    _FORCED,
    _CYCLIC.yes(_UNHARMED),
)

STU = Scheme(
    "stu",
    "Shock transmission unit",
    (
        SIZE,
        size("design_force_kn", "Design force", "kN"),
        size("design_travel_mm", "Design range of movement", "mm", "From end to end."),
    ),
    (),
    (
        Sheet("seal_wear", "Seal wear", IRICEN, _SEAL.number, _SEAL_WEAR),
        Sheet("fatigue", "Fatigue load", IRICEN, _FATIGUE.number, _FATIGUE_LOAD),
        Sheet("drag", "Drag load", IRICEN, _DRAG.number, _DRAG_LOAD),
        Sheet(
            "dynamic",
            "Dynamic force transfer",
            IRICEN,
            _DYNAMIC.number,
            (*_lock_up("tension"), *_lock_up("compression")),
        ),
        Sheet("cyclic", "Cyclic force transfer", IRICEN, _CYCLIC.number, _CYCLIC_FORCE),
    ),
    lambda _lot, _results: {},
)
