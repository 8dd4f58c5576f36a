"""The forms that crews fill in. Stored reports and queued tablets use these names, so none may go."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from app.core.tasks import Question
from app.maintenance.models import Kind
from app.register.schemas import UnitSchema

FORM_VERSION = 1
PROGRESS = "progress"
TRAFFIC_STEPS = ("traffic_blocked",)
JACKING_STEPS = ("jacks_ready", "deck_lifted", "deck_lowered")
PHOTO_QUESTIONS = ("before", "after")

BASES = {
    Kind.INVESTIGATION.value: "IRC:83 Part IV 9.2; IRICEN 6.16",
    Kind.RUST_TREATMENT.value: "IRC:83 Part IV 9.2; IRICEN 6.15",
    Kind.FREEING.value: "house checklist for IRC:83 Part IV 9.2",
    Kind.GREASING.value: "IRICEN 4.1",
    Kind.OIL_CHANGE.value: "IRICEN 3.1.4",
    Kind.RESETTING.value: "house checklist",
    Kind.REPAIR.value: "house checklist for IRC:83 Part IV 9.2",
    Kind.REPLACING.value: "IRC:83 Part IV 9 and 9.1",
}

_STEPS: dict[str, dict[str, str]] = {
    Kind.INVESTIGATION.value: {
        "cleaned": "The bearing and its shelf are clean enough to see every part",
        "measured_again": "What was reported has been measured or examined again",
        "neighbours_compared": "The other bearings on this support have been compared with it",
        "structure_examined": "The seating, the deck end and the joint above have been examined",
    },
    Kind.RUST_TREATMENT.value: {
        "rust_mapped": "All the rusted steel has been found, hidden faces included",
        "surfaces_masked": "Sliding surfaces, rubber, seals and scales are masked",
        "rust_removed": "The rust is wire-brushed off, down to sound metal",
        "coated": "The dry steel is coated as the bearing's maker specifies",
        "masking_removed": "The masking is off, and no coating is on a moving surface",
        "water_traced": "The source of the water or salt is stopped, or named under Root cause",
    },
    Kind.FREEING.value: {
        "load_released": "Locked-in force was let out under control, with everyone clear",
        "obstruction_removed": "Debris, rust, grout and any transport clamps are out of the moving parts",
        "surfaces_examined": "Sliding and rolling surfaces and guides are fit to use",
        "lubricated": "Moving surfaces have the lubricant that the maker allows, if any",
        "seen_to_move": "The bearing was seen to slide or turn freely",
        "structure_examined": "The seating, anchors and deck end have been examined for damage",
    },
    Kind.GREASING.value: {
        "deck_restrained": "The girder was held against creep, and lifted at one end only, by about 10 mm",
        "old_grease_removed": "Old grease and dirt are scraped off, and the contact faces washed with oil",
        "parts_examined": "Plates, pins and any rollers were examined for flats and fine cracks",
        "greased": "Every contact face has fresh graphite grease (IS 508 grade 3, or as specified)",
        "reassembled": "All parts are back; any tooth bars lean as the drawing shows",
    },
    Kind.OIL_CHANGE.value: {
        "oil_drained": "The old oil is drained into containers, and looked at for water and grit",
        "bath_cleaned": "The bath was opened and its sludge cleaned out",
        "rollers_examined": "The rollers were examined for rust, flats and cracks",
        "bath_sealed": "The seals are sound, and the cover and the drain are shut",
        "oil_filled": "Fresh oil covers the rollers, the gauge shows it, and nothing leaks",
    },
    Kind.RESETTING.value: {
        "target_agreed": "The engineer gave the position for today's deck temperature",
        "moved": "With the load off, the bearing was brought to that position",
        "aligned": "It is level, and its guides or rollers run the way the deck moves",
        "fixings_secured": "Its fixings are tight, and all temporary restraints are off",
        "scale_checked": "The scale and pointer are readable, and their zero has not been moved",
    },
    Kind.REPAIR.value: {
        "extent_found": "The full extent of the damage has been found",
        "repaired": "The repair is made as instructed, and any grout or mortar has cured",
        "bearing_free": "Nothing from the work hinders the bearing's movement",
        "cleaned": "The bearing and its shelf are left clean and drained",
    },
    Kind.REPLACING.value: {
        "unit_checked": "The new unit matches the drawing, and came undamaged",
        "old_unit_kept": "The old unit is out, marked, and kept for examination",
        "seat_prepared": "The seating is sound and clean",
        "oriented": "The new unit faces the right way, and is preset for today's deck temperature",
        "in_tolerance": "Level and plan position are within 3 mm, and the plates parallel within 0.1%",
        "grouted": "It is anchored and grouted without voids, and the grout has its strength",
        "clamps_removed": "The transport clamps are off, and the unit and its shelf are clean",
    },
}
_SITE_STEPS = {
    "traffic_blocked": "The traffic block was in force before work began",
    "jacks_ready": "The jacks are tested to 1.5 times their load, with a spare at hand",
    "deck_lifted": "The deck was lifted at its jacking points, and packed against a jack failing",
    "deck_lowered": "The deck is down, and sits evenly on every bearing of the support",
}
_UNIT_FIELDS = UnitSchema().fields


def _step(name: str, label: str) -> Question:
    return Question(name=name, label=label, kind="check", required=True)


def _number(name: str, label: str, unit: str, low: float, high: float, help: str = "") -> Question:
    return Question(name=name, label=label, kind="number", unit=unit, low=low, high=high, help=help)


def _design_value(name: str) -> Question:
    """With the register's own label and bounds, so that what the tablet takes, the register takes."""
    field = _UNIT_FIELDS[name]
    bounds: object = field.validators[0]
    low, high = vars(bounds)["min"], vars(bounds)["max"]
    return _number(name, field.metadata["title"], field.metadata["unit"], low, high)


