"""What holds for a bearing of any standard: the space allowed for it, and what was found on site."""

from analytics.codes.check import HOUSE, IRC
from analytics.codes.clause import Outcome, OutsideScope, at_least, at_most, clause, given, limited, value
from analytics.codes.demands import DEMANDS, NO, YES
from analytics.codes.geometry import Shape
from analytics.codes.inputs.questionnaire import FACES
from analytics.codes.procedure import Part, Procedure, on, use
from analytics.thresholds import LimitThresholds
from analytics.vocabulary import BearingType

_HOUSE = LimitThresholds()
FOUND_TITLE, SEIZED_TITLE = "As found", "Seized bearing"
SEIZED_ASSUMPTIONS = (
    "The bearing does not slip, and the deck goes on to the farther end of its design movement.",
    "The pier and the deck stay elastic. The fixed point is rigid, as is whatever has no stiffness given.",
    "The whole force reaches this pier, however many of its bearings have seized.",
    "Braking, wind and earthquake are extra.",
    "Anchors or the bed block may give way sooner. Nothing is taken off for that, or for creep or cracking.",
)


@clause(IRC, "C", "Length in the space allowed", "mm")
def length_allowed(*, max_length_mm: float, plate: Shape | None = None, plan: Shape | None = None) -> Outcome:
    return at_most((plate or given(plan, "plan")).length, max_length_mm)


@clause(IRC, "C", "Width in the space allowed", "mm")
def width_allowed(*, max_width_mm: float, plate: Shape | None = None, plan: Shape | None = None) -> Outcome:
    return at_most((plate or given(plan, "plan")).width, max_width_mm)


@clause(IRC, "C", "Height", "mm")
def height_allowed(*, height_mm: float, allowed_mm: float) -> Outcome:
    return at_most(height_mm, allowed_mm)


@clause(IRC, "5.3", "Measured offset against the travel", "mm")
def measured_offset(*, offset_mm: float, capacity_mm: float) -> Outcome:
    return at_most(abs(offset_mm), capacity_mm, "|{}|", offset_mm)


@clause(HOUSE, "play", "Measured offset in a restrained direction", "mm")
def measured_play(
    *, offset_mm: float, allowed_play_mm: float = _HOUSE.clearance_mm + _HOUSE.reading_error_mm
) -> Outcome:
    return at_most(
        abs(offset_mm), allowed_play_mm, "|{}| against the clearance and a reading error", offset_mm
    )


@clause(IRC, "9.2", "Measured rotation against the design", "rad")
def measured_rotation(*, found_rotation_rad: float, designed_rotation_rad: float) -> Outcome:
    return at_most(abs(found_rotation_rad), designed_rotation_rad, "|{}|", found_rotation_rad)


@clause(HOUSE, "gap", "Measured sliding gap", "mm")
def measured_gap(*, found_gap_mm: float, least_gap_mm: float = _HOUSE.gap_investigate_mm) -> Outcome:
    return at_least(found_gap_mm, least_gap_mm, "Against the gap at which a bearing is investigated")


@clause(HOUSE, "seized", "Movement that is restrained", "mm")
def restrained_movement(
    *,
    moves_along: bool,
    irreversible_mm: float | None = None,
    reversible_mm: float | None = None,
    preset_mm: float = 0.0,
    found_locked_at_mm: float | None = None,
) -> Outcome:
    if not moves_along:
        raise OutsideScope(
            "This bearing was not meant to move along the bridge, so no such movement is restrained."
        )
    creep, swing = given(irreversible_mm, "irreversible_mm"), given(reversible_mm, "reversible_mm")
    low, high = preset_mm + min(0.0, creep) - swing, preset_mm + max(0.0, creep) + swing
    if found_locked_at_mm is None:
        return value(high - low, "The whole design range, {} to {} mm. Δ", low, high)
    working = "From {} mm to the farther end of the design range, {} to {} mm. Δ"
    return value(
        max(high - found_locked_at_mm, found_locked_at_mm - low), working, found_locked_at_mm, low, high
    )


@clause(HOUSE, "seized", "Upper bound of the force on the pier", "kN")
def pier_force(
    *,
    restrained_mm: float,
    pier_stiffness_kn_per_mm: float | None = None,
    deck_stiffness_kn_per_mm: float | None = None,
    pier_capacity_kn: float | None = None,
) -> Outcome:
    """The pier and the deck are springs in series, so either alone gives a bound."""
    pier, deck = pier_stiffness_kn_per_mm, deck_stiffness_kn_per_mm
    if pier and deck:
        working = "Δ / (1/k_pier + 1/k_deck) = {} / (1/{} + 1/{})"
        return limited(
            restrained_mm / (1 / pier + 1 / deck), pier_capacity_kn, working, restrained_mm, pier, deck
        )
    stiffness = deck or given(pier, "pier_stiffness_kn_per_mm")
    working = "With a rigid {}, Δ k = {} × {}"
    return limited(
        restrained_mm * stiffness,
        pier_capacity_kn,
        working,
        "pier" if deck else "deck",
        restrained_mm,
        stiffness,
    )


def _measured(way: str, found: str, capacity: str) -> list[Part]:
    travel = use(measured_offset, way, offset_mm=found, capacity_mm=capacity)
    return [
        Part(FOUND_TITLE, [travel], {f"moves_{way}": YES, "type": _WITH_STOPS}, found),
        Part(FOUND_TITLE, [use(measured_play, way, offset_mm=found)], {f"moves_{way}": NO}, found),
    ]


_SPACE = "Space allowed"
# A pad has no travel of its own: its checks of shear take the measured offset.
_WITH_STOPS = [kind for kind in BearingType if kind != BearingType.ELASTOMERIC]

SITE = Procedure(
    [
        *(Part(_SPACE, [on(face, length_allowed)], asked_by=f"{face}_max_length_mm") for face in FACES),
        *(Part(_SPACE, [on(face, width_allowed)], asked_by=f"{face}_max_width_mm") for face in FACES),
        Part(
            _SPACE,
            [use(height_allowed, "as restricted", allowed_mm="max_height_mm")],
            asked_by="max_height_mm",
        ),
        Part(
            _SPACE,
            [use(height_allowed, "in the clearance", allowed_mm="height_clearance_mm")],
            asked_by="height_clearance_mm",
        ),
        *_measured("along", "found_offset_mm", "capacity_mm"),
        *_measured("across", "found_transverse_mm", "transverse_capacity_mm"),
        Part(FOUND_TITLE, [measured_rotation], asked_by="found_rotation_rad"),
        Part(FOUND_TITLE, [measured_gap], asked_by="found_gap_mm"),
        Part(SEIZED_TITLE, [restrained_movement, pier_force], {"found_locked": YES}, "found_locked"),
    ],
    {**DEMANDS, "restrained_mm": restrained_movement},
)
