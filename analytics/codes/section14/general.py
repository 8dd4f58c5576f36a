"""Design rotation, suitability, guides and load plates: 14.4, 14.5.2, 14.6.9 and 14.7."""

from analytics.codes.check import SECTION_14, Status
from analytics.codes.clause import Outcome, at_most, between, clause, given, holds, value
from analytics.codes.geometry import Shape
from analytics.codes.section14.ptfe import stress_limits
from analytics.codes.units import INCH_MM

# Table 14.5.2-1, without its column for rotation about the vertical.
_DUTIES = (
    "movement along",
    "movement across",
    "rotation along",
    "rotation across",
    "vertical load",
    "load along",
    "load across",
)
_SUITABILITY = {
    "plain": "SSSSLLL",
    "fibreglass": "SSSSLLL",
    "cotton_duck": "UUUUSLL",
    "steel": "SSSSSLL",
    "spherical": "RRSSSRR",
    "ptfe_elastomeric": "SSSSSLL",
}
_RATINGS = {
    "U": "Unsuitable for",
    "R": "Needs sliders or guides for",
    "L": "Of limited use for",
    "S": "Suitable for",
}


@clause(SECTION_14, "14.4.1", "Design rotation", "rad")
def pad_rotation(*, service_rotation_rad: float, rotation_allowance_rad: float = 0.005) -> Outcome:
    return value(
        service_rotation_rad + rotation_allowance_rad,
        "θ_m = {} + {}",
        service_rotation_rad,
        rotation_allowance_rad,
    )


@clause(SECTION_14, "14.4.1", "Design rotation", "rad")
def hard_rotation(
    *,
    ultimate_rotation_rad: float,
    rotation_tolerance_rad: float = 0.01,
    rotation_allowance_rad: float = 0.01,
) -> Outcome:
    """For a bearing whose metal parts can meet."""
    parts = ultimate_rotation_rad, rotation_tolerance_rad, rotation_allowance_rad
    return value(max(sum(parts), 0.015), "θ_m = max({} + {} + {}, 0.015)", *parts)


@clause(SECTION_14, "14.4.1", "Rotation before metal meets metal", "rad")
def rotation_capacity(*, design_rotation_rad: float, rotation_capacity_rad: float) -> Outcome:
    return at_most(design_rotation_rad, rotation_capacity_rad)


@clause(SECTION_14, "14.5.2", "Suitability of the type")
def suitability(
    *,
    type: str,
    moves_along: bool,
    moves_across: bool,
    rotation_along_rad: float,
    rotation_across_rad: float,
    sls_longitudinal_kn: float,
    sls_transverse_kn: float,
    pad: str | None = None,
) -> Outcome:
    asked = (
        moves_along,
        moves_across,
        rotation_along_rad,
        rotation_across_rad,
        True,
        sls_longitudinal_kn,
        sls_transverse_kn,
    )
    row = _SUITABILITY[given(pad, "pad") if type == "elastomeric" else type]
    rated = [(mark, duty) for mark, duty, is_asked in zip(row, _DUTIES, asked, strict=True) if is_asked]
    duties = {mark: [duty for each, duty in rated if each == mark] for mark in _RATINGS}
    working = ". ".join(f"{_RATINGS[mark]} {', '.join(names)}" for mark, names in duties.items() if names)
    return Outcome(Status.NOT_MET if duties["U"] else Status.VALUE, working)


@clause(SECTION_14, "14.6.9.2", "Design load of a guide", "kN")
def guide_load(*, sls_guide_kn: float, bent_load_kn: float, guided_bearings: int) -> Outcome:
    force = max(sls_guide_kn, 0.1 * bent_load_kn / guided_bearings)
    return value(force, "max({}, 0.1 × {} / {})", sls_guide_kn, bent_load_kn, guided_bearings)


@clause(SECTION_14, "14.6.9.5.2", "Stress on the guide's strip", "MPa")
def guide_stress(
    *,
    guide_kn: float,
    strip_length_mm: float,
    strip_width_mm: float,
    guide_material: str,
    guide_load: str,
    ptfe_form: str | None = None,
    filler_percent: float | None = None,
    guide_allowable_mpa: float | None = None,
) -> Outcome:
    if guide_material == "ptfe":
        limits = stress_limits(ptfe_form=given(ptfe_form, "ptfe_form"), filler_percent=filler_percent)
        limit = {"permanent": limits.dead, "thermal": limits.all, "variable": 1.25 * limits.all}[guide_load]
        limit = min(limit, guide_allowable_mpa or limit)
    else:
        limit = given(guide_allowable_mpa, "guide_allowable_mpa")
    force, working = 1000 * guide_kn, "{} / ({} × {}), under {} load"
    stress = force / (strip_length_mm * strip_width_mm)
    return at_most(stress, limit, working, force, strip_length_mm, strip_width_mm, guide_load)


@clause(SECTION_14, "14.6.9.4", "Free slip in the guide", "mm")
def guide_slip(*, clearance_mm: float) -> Outcome:
    return between(clearance_mm, INCH_MM / 32, INCH_MM / 16, "1/32 to 1/16 in")


@clause(SECTION_14, "14.6.9.4", "Length that the guide needs", "mm")
def guide_length(*, strip_length_mm: float, resultant_offset_mm: float, guide_length_mm: float) -> Outcome:
    needed = strip_length_mm + 2 * resultant_offset_mm
    return at_most(needed, guide_length_mm, "{} + 2 × {}", strip_length_mm, resultant_offset_mm)


@clause(SECTION_14, "14.7.1", "Pressure on the support", "MPa")
def support_pressure(
    *,
    sls_max_kn: float,
    smallest: Shape,
    sls_pressure_mpa: float,
    plate: Shape | None = None,
    plate_thickness_mm: float = 0.0,
) -> Outcome:
    """The load spreads at 1.5 to 1 through the load plate, if there is one, and no further than its edge."""
    loaded = smallest
    if plate is not None:
        reach = 3 * plate_thickness_mm
        length, width = min(smallest.length + reach, plate.length), min(smallest.width + reach, plate.width)
        if smallest.is_round or plate.is_round:
            length = width = min(length, width)
        loaded = Shape(length, width, smallest.is_round or plate.is_round)
    load = 1000 * sls_max_kn
    return at_most(load / loaded.area, sls_pressure_mpa, "P / A = {} / {}", load, loaded.area)


@clause(SECTION_14, "14.7.1", "Lift to replace the bearing", "mm")
def jacking(*, jacking_mm: float) -> Outcome:
    return at_most(jacking_mm, 3 / 8 * INCH_MM, "3/8 in, unless the engineer sets another").as_guideline()


@clause(SECTION_14, "14.7.2", "Slope left without a tapered plate", "rad")
def slope(*, girder_slope_rad: float) -> Outcome:
    return at_most(girder_slope_rad, 0.01)


@clause(SECTION_14, "14.7.3", "Positive anchorage")
def is_anchored(*, fixing: str) -> Outcome:
    return holds(fixing != "none", "Fixing: {}", fixing.replace("_", " "))