NAMEPLATE = (
    Question(name="manufacturer", label="Manufacturer", kind="text", required=True, help="Of the new unit."),
    Question(name="serial", label="Serial number", kind="text", required=True),
    Question(name="lot", label="Lot", kind="text"),
    Question(name="manufactured", label="Made (MM/YY)", kind="text"),
    Question(
        name="type",
        label="Type",
        kind="choice",
        choices=_UNIT_FIELDS["type"].metadata["choices"],
        help="If the type is the same, blanks from here on are filled from the old unit.",
    ),
    Question(name="designation", label="Designation or mark", kind="text"),
    Question(name="sliding_material", label="Sliding material", kind="text"),
    *map(_design_value, ("vertical_load_kn", "horizontal_load_kn", "capacity_mm", "design_rotation_rad")),
    *map(_design_value, ("height_mm", "elastomer_mm", "length_mm", "width_mm")),
    *map(_design_value, ("preset_mm", "reference_temp_c")),
)
_POSITION_LEFT = (
    _number("offset_mm", "Offset as left", "mm", -5000, 5000, "Positive away from the deck's fixed point."),
    _number("structure_temp_c", "Structure temperature", "°C", -90, 120),
)
_ROOT_CAUSE = Question(name="root_cause", label="Root cause", kind="text", help="Why it happened, if known.")
_NOTES = Question(name="notes", label="Notes", kind="text")
_DETAILS: dict[str, tuple[Question, ...]] = {
    Kind.INVESTIGATION.value: (
        Question(name="found", label="What was found", kind="text", required=True),
        _ROOT_CAUSE,
    ),
    Kind.RUST_TREATMENT.value: (Question(name="product", label="Coating used", kind="text"), _ROOT_CAUSE),
    Kind.FREEING.value: (*_POSITION_LEFT, _ROOT_CAUSE),
    Kind.GREASING.value: (Question(name="product", label="Grease used", kind="text"),),
    Kind.OIL_CHANGE.value: (Question(name="product", label="Oil used", kind="text"),),
    Kind.RESETTING.value: (*_POSITION_LEFT, _ROOT_CAUSE),
    Kind.REPAIR.value: (
        Question(name="found", label="What was done", kind="text", required=True),
        _ROOT_CAUSE,
    ),
    Kind.REPLACING.value: (
        *NAMEPLATE,
        Question(name="nameplate", label="Photo of the nameplate", kind="photos"),
        _ROOT_CAUSE,
    ),
}
_PROGRESS_FORM = (
    replace(_NOTES, label="What has been done, and what holds it up", required=True),
    Question(name="progress", label="Photos", kind="photos"),
)


def unit_question(unit_id: int) -> str:
    return f"unit_{unit_id}"


def ticked_units(answers: Mapping[str, object]) -> list[int]:
    return [int(name.removeprefix("unit_")) for name in answers if name[:5] == "unit_" and name[5:].isdigit()]


def questions(
    form: str, *, traffic_block: bool | None, jacking: bool | None, bearings: Iterable[tuple[int, str]] = ()
) -> list[Question]:
    """`bearings` are the (unit id, title) pairs of a scheduled service, each ticked as it is done."""
    if form == PROGRESS:
        return list(_PROGRESS_FORM)
    before = (*(TRAFFIC_STEPS if traffic_block else ()), *(JACKING_STEPS[:2] if jacking else ()))
    steps = {name: _SITE_STEPS[name] for name in before} | _STEPS[form]
    if jacking:
        steps["deck_lowered"] = _SITE_STEPS["deck_lowered"]
    is_a_look = form == Kind.INVESTIGATION
    return [
        Question(
            name="before", label="Photos" if is_a_look else "Photos before", kind="photos", required=True
        ),
        *(_step(name, label) for name, label in steps.items()),
        *(
            Question(name=unit_question(key), label=f"Done on {title}", kind="check")
            for key, title in bearings
        ),
        *_DETAILS[form],
        *([] if is_a_look else [Question(name="after", label="Photos after", kind="photos", required=True)]),
        _NOTES,
    ]
